#include "import/sbml/mathml.h"

#include "base/number.h"
#include "import/sbml/operators.h"

#include <stdlib.h>
#include <string.h>

/* The value that SBML fixes for it (section 3.4.6), which is not today's. */
static const double AVOGADRO = 6.02214179e23;

typedef struct {
    Reading *reading;
    Draft *draft;
    const NameTable *locals;
    const Entry *function; /* whose body is being read, or NULL */
    int depth;
} Scope;

static const Tree *read_node(Scope *scope, const ASTNode_t *node);

/* The message is a name between two texts. */
static const Tree *refuse(Scope *scope, const char *before, const char *name, const char *after) {
    draft_refuse(scope->draft, scope->draft->offset, "%s'%s'%s", before, name ? name : "", after);
    return tree_number(scope->draft, 0);
}

static const Tree *read_number(Draft *draft, const ASTNode_t *node) {
    ASTNodeType_t type = libsbml.ASTNode_getType(node);
    if (type == AST_INTEGER) {
        return tree_number(draft, (double)libsbml.ASTNode_getInteger(node));
    }
    if (type == AST_RATIONAL) {
        return tree_binary(draft, TREE_DIVIDE,
                           tree_number(draft, (double)libsbml.ASTNode_getNumerator(node)),
                           tree_number(draft, (double)libsbml.ASTNode_getDenominator(node)));
    }
    double number = libsbml.ASTNode_getReal(node);
    if (type == AST_REAL_E) {
        /* libSBML multiplies the parts, which turns 3e-1 into 0.30000000000000004. */
        NumberText mantissa = number_text(libsbml.ASTNode_getMantissa(node));
        char *end = NULL;
        double exact = strtod(
            draft_format(draft, "%se%ld", mantissa.text, libsbml.ASTNode_getExponent(node)), &end);
        number = *end ? number : exact;
    }
    return tree_number(draft, number);
}

static int find_argument(const Scope *scope, const char *name) {
    for (int place = 0; name && scope->function && place < scope->function->argument_count;
         place++) {
        if (strcmp(scope->function->arguments[place], name) == 0) {
            return place;
        }
    }
    return -1;
}

static Entry *find_local(const Scope *scope, const char *name) {
    return name && scope->locals ? name_table_find(scope->locals, name) : NULL;
}

static const Tree *read_name(Scope *scope, const char *name) {
    int argument = find_argument(scope, name);
    if (argument >= 0) {
        return tree_argument(scope->draft, argument);
    }
    Entry *local = find_local(scope, name);
    if (local) {
        local->kind = ENTRY_PARAMETER;
        return local->value ? tree_entry(scope->draft, local)
                            : refuse(scope, "the local parameter ", name, " has no value");
    }
    Quantity *quantity = reading_find(scope->reading, name);
    if (!quantity || quantity->role == ROLE_FUNCTION) {
        return refuse(scope, "the function ", name, " is used without arguments");
    }
    return reading_use(scope->reading, quantity);
}

/* The rate's formula is filled in when every equation is known. Until then it counts as varying. */
static const Tree *read_rate(Scope *scope, const ASTNode_t *call) {
    Draft *draft = scope->draft;
    const ASTNode_t *target = libsbml.ASTNode_getChild(call, 0);
    const char *name = target && libsbml.ASTNode_getType(target) == AST_NAME
                           ? libsbml.ASTNode_getName(target)
                           : NULL;
    if (!name || find_argument(scope, name) >= 0) {
        return refuse(scope, "", "rateOf", " is read only of an id of the model");
    }
    Quantity *quantity = find_local(scope, name) ? NULL : reading_find(scope->reading, name);
    if (!quantity) {
        return tree_number(draft, 0);
    }
    if (!quantity->rate) {
        quantity->rate = draft_add_made_up(draft, ENTRY_DEFINITION,
                                           draft_format(draft, "rate_of_%s", name), draft->offset);
        quantity->rate->value = tree_leaf(draft, TREE_TIME);
    }
    return tree_entry(draft, quantity->rate);
}

static bool has_annotation(Draft *draft, void *element, const char *words) {
    const char *text = arena_adopt(&draft->arena, libsbml.SBase_getAnnotationString(element));
    return text && strstr(text, words);
}

