#include "sweep/quantity.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text.h"
#include "model/syntax/parse.h"
#include "model/syntax/token.h"
#include "sweep/grid/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In the program, a variable stands for its start. */
struct Quantity {
    const Sweep *sweep;
    Program *program;
    double *parameters;
    double *initial;
    double *room;
};

typedef struct {
    const Sweep *sweep;
    Graph *graph;
    const char *label;
    const char *text;
    Error *error;
} Reading;

/* The search for one name. */
typedef struct {
    const char *key;
    Node node;
    char *nearest_name;
    Nearest nearest;
} NameSearch;

static void offer(NameSearch *search, const char *prefix, const char *name, Node node) {
    char *full = text_format("%s%s", prefix, name);
    char *key = token_key(full, strlen(full));
    if (search->node == NODE_NONE && strcmp(key, search->key) == 0) {
        search->node = node;
    }
    nearest_consider(&search->nearest, full);
    if (search->nearest.name == full) {
        free(search->nearest_name);
        search->nearest_name = full;
    } else {
        free(full);
    }
    free(key);
}

/* A name that stands for a node which moves with time is found too, so as to say what is wrong. */
static void search_names(NameSearch *search, const Model *model, Graph *graph) {
    for (int place = 0; place < model->parameter_count; place++) {
        offer(search, "", model->parameter_names[place], graph_parameter(graph, place));
        offer(search, "parameter_", model->parameter_names[place], graph_parameter(graph, place));
    }
    for (int place = 0; place < model->definition_count; place++) {
        Node node = model->definitions[place];
        bool moves = graph->terms[node].depends & (DEPENDS_ON_VARIABLE | DEPENDS_ON_TIME);
        offer(search, "", model->definition_names[place], moves ? graph_time(graph) : node);
    }
    for (int place = 0; place < model->variable_count; place++) {
        offer(search, "", model->variable_names[place], graph_time(graph));
        offer(search, "initial_", model->variable_names[place], graph_variable(graph, place));
    }
    offer(search, "", "t", graph_time(graph));
    offer(search, "", "pi", graph_constant(graph, M_PI));
    offer(search, "", "π", graph_constant(graph, M_PI));
}

static bool fail(const Reading *reading, const char *cause) {
    return error_set(reading->error, STATUS_BAD_INPUT, "%s '%.200s': %s", reading->label,
                     reading->text, cause);
}

static bool bind_name(const Reading *reading, const char *key, Node *node) {
    NameSearch search = {.key = key, .node = NODE_NONE, .nearest = {.typed = key}};
    search_names(&search, reading->sweep->model, reading->graph);
    char *cause = NULL;
    if (search.node == NODE_NONE && search.nearest_name) {
        cause = text_format("unknown name '%s'; did you mean '%s'?", key, search.nearest_name);
    } else if (search.node == NODE_NONE) {
        cause = text_format("unknown name '%s'", key);
    } else if (search.node == graph_time(reading->graph)) {
        cause = text_format("'%s' changes along a path; use parameters, their `define`s, and "
                            "starts such as initial_%s",
                            key, reading->sweep->model->variable_names[0]);
    }
    *node = search.node;
    bool ok = !cause || fail(reading, cause);
    free(cause);
    free(search.nearest_name);
    return ok;
}

static bool read_side(const Reading *reading, const char *text, Node *node) {
    ExpressionFault fault = {0};
    Expression *expression = expression_parse(text, &fault);
    if (!expression) {
        return fail(reading, fault.cause);
    }
    Node *named = memory_allocate((size_t)expression->mention_count, sizeof *named);
    bool ok = true;
    for (int place = 0; ok && place < expression->mention_count; place++) {
        const Mention *mention = &expression->mentions[place];
        if (mention->kind == MENTION_EXPONENT) {
            ok = fail(reading, "write '*' after a number, or a power of ten with 'e'");
        } else if (mention->kind == MENTION_VALUE) {
            ok = bind_name(reading, mention->key, &named[place]);
        }
    }
    if (ok) {
        *node = expression_build(expression, reading->graph, named);
    }
    free(named);
    expression_destroy(expression);
    return ok;
}

/* Ends the text at its first lone '=', and returns what follows; or NULL. */
static const char *cut_at_equals(char *text) {
    for (Token token = token_read(text, 0); token.kind != TOKEN_END;
         token = token_read(text, token.end)) {
        if (token.kind == TOKEN_UNKNOWN && text[token.start] == '=') {
            text[token.start] = '\0';
            return text + token.end;
        }
    }
    return NULL;
}

Quantity *quantity_create(const Sweep *sweep, const char *text, const char *label, Error *error) {
    const Model *model = sweep->model;
    Reading reading = {sweep, graph_copy(model->graph), label, text, error};
    char *copy = text_format("%s", text);
    const char *left = copy;
    const char *right = cut_at_equals(copy);
    Node sides[2] = {NODE_ZERO, NODE_ZERO};
    Quantity *quantity = NULL;
    if (read_side(&reading, left, &sides[0]) && (!right || read_side(&reading, right, &sides[1]))) {
        Node difference = graph_subtract(reading.graph, sides[0], sides[1]);
        quantity = memory_allocate(1, sizeof *quantity);
        quantity->sweep = sweep;
        quantity->program = program_create(reading.graph, &difference, 1);
        quantity->parameters = memory_allocate((size_t)model->parameter_count, sizeof(double));
        quantity->initial = memory_allocate((size_t)model->variable_count, sizeof(double));
        quantity->room = memory_allocate((size_t)quantity->program->step_count, sizeof(double));
    }
    free(copy);
    graph_destroy(reading.graph);
    return quantity;
}

void quantity_destroy(Quantity *quantity) {
    if (quantity) {
        program_destroy(quantity->program);
        free(quantity->parameters);
        free(quantity->initial);
        free(quantity->room);
    }
    free(quantity);
}

double quantity_evaluate(Quantity *quantity, uint64_t index, const Axis *const *moved,
                         const double *values, int count) {
    sweep_instance(quantity->sweep, index, quantity->parameters, quantity->initial);
    for (int place = 0; place < count; place++) {
        const Axis *axis = moved[place];
        (axis->is_initial ? quantity->initial : quantity->parameters)[axis->target] = values[place];
    }
    values_follow(quantity->sweep->values, quantity->parameters, quantity->initial);
    double value = NAN;
    program_evaluate(quantity->program, quantity->parameters, 0, quantity->initial, quantity->room,
                     &value);
    return value;
}
