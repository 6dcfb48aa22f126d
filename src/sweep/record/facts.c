#include "sweep/record/facts.h"

#include "base/memory.h"
#include "sweep/grid/values.h"
#include "sweep/outline/frame.h"
#include "sweep/outline/solver_keys.h"
#include "sweep/record/difference.h"
#include "sweep/record/resolved.h"
#include "sweep/record/yaml.h"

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
static uint64_t *hash_nodes(const Outline *outline, const Graph *graph) {
    const Model *model = outline->model;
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
            bool is_named = term.index < model->variable_count; /* else a matrix's row or column */
            parts[1] =
                is_named ? hash_text(model->variable_names[term.index]) : (uint64_t)term.index;
        } else if (term.operation == OPERATION_LOOKUP) {
            parts[1] = XXH3_64bits(outline->listed + (size_t)graph->terms[term.operand[0]].value,
                                   (size_t)graph->terms[term.operand[1]].value * sizeof(double));
        } else if (term.operation == OPERATION_ADD || term.operation == OPERATION_MULTIPLY) {
            parts[1] += parts[2]; /* the graph keeps whichever order it met first */
            parts[2] = 0;
        }
        hashes[node] = XXH3_64bits(parts, sizeof parts);
    }
    return hashes;
}

/* Takes over `subject`. */
static void add_setting(const Outline *outline, SweepValues *values, char *subject, Slot slot,
                        const uint64_t *hashes) {
    Term term = outline->settings->graph->terms[slot.node];
    Text text = {0};
    if (slot.symbol && slot.symbol->series) {
        resolved_append_series(&text, slot.symbol->series);
    } else if (term.operation == OPERATION_CONSTANT) {
        yaml_append_number(&text, term.value);
    } else {
        add_hash(values, subject, hashes[slot.node]);
        return;
    }
    add_text(values, subject, text);
}

static uint64_t mix(uint64_t hash, uint64_t part) {
    return XXH3_64bits_withSeed(&part, sizeof part, hash);
}

static uint64_t mix_node(uint64_t hash, const uint64_t *hashes, Node node) {
    return mix(hash, node == NODE_NONE ? 0 : hashes[node]);
}

static uint64_t hash_event(const Event *event, const uint64_t *hashes) {
    uint64_t hash = mix(event->kind, event->at_start);
    hash = mix_node(mix_node(mix_node(hash, hashes, event->interval), hashes, event->first), hashes,
                    event->condition);
    for (int time = 0; time < event->time_count; time++) {
        hash = mix_node(hash, hashes, event->times[time]);
    }
    for (int place = 0; place < event->assignment_count; place++) {
        hash = mix_node(mix(hash, event->assignments[place].variable), hashes,
                        event->assignments[place].value);
    }
    return hash;
}

static void add_nodes(SweepValues *values, const char *what, char *const *names, const Node *nodes,
                      int count, const uint64_t *hashes) {
    for (int place = 0; nodes && place < count; place++) {
        if (nodes[place] != NODE_NONE) {
            add_hash(values, text_format("%s %s", what, names[place]), hashes[nodes[place]]);
        }
    }
}

static void add_dynamics(const Sweep *sweep, const uint64_t *hashes) {
    const Model *model = sweep->model;
    SweepValues *values = sweep->values;
    char *const *names = model->variable_names;
    int count = model->variable_count;
    add_nodes(values, model->is_map ? "the next value of" : "the equation of", names,
              model->equations, count, hashes);
    add_nodes(values, "the extinction threshold of", names, model->thresholds, count, hashes);
    add_nodes(values, "the period of the phase", names, model->phase_periods, count, hashes);
    add_nodes(values, "the observable", model->observable_names, model->observables,
              model->observable_count, hashes);
    if (model->has_population_threshold) {
        add_hash(values, text_format("the extinction threshold"),
                 hashes[model->population_threshold]);
    }
    for (int variable = 0; model->is_total && variable < count; variable++) {
        if (model->is_total[variable]) {
            add_hash(values, text_format("the total %s", names[variable]), 0);
        }
    }
    for (int event = 0; event < model->event_count; event++) {
        add_hash(values, text_format("event %d", event + 1),
                 hash_event(&model->events[event], hashes));
    }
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
    } else if (sweep->sample_size) {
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
    uint64_t *equations = hash_nodes(outline, model->graph);
    uint64_t *settings = hash_nodes(outline, outline->settings->graph);
    add_text(sweep->values, text_format("the list of variables"),
             join_names(model->variable_names, model->variable_count));
    add_dynamics(sweep, equations);
    for (int index = 0; index < model->variable_count; index++) {
        add_setting(outline, sweep->values,
                    text_format("the start of %s", model->variable_names[index]),
                    outline->starts[index], settings);
    }
    for (int index = 0; index < model->parameter_count; index++) {
        add_setting(outline, sweep->values,
                    text_format("parameter %s", model->parameter_names[index]),
                    outline->parameters[index], settings);
    }
    for (int matrix = 0; model->arrays && matrix < model->arrays->count; matrix++) {
        add_hash(sweep->values, text_format("the matrix of sum %d", matrix + 1),
                 settings[outline->matrix_entries[matrix]]);
    }
    if (outline->has_indices || outline->output[OUTPUT_KEY_RICHNESS]) {
        add_hash(sweep->values, text_format("output.richness"),
                 XXH3_64bits(sweep->richness_variables, sweep->richness_count * sizeof(int)));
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
