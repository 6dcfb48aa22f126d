#include "import/draft/naming.h"

#include "base/names.h"
#include "import/draft/tree.h"
#include "model/syntax/function.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_NAME = 180, /* leaves room for an ending within the language's limit */
    MOST_UNDERSCORES = 3,
};

static bool is_reserved(const char *name, bool is_function) {
    /* Before a bracket these have a meaning of their own, as the built-in functions have. */
    static const char *const words[] = {"and", "or", "not", "pi", NULL};
    return strcmp(name, "t") == 0 || strcmp(name, "not") == 0 ||
           (is_function && (function_find(name) || names_find_any_case(words, name) >= 0));
}

static const char *spell(Draft *draft, const char *name) {
    char *legal = draft_format(draft, "%s%.*s", !*name || isdigit((unsigned char)*name) ? "_" : "",
                               LONGEST_NAME, name);
    for (char *letter = legal; *letter; letter++) {
        if (!isalnum((unsigned char)*letter)) {
            *letter = '_';
        }
    }
    return legal;
}

static const char *take_free(Draft *draft, NameTable *taken, const char *wanted, bool is_function) {
    const char *stem = spell(draft, wanted);
    const char *name = stem;
    for (int turn = 1; name_table_find(taken, name) || is_reserved(name, is_function); turn++) {
        if (!draft_work(draft, strlen(stem))) {
            break;
        }
        name = turn <= MOST_UNDERSCORES ? draft_format(draft, "%s_", name)
                                        : draft_format(draft, "%s_%d", stem, turn);
    }
    name_table_set(taken, name, draft);
    return name;
}

/* An argument must not hide a name that the body also uses. */
static void take_mentions(Draft *draft, const Tree *tree, NameTable *taken) {
    if (tree->kind == TREE_ENTRY) {
        name_table_set(taken, tree->entry->name, draft);
    }
    for (int part = 0; part < tree->count && draft_work(draft, 1); part++) {
        take_mentions(draft, tree->parts[part], taken);
    }
}

static void settle_arguments(Draft *draft, Entry *function) {
    NameTable taken = {0};
    name_table_set(&taken, "pi", draft);
    take_mentions(draft, function->value, &taken);
    for (int place = 0; place < function->argument_count; place++) {
        function->arguments[place] = take_free(draft, &taken, function->arguments[place], false);
    }
    name_table_release(&taken);
}

void naming_settle(Draft *draft) {
    NameTable taken = {0};
    for (Entry *entry = draft->entries; entry; entry = entry->next) {
        if (entry->kind != ENTRY_OMITTED && !entry->is_made_up &&
            !is_reserved(entry->name, entry->kind == ENTRY_FUNCTION) &&
            strcmp(spell(draft, entry->name), entry->name) == 0 &&
            !name_table_find(&taken, entry->name)) {
            name_table_set(&taken, entry->name, entry);
        }
    }
    for (Entry *entry = draft->entries; entry; entry = entry->next) {
        if (entry->kind != ENTRY_OMITTED && name_table_find(&taken, entry->name) != entry) {
            entry->name = take_free(draft, &taken, entry->name, entry->kind == ENTRY_FUNCTION);
        }
    }
    name_table_release(&taken);
    for (Entry *entry = draft->entries; entry; entry = entry->next) {
        if (entry->kind == ENTRY_FUNCTION && entry->value) {
            settle_arguments(draft, entry);
        }
    }
}
