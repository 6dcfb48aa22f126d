#include "sweep/record/facts.h"

#include "base/memory.h"
#include "sweep/grid/values.h"
#include "sweep/outline/solver_keys.h"
#include "sweep/record/difference.h"
#include "sweep/record/resolved.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    LONGEST_SHOWN = 100,
};

static uint64_t hash_text(const char *text) {
    return XXH3_64bits(text, strlen(text));
}

/* Takes over `subject`. */
static Fact *add_hash(SweepValues *values, char *subject, uint64_t hash) {
    values->facts = memory_grow(values->facts, values->fact_count, sizeof(Fact));
    Fact *fact = &values->facts[values->fact_count++];
    *fact = (Fact){.hash = hash};
    fact->subject = subject;
    return fact;
}

/* Takes over `subject` and the text. */
static Fact *add_text(SweepValues *values, char *subject, Text text) {
    const char *words = text.length ? text.bytes : "none";
    Fact *fact = add_hash(values, subject, hash_text(words));
    if (text.length <= LONGEST_SHOWN && !strchr(words, '\n')) {
        fact->shown = text_format("%s", words);
    }
    free(text.bytes);
    return fact;
}

/* For each node a hash of its expression, with leaves by name: spacing, spare brackets and the way
 * it is split into definitions do not count. */
static uint64_t *hash_nodes(const Graph *graph, const Model *model) {
    uint64_t *hashes = memory_allocate(graph->count, sizeof(uint64_t));
    for (Node node = 0; node < graph->count; node++) {
        Term term = graph->terms[node];
        uint64_t parts[4] = {term.operation};
        for (int side = 0; side < operation_facts[term.operation].arity; side++) {
            parts[side + 1] = hashes[term.operand[side]];
        }
        if (term.operation == OPERATION_CONSTANT) {
            memcpy(&parts[1], &term.value, sizeof term.value);
        } else if (term.operation == OPERATION_PARAMETER) {
            parts[1] = hash_text(model->parameter_names[term.index]);
        } else if (term.operation == OPERATION_VARIABLE) {
            parts[1] = hash_text(model->variable_names[term.index]);
        } else if (term.operation == OPERATION_ADD || term.operation == OPERATION_MULTIPLY) {
            parts[1] += parts[2]; /* the graph keeps whichever order it met first */
            parts[2] = 0;
        }
        hashes[node] = XXH3_64bits(parts, sizeof parts);
    }
    return hashes;
}

static void add_setting(const Outline *outline, SweepValues *values, const Symbol *symbol,
                        const uint64_t *hashes) {
    char *subject = text_format(
        "%s %s", symbol->kind == SYMBOL_VARIABLE ? "the start of" : "parameter", symbol->name);
    Term term = outline->graph->terms[symbol->setting_node];
    Text text = {0};
    if (symbol->series) {
        resolved_append_series(&text, symbol->series);
    } else if (term.operation == OPERATION_CONSTANT) {
        resolved_append_number(&text, term.value);
    } else {
        add_hash(values, subject, hashes[symbol->setting_node]);
        return;
    }
    add_text(values, subject, text);
}

static Text join_names(char *const *names, int count) {
    Text text = {0};
    for (int place = 0; place < count; place++) {
        text_append(&text, "%s%s", place ? ", " : "", names[place]);
    }
    return text;
}

static Text join_axes(const Axis *axes, int count) {
    Text text = {0};
    for (int place = 0; place < count; place++) {
        text_append(&text, "%s%s", place ? ", " : "", axes[place].name);
    }
    return text;
}

static void add_layout(Sweep *sweep) {
    SweepValues *values = sweep->values;
    add_text(values, text_format("the list of axes"), join_axes(sweep->axes, sweep->axis_count));
    add_text(values, text_format("the list of sampled quantities"),
             join_axes(sweep->sampled, sweep->sampled_count));
    Text sample = {0};
    if (sweep->sampled_count && values->sampled[0].is_listed) {
        text_append(&sample, "a table");
    } else if (sweep->sampled_count) {
        resolved_append_draws(&sample, sweep);
    }
    add_text(values, text_format("the sample"), sample);
    Text outputs = join_names(sweep->output_names, sweep->output_count);
    text_append(&outputs, "%s", sweep->output_names ? "" : "all");
    add_text(values, text_format("output.variables"), outputs);
    Text equilibria = {0};
    text_append(&equilibria, "%s", sweep->counts_equilibria ? "true" : "false");
    add_text(values, text_format("output.equilibria"), equilibria);
    add_text(values, text_format("output.observe"),
             join_names(sweep->model->observable_names, sweep->model->observable_count));
    for (const SolverKey *key = solver_keys; key->name; key++) {
        Text number = {0};
        resolved_append_setting(&number, key, solver_key_value(key, &sweep->solver));
        add_text(values, text_format("solver.%s", key->name), number)->is_solver = true;
    }
}

void facts_gather(const Outline *outline, Sweep *sweep) {
    const Model *model = sweep->model;
    uint64_t *equations = hash_nodes(model->graph, model);
    uint64_t *settings = hash_nodes(outline->graph, model);
    add_text(sweep->values, text_format("the list of variables"),
             join_names(model->variable_names, model->variable_count));
    for (int variable = 0; variable < model->variable_count; variable++) {
        add_hash(sweep->values, text_format("the equation of %s", model->variable_names[variable]),
                 equations[model->equations[variable]]);
    }
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_PARAMETER) {
            add_setting(outline, sweep->values, symbol, settings);
        }
    }
    add_layout(sweep);
    free(equations);
    free(settings);
}

void facts_release(SweepValues *values) {
    for (int place = 0; place < values->fact_count; place++) {
        free(values->facts[place].subject);
        free(values->facts[place].shown);
    }
    free(values->facts);
}
