#include "boundary/orbit/kind.h"

static const struct {
    const char *name;
    bool has_successor;
} kinds[KIND_COUNT] = {
    [KIND_OTHER] = {"other", false},   [KIND_INVASION] = {"invasion", true},
    [KIND_BRANCH] = {"branch", true},  [KIND_HOPF] = {"hopf", true},
    [KIND_FOLD] = {"fold", false},     [KIND_DOUBLING] = {"doubling", true},
    [KIND_TORUS] = {"torus", true},    [KIND_CYCLE_FOLD] = {"cycle_fold", false},
    [KIND_GLOBAL] = {"global", false}, [KIND_SWITCH] = {"switch", false},
    [KIND_BASIN] = {"basin", false},
};

const char *kind_name(Kind kind) {
    return kinds[kind].name;
}

bool kind_has_successor(Kind kind) {
    return kinds[kind].has_successor;
}
