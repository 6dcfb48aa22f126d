#include "import/xpp/builtins.h"

#include "base/names.h"
#include "import/draft/inspect.h"
#include "import/draft/supplied.h"

#include <strings.h>

static const char *const unary[] = {"sin",  "cos",  "tan", "asin", "acos", "atan",  "sinh", "cosh",
                                    "tanh", "exp",  "ln",  "log",  "sqrt", "log10", "abs",  "sign",
                                    "ceil", "erfc", "erf", "heav", "flr",  NULL};
static const char *const binary[] = {"atan2", "max", "min", "mod", NULL};

int builtins_count(Draft *draft, const char *name, size_t offset) {
    static const char *const random[] = {"ran", "normal", "poisson", NULL};
    static const char *const delayed[] = {"delay", "del_shft", NULL};
    if (names_find_any_case(unary, name) >= 0) {
        return 1;
    }
    if (names_find_any_case(binary, name) >= 0) {
        return 2;
    }
    if (names_find_any_case(random, name) >= 0) {
        draft_refuse(draft, offset, "%s() is noise, which ecosweep does not run", name);
    } else if (names_find_any_case(delayed, name) >= 0) {
        draft_refuse(draft, offset, "this is a delay, and ecosweep runs no delay equations");
    } else {
        draft_refuse(draft, offset, "'%s' is no function that ecosweep knows", name);
    }
    return 0;
}

const Tree *builtins_call(Draft *draft, const char *name, const Tree *const *parts, size_t offset) {
    if (strcasecmp(name, "heav") == 0) {
        return tree_builtin(draft, "step", parts, 1);
    }
    if (strcasecmp(name, "flr") == 0) {
        return tree_builtin(draft, "floor", parts, 1);
    }
    if (strcasecmp(name, "mod") == 0 && inspect_value(draft, parts[1]) < 0) {
        draft_refuse(draft, offset, "XPP's mod is not a remainder when it divides by less than 0");
    }
    int place = names_find_any_case(unary, name);
    return place >= 0 ? supplied_call(draft, unary[place], parts, 1)
                      : tree_builtin(draft, binary[names_find_any_case(binary, name)], parts, 2);
}
