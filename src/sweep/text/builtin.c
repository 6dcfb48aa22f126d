#include "sweep/text/builtin.h"

#include "base/arena.h"
#include "base/names.h"
#include "base/text.h"

#include <string.h>
#include <strings.h>

static size_t name_length(const EmbeddedFile *model) {
    return strcspn(model->name, ".");
}

const EmbeddedFile *builtin_find(const char *name) {
    for (const EmbeddedFile *model = builtin_models; model->name; model++) {
        if (strlen(name) == name_length(model) &&
            strncasecmp(name, model->name, name_length(model)) == 0) {
            return model;
        }
    }
    return NULL;
}

char *builtin_name(const EmbeddedFile *model) {
    return text_format("%.*s", (int)name_length(model), model->name);
}

char *builtin_advice(const char *typed) {
    Arena arena = {0};
    Nearest nearest = {.typed = arena_text(&arena, typed, strcspn(typed, "."))};
    for (const EmbeddedFile *model = builtin_models; model->name; model++) {
        nearest_consider(&nearest, arena_adopt(&arena, builtin_name(model)));
    }
    char *advice = nearest.name ? text_format("; did you mean '%s'?", nearest.name)
                                : text_format("; 'ecosweep models' lists the built-in models");
    arena_release(&arena);
    return advice;
}
