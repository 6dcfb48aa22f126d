#include "import/draft/print.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    BINDS_OR,
    BINDS_AND,
    BINDS_NOT,
    BINDS_COMPARISON,
    BINDS_SUM,
    BINDS_SIGN,
    BINDS_PRODUCT,
    BINDS_POWER,
    BINDS_WHOLE,
} Binding;

typedef struct {
    const char *symbol;
    Binding own, left, right; /* a side that binds less tightly than this gets brackets */
} Operator;

static const Operator operators[] = {
    [TREE_NEGATE] = {"-", BINDS_SIGN, 0, BINDS_PRODUCT},
    [TREE_NOT] = {"not ", BINDS_NOT, 0, BINDS_WHOLE},
    [TREE_POWER] = {"^", BINDS_POWER, BINDS_WHOLE, BINDS_WHOLE},
    [TREE_MULTIPLY] = {"*", BINDS_PRODUCT, BINDS_PRODUCT, BINDS_POWER},
    [TREE_DIVIDE] = {"/", BINDS_PRODUCT, BINDS_PRODUCT, BINDS_POWER},
    [TREE_ADD] = {" + ", BINDS_SUM, BINDS_SUM, BINDS_PRODUCT},
    [TREE_SUBTRACT] = {" - ", BINDS_SUM, BINDS_SUM, BINDS_PRODUCT},
    [TREE_LESS] = {" < ", BINDS_COMPARISON, BINDS_SUM, BINDS_SUM},
    [TREE_AT_MOST] = {" <= ", BINDS_COMPARISON, BINDS_SUM, BINDS_SUM},
    [TREE_GREATER] = {" > ", BINDS_COMPARISON, BINDS_SUM, BINDS_SUM},
    [TREE_AT_LEAST] = {" >= ", BINDS_COMPARISON, BINDS_SUM, BINDS_SUM},
    [TREE_EQUAL] = {" == ", BINDS_COMPARISON, BINDS_SUM, BINDS_SUM},
    [TREE_UNEQUAL] = {" != ", BINDS_COMPARISON, BINDS_SUM, BINDS_SUM},
    [TREE_AND] = {" and ", BINDS_AND, BINDS_AND, BINDS_AND},
    [TREE_OR] = {" or ", BINDS_OR, BINDS_OR, BINDS_OR},
};

static Binding binding(const Tree *tree) {
    if (tree->kind == TREE_NUMBER && !isfinite(tree->number)) {
        return BINDS_PRODUCT;
    }
    return tree->kind >= TREE_NEGATE ? operators[tree->kind].own : BINDS_WHOLE;
}

static void print_number(Text *text, double number) {
    if (!isfinite(number)) {
        text_append(text, "%d/0", isnan(number) ? 0 : 1);
        return;
    }
    NumberText shortest = number_text(number);
    size_t mantissa = strcspn(shortest.text, "e");
    text_append_bytes(text, shortest.text, mantissa);
    if (shortest.text[mantissa]) {
        text_append(text, "e%ld", strtol(shortest.text + mantissa + 1, NULL, 10));
    }
}

static void print_side(const Printer *printer, const Tree *tree, Binding least) {
    bool has_brackets = binding(tree) < least;
    text_append_bytes(printer->text, "(", has_brackets);
    print_tree(printer, tree);
    text_append_bytes(printer->text, ")", has_brackets);
}

static void print_named(const Printer *printer, const char *name, const Tree *tree) {
    size_t length = strlen(name);
    draft_work(printer->draft, length);
    text_append_bytes(printer->text, name, length);
    for (int part = 0; part < tree->count; part++) {
        text_append(printer->text, "%s", part ? ", " : "(");
        print_tree(printer, tree->parts[part]);
    }
    text_append_bytes(printer->text, ")", tree->count > 0);
}

static void print_operation(const Printer *printer, const Tree *tree) {
    const Operator *form = &operators[tree->kind];
    if (tree->count == 2) {
        print_side(printer, tree->parts[0], form->left);
    }
    text_append(printer->text, "%s", form->symbol);
    print_side(printer, tree->parts[tree->count - 1], form->right);
}

void print_tree(const Printer *printer, const Tree *tree) {
    if (!draft_work(printer->draft, 4)) {
        return;
    }
    switch (tree->kind) {
    case TREE_NUMBER:
        print_number(printer->text, tree->number);
        break;
    case TREE_TIME:
        print_named(printer, "t", tree);
        break;
    case TREE_PI:
        print_named(printer, printer->pi, tree);
        break;
    case TREE_ENTRY:
        print_named(printer, tree->entry->name, tree);
        break;
    case TREE_ARGUMENT:
        print_named(printer, printer->arguments[tree->argument], tree);
        break;
    case TREE_BUILTIN:
        print_named(printer, tree->builtin, tree);
        break;
    default:
        print_operation(printer, tree);
    }
}
