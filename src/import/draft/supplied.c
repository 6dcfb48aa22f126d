#include "import/draft/supplied.h"

#include <string.h>

typedef struct {
    const char *name;
    const char *formula; /* of x, or of x and y */
    const char *comment;
} Supplied;

static const Supplied supplied[] = {
    {"sec", "1/cos(x)", NULL},
    {"csc", "1/sin(x)", NULL},
    {"cot", "cos(x)/sin(x)", NULL},
    {"sech", "1/cosh(x)", NULL},
    {"csch", "1/sinh(x)", NULL},
    {"coth", "1/tanh(x)", NULL},
    {"asec", "acos(1/x)", NULL},
    {"acsc", "asin(1/x)", NULL},
    {"acot", "atan(1/x)", NULL},
    {"asinh", "if(x < 0, -log(sqrt(x^2 + 1) - x), log(sqrt(x^2 + 1) + x))", NULL},
    {"acosh", "log(x + sqrt(x^2 - 1))", NULL},
    {"atanh", "log((1 + x)/(1 - x))/2", NULL},
    {"asech", "log((1 + sqrt(1 - x^2))/x)", NULL},
    {"acsch", "sign(x)*log((1 + sqrt(1 + x^2))/abs(x))", NULL},
    {"acoth", "log((x + 1)/(x - 1))/2", NULL},
    {"erfc", "1 - erf(x)", NULL},
    {"quotient", "if(x/y < 0, ceil(x/y), floor(x/y))", "rounds toward zero"},
    {"rem", "x - y*if(x/y < 0, ceil(x/y), floor(x/y))", "has the sign of x"},
    {"xor", "(x or y) and not (x and y)", NULL},
    /* Abramowitz and Stegun 6.1.41 at x + 6, where its next term is below 2e-12. */
    {"factorial",
     "floor(0.5 + exp((x + 5.5)*log(x + 6) - x - 6 + 0.9189385332046728 + 1/(12*(x + 6)) - "
     "1/(360*(x + 6)^3) + 1/(1260*(x + 6)^5) - 1/(1680*(x + 6)^7) + 1/(1188*(x + 6)^9)) / "
     "((x + 1)*(x + 2)*(x + 3)*(x + 4)*(x + 5)))",
     "of a whole number, by Stirling's series"},
};

static Entry *define(Draft *draft, const Supplied *function, int count) {
    static const char *const arguments[] = {"x", "y"};
    for (Entry *entry = draft->entries; entry && draft_work(draft, 1); entry = entry->next) {
        if (entry->formula == function->formula) {
            return entry;
        }
    }
    Entry *entry = draft_add_made_up(draft, ENTRY_FUNCTION, function->name, draft->offset);
    entry->formula = function->formula;
    entry->comment = function->comment;
    entry->arguments = arena_allocate(&draft->arena, 1, sizeof arguments);
    memcpy((void *)entry->arguments, (const void *)arguments, sizeof arguments);
    entry->argument_count = count;
    return entry;
}

const Tree *supplied_call(Draft *draft, const char *name, const Tree *const *parts, int count) {
    for (size_t place = 0; place < sizeof supplied / sizeof *supplied; place++) {
        if (strcmp(supplied[place].name, name) == 0) {
            return tree_call(draft, define(draft, &supplied[place], count), parts, count);
        }
    }
    return tree_builtin(draft, name, parts, count);
}
