#include "import/draft/inspect.h"

#include <math.h>
#include <string.h>

enum {
    BEING_MEASURED = -1
};

static int measure(Draft *draft, const Tree *tree, bool follows_starts, int above);

static int measure_entry(Draft *draft, Entry *entry, bool follows_starts, int above) {
    if (entry->walk != draft->walk) {
        const Tree *start = follows_starts ? entry->start : NULL;
        const Tree *source = entry->kind == ENTRY_VARIABLE ? start : entry->value;
        entry->walk = draft->walk;
        entry->depth = BEING_MEASURED;
        entry->depth = source ? measure(draft, source, follows_starts, above + 1) : 0;
    }
    if (entry->depth == BEING_MEASURED) {
        draft_refuse(draft, entry->offset,
                     "'%s' depends on itself, and a sweep cannot solve algebraic equations",
                     entry->name);
    } else if (above + entry->depth > DRAFT_DEPTH_LIMIT) {
        draft_refuse(draft, entry->offset, "'%s' is in a chain of more than %d operations",
                     entry->name, DRAFT_DEPTH_LIMIT);
    }
    return entry->depth;
}

/* The depth of a tree with its definitions written out. */
static int measure(Draft *draft, const Tree *tree, bool follows_starts, int above) {
    if (!draft_work(draft, 1) || above > DRAFT_DEPTH_LIMIT) {
        return 1;
    }
    int depth =
        tree->kind == TREE_ENTRY ? measure_entry(draft, tree->entry, follows_starts, above) : 0;
    for (int part = 0; part < tree->count; part++) {
        int below = measure(draft, tree->parts[part], follows_starts, above + 1);
        depth = below > depth ? below : depth;
    }
    return depth + 1;
}

bool inspect_check_cycles(Draft *draft, bool follows_starts) {
    draft->walk++;
    for (Entry *entry = draft->entries; entry; entry = entry->next) {
        measure_entry(draft, entry, follows_starts, 0);
    }
    return !draft_is_refused(draft);
}

static const Tree *search(Draft *draft, const Tree *tree, Visitor *visitor, void *context) {
    Search answer = draft_work(draft, 1) ? visitor(tree, context) : SEARCH_SKIP;
    if (answer != SEARCH_ON) {
        return answer == SEARCH_FOUND ? tree : NULL;
    }
    const Tree *found = NULL;
    Entry *entry = tree->kind == TREE_ENTRY ? tree->entry : NULL;
    bool is_followed = entry && (entry->kind == ENTRY_DEFINITION || entry->kind == ENTRY_FUNCTION);
    if (is_followed && entry->value && entry->walk != draft->walk) {
        entry->walk = draft->walk;
        found = search(draft, entry->value, visitor, context);
    }
    for (int part = 0; !found && part < tree->count; part++) {
        found = search(draft, tree->parts[part], visitor, context);
    }
    return found;
}

const Tree *inspect_search(Draft *draft, const Tree *tree, Visitor *visitor, void *context) {
    draft->walk++;
    return search(draft, tree, visitor, context);
}

static Search find_varying(const Tree *node, void *context) {
    (void)context;
    bool is_variable = node->kind == TREE_ENTRY && node->entry->kind == ENTRY_VARIABLE;
    return is_variable || node->kind == TREE_TIME ? SEARCH_FOUND : SEARCH_ON;
}

bool inspect_varies(Draft *draft, const Tree *tree) {
    return inspect_search(draft, tree, find_varying, NULL);
}

static double apply_builtin(const Tree *tree, const double *parts) {
    static const struct {
        const char *name;
        double (*function)(double);
    } unary[] = {{"floor", floor}, {"ceil", ceil}, {"abs", fabs}, {"sqrt", sqrt}};
    for (size_t place = 0; place < sizeof unary / sizeof *unary; place++) {
        if (tree_is_builtin(tree, unary[place].name)) {
            return unary[place].function(parts[0]);
        }
    }
    if (tree_is_builtin(tree, "if")) {
        return parts[0] != 0 ? parts[1] : parts[2];
    }
    if (tree_is_builtin(tree, "step")) {
        return parts[0] >= 0;
    }
    if (tree_is_builtin(tree, "mod")) {
        return parts[0] - parts[1] * floor(parts[0] / parts[1]);
    }
    if (tree->count == 2 && (tree_is_builtin(tree, "min") || tree_is_builtin(tree, "max"))) {
        return tree_is_builtin(tree, "min") ? fmin(parts[0], parts[1]) : fmax(parts[0], parts[1]);
    }
    return NAN;
}

static double apply_operator(TreeKind kind, double left, double right) {
    const double results[] = {
        [TREE_NEGATE] = -left,
        [TREE_NOT] = left == 0,
        [TREE_POWER] = pow(left, right),
        [TREE_MULTIPLY] = left * right,
        [TREE_DIVIDE] = left / right,
        [TREE_ADD] = left + right,
        [TREE_SUBTRACT] = left - right,
        [TREE_LESS] = left<right, [TREE_AT_MOST] = left <= right, [TREE_GREATER] = left> right,
        [TREE_AT_LEAST] = left >= right,
        [TREE_EQUAL] = left == right,
        [TREE_UNEQUAL] = left != right,
        [TREE_AND] = left != 0 && right != 0,
        [TREE_OR] = left != 0 || right != 0,
    };
    return results[kind];
}

/* `arguments` are those of the function whose body this is, or NULL. */
static double evaluate(Draft *draft, const Tree *tree, const double *arguments, int above) {
    enum {
        MOST_PARTS = 4
    };
    double parts[MOST_PARTS] = {0};
    if (!draft_work(draft, 1) || above > DRAFT_DEPTH_LIMIT || tree->count > MOST_PARTS) {
        return NAN;
    }
    for (int part = 0; part < tree->count; part++) {
        parts[part] = evaluate(draft, tree->parts[part], arguments, above + 1);
        if (isnan(parts[part])) {
            return NAN;
        }
    }
    switch (tree->kind) {
    case TREE_NUMBER:
        return tree->number;
    case TREE_TIME:
        return NAN;
    case TREE_PI:
        return M_PI;
    case TREE_ARGUMENT:
        return arguments ? arguments[tree->argument] : NAN;
    case TREE_ENTRY:
        return tree->entry->kind == ENTRY_VARIABLE || !tree->entry->value
                   ? NAN
                   : evaluate(draft, tree->entry->value, parts, above + 1);
    case TREE_BUILTIN:
        return apply_builtin(tree, parts);
    default:
        return apply_operator(tree->kind, parts[0], parts[1]);
    }
}

double inspect_value(Draft *draft, const Tree *tree) {
    return evaluate(draft, tree, NULL, 0);
}
