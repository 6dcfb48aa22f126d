#include "sweep/values.h"

#include "base/memory.h"
#include "sweep/text/limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double sweep_axis_value(const Sweep *sweep, int axis, uint64_t point) {
    return series_value(&sweep->values->axes[axis], point);
}

double sweep_sampled_value(const Sweep *sweep, int quantity, uint64_t draw) {
    const Series *series = &sweep->values->sampled[quantity];
    return series->is_listed
               ? series->values[draw]
               : series_draw(series, sample_share(&sweep->values->sample, quantity, draw));
}

void values_follow(const SweepValues *values, double *parameters, double *initial) {
    const Program *program = values->derived;
    double room[program->step_count + program->output_count + 1]; /* see LIMIT_DERIVED_STEPS */
    double *outputs = room + program->step_count;
    program_evaluate(program, parameters, 0, initial, room, outputs);
    for (int output = 0; output < program->output_count; output++) {
        Target target = values->derived_targets[output];
        (target.is_initial ? initial : parameters)[target.index] = outputs[output] + 0.0;
    }
}

void sweep_instance(const Sweep *sweep, uint64_t index, double *parameters, double *initial) {
    const SweepValues *values = sweep->values;
    if (sweep->model->parameter_count) {
        memcpy(parameters, sweep->fixed_parameters, sweep->model->parameter_count * sizeof(double));
    }
    memcpy(initial, values->fixed_initial, sweep->model->variable_count * sizeof(double));
    if (sweep->sample_size) {
        for (int quantity = 0; quantity < sweep->sampled_count; quantity++) {
            const Axis *sampled = &sweep->sampled[quantity];
            (sampled->is_initial ? initial : parameters)[sampled->target] =
                sweep_sampled_value(sweep, quantity, index % sweep->sample_size);
        }
        index /= sweep->sample_size;
    }
    for (int place = sweep->axis_count - 1; place >= 0; place--) {
        const Axis *axis = &sweep->axes[place];
        (axis->is_initial ? initial : parameters)[axis->target] =
            sweep_axis_value(sweep, place, index % axis->count);
        index /= axis->count;
    }
    if (values->derived->output_count) {
        values_follow(values, parameters, initial);
    }
}

bool sweep_parameter_may_be_zero(const Sweep *sweep, int parameter) {
    return sweep->values->may_be_zero[parameter];
}

static bool term_may_be_zero(Term term, const bool *operands) {
    switch (term.operation) {
    case OPERATION_CONSTANT:
        return term.value == 0;
    case OPERATION_MULTIPLY:
    case OPERATION_DIVIDE:
        return operands[term.operand[0]] || operands[term.operand[1]];
    case OPERATION_NEGATE:
    case OPERATION_SQRT:
        return operands[term.operand[0]];
    default:
        return true;
    }
}

/* Products and quotients of what is never zero are never zero; of sums nothing is assumed. */
static void find_zeros(const Outline *outline, SweepValues *values) {
    const Graph *graph = outline->graph;
    bool *never = memory_allocate(graph->count, sizeof(bool));
    bool *may = memory_allocate(graph->count, sizeof(bool));
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        const Series *series = symbol->series;
        if (series) {
            bool spans_zero =
                fmin(series->from, series->to) < 0 && fmax(series->from, series->to) > 0;
            bool is_zero = series->from == 0 && series->to == 0;
            never[symbol->setting_node] =
                series->count ? !series_has_zero(series) : !spans_zero && !is_zero;
        }
    }
    for (Node node = 0; node < graph->count; node++) {
        may[node] = !never[node] && term_may_be_zero(graph->terms[node], may);
    }
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_PARAMETER) {
            values->may_be_zero[symbol->index] = may[symbol->setting_node];
        }
    }
    free(never);
    free(may);
}

bool values_derive(Outline *outline, Sweep *sweep) {
    SweepValues *values = sweep->values;
    sweep->fixed_parameters = memory_allocate(sweep->model->parameter_count, sizeof(double));
    values->may_be_zero = memory_allocate(sweep->model->parameter_count, sizeof(bool));
    values->fixed_initial = memory_allocate(sweep->model->variable_count, sizeof(double));
    values->derived_targets = memory_allocate(outline->symbol_count, sizeof(Target));
    Node *nodes = memory_allocate(outline->symbol_count, sizeof(Node));
    int count = 0;
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        bool is_initial = symbol->kind == SYMBOL_VARIABLE;
        if (!is_initial && symbol->kind != SYMBOL_PARAMETER) {
            continue;
        }
        Term term = outline->graph->terms[symbol->setting_node];
        bool is_fixed = term.operation == OPERATION_CONSTANT;
        (is_initial ? values->fixed_initial : sweep->fixed_parameters)[symbol->index] =
            is_fixed ? term.value : NAN;
        if (!is_fixed && !symbol->series) {
            values->derived_targets[count] = (Target){is_initial, symbol->index};
            nodes[count++] = symbol->setting_node;
        }
    }
    values->derived = program_create(outline->graph, nodes, count);
    free(nodes);
    find_zeros(outline, values);
    return values->derived->step_count + count <= LIMIT_DERIVED_STEPS ||
           report_error(outline->report, outline->place,
                        "the parameters and starts that follow an axis need more than the limit "
                        "of %d operations; move their expressions under 'define'",
                        LIMIT_DERIVED_STEPS);
}