static void read_definition(const Scope *caller, Quantity *function) {
    Draft *draft = caller->draft;
    Entry *entry = function->entry;
    entry->argument_count = (int)libsbml.FunctionDefinition_getNumArguments(function->element);
    entry->arguments = arena_allocate(&draft->arena, entry->argument_count + 1, sizeof(char *));
    for (int place = 0; place < entry->argument_count; place++) {
        const char *name = libsbml.ASTNode_getName(
            libsbml.FunctionDefinition_getArgument(function->element, (unsigned)place));
        entry->arguments[place] = draft_format(draft, "%s", name ? name : "");
    }
    function->is_used = true;
    entry->kind = entry->argument_count ? ENTRY_FUNCTION : ENTRY_DEFINITION;
    size_t offset = draft->offset;
    draft->offset = entry->offset;
    Scope scope = {caller->reading, draft, NULL, entry, caller->depth};
    const ASTNode_t *body = libsbml.FunctionDefinition_getBody(function->element);
    /* Before the distrib package, a draw was a function that returned its mean, with this mark. */
    if (has_annotation(draft, function->element, "sbml.org/annotations/distribution")) {
        refuse(&scope, "the function ", function->id,
               " draws random numbers, and ecosweep runs no noise");
    }
    entry->value = body ? read_node(&scope, body)
                        : refuse(&scope, "the function ", function->id, " has no formula");
    draft->offset = offset;
}

static const Tree *read_call(Scope *scope, const ASTNode_t *node, const Tree **parts, int count) {
    const char *name = libsbml.ASTNode_getName(node);
    Quantity *function = reading_find(scope->reading, name);
    if (!function || function->role != ROLE_FUNCTION) {
        return refuse(scope, "", name, " is called, but is no function");
    }
    /* Before level 3 version 2, rateOf was a function with no value and this mark. */
    if (!function->is_used && count == 1 &&
        has_annotation(scope->draft, function->element, "wikipedia.org/wiki/Derivative")) {
        return read_rate(scope, node);
    }
    if (!function->is_used) {
        read_definition(scope, function);
    }
    return count == function->entry->argument_count
               ? tree_call(scope->draft, function->entry, parts, count)
               : refuse(scope, "", name, " is called with the wrong number of arguments");
}

static const Tree *read_application(Scope *scope, const ASTNode_t *node) {
    int count = (int)libsbml.ASTNode_getNumChildren(node);
    const Tree **parts = arena_allocate(&scope->draft->arena, count + 1, sizeof(Tree *));
    for (int part = 0; part < count; part++) {
        parts[part] = read_node(scope, libsbml.ASTNode_getChild(node, (unsigned)part));
    }
    ASTNodeType_t type = libsbml.ASTNode_getType(node);
    if (type == AST_FUNCTION) {
        return read_call(scope, node, parts, count);
    }
    if (type == AST_FUNCTION_DELAY) {
        return count == 2 && tree_equals(parts[1], 0)
                   ? parts[0]
                   : refuse(scope, "this formula uses ", "delay",
                            ", and ecosweep runs no delay equations");
    }
    const char *name = libsbml.ASTNode_getName(node);
    const Tree *tree = operators_apply(scope->draft, type, parts, count);
    return tree ? tree
                : refuse(scope, "this formula uses ", name ? name : "apply",
                         " in a way that core SBML does not define");
}

static const Tree *read_by_type(Scope *scope, const ASTNode_t *node) {
    Draft *draft = scope->draft;
    switch (libsbml.ASTNode_getType(node)) {
    case AST_INTEGER:
    case AST_REAL:
    case AST_REAL_E:
    case AST_RATIONAL:
        return read_number(draft, node);
    case AST_NAME:
        return read_name(scope, libsbml.ASTNode_getName(node));
    case AST_NAME_TIME:
        return tree_leaf(draft, TREE_TIME);
    case AST_NAME_AVOGADRO:
        return tree_number(draft, AVOGADRO);
    case AST_CONSTANT_E:
        return tree_builtin(draft, "exp", (const Tree *[]){tree_number(draft, 1)}, 1);
    case AST_CONSTANT_PI:
        return tree_leaf(draft, TREE_PI);
    case AST_CONSTANT_TRUE:
        return tree_number(draft, 1);
    case AST_CONSTANT_FALSE:
        return tree_number(draft, 0);
    case AST_FUNCTION_RATE_OF:
        return read_rate(scope, node);
    default:
        return read_application(scope, node);
    }
}

static const Tree *read_node(Scope *scope, const ASTNode_t *node) {
    if (draft_is_refused(scope->draft) || scope->depth == DRAFT_DEPTH_LIMIT) {
        draft_refuse(scope->draft, scope->draft->offset,
                     "this formula is more than %d operations deep", DRAFT_DEPTH_LIMIT);
        return tree_number(scope->draft, 0);
    }
    scope->depth++;
    const Tree *tree = read_by_type(scope, node);
    scope->depth--;
    return tree;
}

const Tree *mathml_read(Reading *reading, const ASTNode_t *math, const NameTable *locals) {
    Scope scope = {.reading = reading, .draft = reading->draft, .locals = locals};
    return read_node(&scope, math);
}
