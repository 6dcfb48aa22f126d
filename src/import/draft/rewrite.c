#include "import/draft/rewrite.h"

#include "base/memory.h"
#include "import/draft/inspect.h"

#include <stdlib.h>

static const Tree *substitute(Draft *draft, const Tree *tree, const Substitution *substitution,
                              const Tree *const *arguments);

static const Tree *substitute_entry(Draft *draft, const Tree *tree,
                                    const Substitution *substitution) {
    Entry *entry = tree->entry;
    for (int place = 0; place < substitution->count; place++) {
        if (substitution->assignments[place].variable == entry) {
            return substitution->assignments[place].value;
        }
    }
    bool is_followed = entry->kind == ENTRY_FUNCTION ||
                       (entry->kind == ENTRY_DEFINITION && !substitution->keeps_definitions);
    if (!is_followed || !entry->value) {
        return tree;
    }
    if (entry->walk != draft->walk) {
        entry->found = substitute(draft, entry->value, substitution, NULL);
        entry->walk = draft->walk;
    }
    if (entry->found == entry->value) {
        return tree;
    }
    return tree->count ? substitute(draft, entry->found, NULL, tree->parts) : entry->found;
}

static const Tree *substitute_parts(Draft *draft, const Tree *tree,
                                    const Substitution *substitution,
                                    const Tree *const *arguments) {
    const Tree **parts = memory_allocate(tree->count, sizeof(Tree *));
    bool has_changed = false;
    for (int part = 0; part < tree->count; part++) {
        parts[part] = substitute(draft, tree->parts[part], substitution, arguments);
        has_changed |= parts[part] != tree->parts[part];
    }
    tree = has_changed ? tree_rebuild(draft, tree, parts) : tree;
    free((void *)parts);
    return tree;
}

/* Either makes a substitution, or binds a function's arguments. */
static const Tree *substitute(Draft *draft, const Tree *tree, const Substitution *substitution,
                              const Tree *const *arguments) {
    if (!draft_work(draft, 1 + (substitution ? substitution->count / 8 : 0))) {
        return tree;
    }
    if (tree->count) {
        bool is_call = tree->kind == TREE_ENTRY && substitution;
        tree = substitute_parts(draft, tree, substitution, arguments);
        return is_call && !draft_is_refused(draft) ? substitute_entry(draft, tree, substitution)
                                                   : tree;
    }
    if (!substitution) {
        return tree->kind == TREE_ARGUMENT && arguments ? arguments[tree->argument] : tree;
    }
    if (tree->kind == TREE_TIME && substitution->time) {
        return substitution->time;
    }
    return tree->kind == TREE_ENTRY ? substitute_entry(draft, tree, substitution) : tree;
}

const Tree *rewrite_substitute(Draft *draft, const Tree *tree, Substitution substitution) {
    draft->walk++;
    return substitute(draft, tree, &substitution, NULL);
}

static Search find_variable(const Tree *node, void *context) {
    (void)context;
    bool is_variable = node->kind == TREE_ENTRY && node->entry->kind == ENTRY_VARIABLE;
    return is_variable ? SEARCH_FOUND : SEARCH_ON;
}

/* A parameter that holds the variable's start. */
static const Tree *share_start(Draft *draft, Entry *variable) {
    const Tree *start = variable->start;
    if (start->kind == TREE_ENTRY && start->entry->kind == ENTRY_PARAMETER) {
        return start;
    }
    Entry *shared = draft_add_made_up(
        draft, ENTRY_PARAMETER, draft_format(draft, "%s_start", variable->name), variable->offset);
    shared->value = start;
    shared->comment =
        draft_format(draft, "the start of %s; other parameters follow it", variable->name);
    variable->start = tree_entry(draft, shared);
    return variable->start;
}

static void free_parameter(Draft *draft, Entry *parameter, const Tree *zero) {
    Assignment *starts = NULL;
    int count = 0;
    for (;;) {
        Substitution substitution = {.assignments = starts, .count = count, .time = zero};
        const Tree *value = rewrite_substitute(draft, parameter->value, substitution);
        const Tree *found = inspect_search(draft, value, find_variable, NULL);
        if (!found) {
            parameter->value = value;
            return;
        }
        starts = draft_grow(draft, starts, count, sizeof *starts);
        starts[count++] = (Assignment){found->entry, share_start(draft, found->entry)};
    }
}

void rewrite_at_start(Draft *draft) {
    const Tree *zero = tree_number(draft, 0);
    for (Entry *entry = draft->entries; entry && !draft_is_refused(draft); entry = entry->next) {
        draft->offset = entry->offset;
        if (entry->kind == ENTRY_VARIABLE) {
            entry->start = rewrite_substitute(draft, entry->start, (Substitution){.time = zero});
        } else if (entry->kind == ENTRY_PARAMETER) {
            free_parameter(draft, entry, zero);
        }
    }
}
