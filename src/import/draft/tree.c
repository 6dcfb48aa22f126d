#include "import/draft/tree.h"

#include <math.h>
#include <string.h>

enum {
    /* A node takes memory, so it counts for more than a step of a walk. */
    NODE_WORK = 8
};

static const Tree *make(Draft *draft, const Tree *head, const Tree *const *parts) {
    static const Tree zero = {.kind = TREE_NUMBER};
    int depth = 0;
    for (int part = 0; part < head->count; part++) {
        depth = parts[part]->depth >= depth ? parts[part]->depth + 1 : depth;
    }
    if (depth > DRAFT_DEPTH_LIMIT) {
        draft_refuse(draft, draft->offset, "this formula is more than %d operations deep",
                     DRAFT_DEPTH_LIMIT);
    }
    if (!draft_work(draft, NODE_WORK + head->count)) {
        return &zero;
    }
    Tree *tree = arena_allocate(&draft->arena, 1, sizeof *head + head->count * sizeof(Tree *));
    *tree = *head;
    tree->depth = depth;
    for (int part = 0; part < head->count; part++) {
        tree->parts[part] = parts[part];
    }
    return tree;
}

bool tree_is_number(const Tree *tree, double *number) {
    bool is_negated = tree->kind == TREE_NEGATE;
    const Tree *size = is_negated ? tree->parts[0] : tree;
    if (size->kind == TREE_NUMBER) {
        *number = is_negated ? -size->number : size->number;
    }
    return size->kind == TREE_NUMBER;
}

bool tree_equals(const Tree *tree, double number) {
    double found = 0;
    return tree_is_number(tree, &found) && found == number;
}

bool tree_is_comparison(const Tree *tree) {
    return tree->kind >= TREE_LESS && tree->kind <= TREE_UNEQUAL;
}

bool tree_is_builtin(const Tree *tree, const char *name) {
    return tree->kind == TREE_BUILTIN && strcmp(tree->builtin, name) == 0;
}

const Tree *tree_number(Draft *draft, double number) {
    const Tree *size = make(draft, &(Tree){.kind = TREE_NUMBER, .number = fabs(number)}, NULL);
    return number < 0 ? tree_unary(draft, TREE_NEGATE, size) : size;
}

const Tree *tree_leaf(Draft *draft, TreeKind kind) {
    return make(draft, &(Tree){.kind = kind}, NULL);
}

const Tree *tree_entry(Draft *draft, Entry *entry) {
    return tree_call(draft, entry, NULL, 0);
}

const Tree *tree_argument(Draft *draft, int argument) {
    return make(draft, &(Tree){.kind = TREE_ARGUMENT, .argument = argument}, NULL);
}

const Tree *tree_call(Draft *draft, Entry *function, const Tree *const *parts, int count) {
    return make(draft, &(Tree){.kind = TREE_ENTRY, .entry = function, .count = count}, parts);
}

const Tree *tree_builtin(Draft *draft, const char *name, const Tree *const *parts, int count) {
    return make(draft, &(Tree){.kind = TREE_BUILTIN, .builtin = name, .count = count}, parts);
}

const Tree *tree_if(Draft *draft, const Tree *condition, const Tree *then, const Tree *otherwise) {
    if (condition->kind == TREE_NUMBER) {
        return condition->number != 0 ? then : otherwise;
    }
    return tree_builtin(draft, "if", (const Tree *[]){condition, then, otherwise}, 3);
}

const Tree *tree_unary(Draft *draft, TreeKind kind, const Tree *part) {
    if (kind == TREE_NEGATE && part->kind == TREE_NEGATE) {
        return part->parts[0];
    }
    if (kind == TREE_NEGATE && tree_equals(part, 0)) {
        return part;
    }
    return make(draft, &(Tree){.kind = kind, .count = 1}, &part);
}

/* These return NULL if there is nothing to tidy. */
static const Tree *tidy_sum(Draft *draft, TreeKind kind, const Tree *left, const Tree *right) {
    bool adds = kind == TREE_ADD;
    if (tree_equals(right, 0)) {
        return left;
    }
    if (tree_equals(left, 0)) {
        return adds ? right : tree_unary(draft, TREE_NEGATE, right);
    }
    if (right->kind == TREE_NEGATE) {
        return tree_binary(draft, adds ? TREE_SUBTRACT : TREE_ADD, left, right->parts[0]);
    }
    if (adds && (right->kind == TREE_ADD || right->kind == TREE_SUBTRACT)) {
        return tree_binary(draft, right->kind, tree_binary(draft, kind, left, right->parts[0]),
                           right->parts[1]);
    }
    return NULL;
}

static const Tree *tidy_product(Draft *draft, TreeKind kind, const Tree *left, const Tree *right) {
    bool multiplies = kind == TREE_MULTIPLY;
    if (left->kind == TREE_NEGATE) {
        return tree_unary(draft, TREE_NEGATE, tree_binary(draft, kind, left->parts[0], right));
    }
    if (right->kind == TREE_NEGATE) {
        return tree_unary(draft, TREE_NEGATE, tree_binary(draft, kind, left, right->parts[0]));
    }
    if (tree_equals(right, 1)) {
        return left;
    }
    if (multiplies && tree_equals(left, 1)) {
        return right;
    }
    if (multiplies && (right->kind == TREE_MULTIPLY || right->kind == TREE_DIVIDE)) {
        return tree_binary(draft, right->kind, tree_binary(draft, kind, left, right->parts[0]),
                           right->parts[1]);
    }
    return NULL;
}

const Tree *tree_binary(Draft *draft, TreeKind kind, const Tree *left, const Tree *right) {
    const Tree *tidied = NULL;
    if (kind == TREE_ADD || kind == TREE_SUBTRACT) {
        tidied = tidy_sum(draft, kind, left, right);
    } else if (kind == TREE_MULTIPLY || kind == TREE_DIVIDE) {
        tidied = tidy_product(draft, kind, left, right);
    } else if (kind == TREE_POWER && tree_equals(right, 1)) {
        tidied = left;
    }
    return tidied ? tidied
                  : make(draft, &(Tree){.kind = kind, .count = 2}, (const Tree *[]){left, right});
}

const Tree *tree_rebuild(Draft *draft, const Tree *tree, const Tree *const *parts) {
    if (tree->kind >= TREE_POWER) {
        return tree_binary(draft, tree->kind, parts[0], parts[1]);
    }
    return tree->kind >= TREE_NEGATE ? tree_unary(draft, tree->kind, parts[0])
                                     : make(draft, tree, parts);
}
