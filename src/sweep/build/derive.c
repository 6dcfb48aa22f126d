#include "sweep/build/derive.h"

#include "base/memory.h"
#include "sweep/grid/values.h"
#include "sweep/outline/frame.h"
#include "sweep/text/limits.h"

#include <math.h>
#include <stdlib.h>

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
    const Graph *graph = outline->settings->graph;
    bool *never = memory_allocate(graph->count, sizeof(bool));
    bool *may = memory_allocate(graph->count, sizeof(bool));
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        const ValueSeries *series = symbol->series;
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
    for (int parameter = 0; parameter < outline->model->parameter_count; parameter++) {
        values->may_be_zero[parameter] = may[outline->parameters[parameter].node];
    }
    free(never);
    free(may);
}

/* Puts NaN for those that vary, and lists those among them that follow others. */
static void sort_slots(const Graph *graph, const Slot *slots, int count, bool is_initial,
                       double *fixed, DerivedTarget *targets, NodeList *derived) {
    for (int index = 0; index < count; index++) {
        Term term = graph->terms[slots[index].node];
        bool is_fixed = term.operation == OPERATION_CONSTANT;
        fixed[index] = is_fixed ? term.value : NAN;
        if (!is_fixed && slots[index].symbol && !slots[index].symbol->series) {
            targets[derived->count] = (DerivedTarget){is_initial, index};
            derived->nodes[derived->count++] = slots[index].node;
        }
    }
}

static void note_draws(const Outline *outline, Sweep *sweep) {
    for (int place = 0; outline->draw_parameter >= 0 && place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        sweep->sample_moves_parameters |= symbol->kind == SYMBOL_PARAMETER && symbol->is_drawn;
        sweep->sample_moves_starts |= symbol->kind == SYMBOL_VARIABLE && symbol->is_drawn;
    }
    sweep->values->draw_parameter = outline->draw_parameter;
}

bool derive_values(Outline *outline, Sweep *sweep) {
    SweepValues *values = sweep->values;
    const Graph *graph = outline->settings->graph;
    int parameter_count = sweep->model->parameter_count;
    int variable_count = sweep->model->variable_count;
    sweep->fixed_parameters = memory_allocate(parameter_count, sizeof(double));
    values->may_be_zero = memory_allocate(parameter_count, sizeof(bool));
    values->fixed_initial = memory_allocate(variable_count, sizeof(double));
    values->derived_targets =
        memory_allocate(parameter_count + variable_count, sizeof(DerivedTarget));
    NodeList derived = {memory_allocate(parameter_count + variable_count, sizeof(Node)), 0};
    sort_slots(graph, outline->starts, variable_count, true, values->fixed_initial,
               values->derived_targets, &derived);
    sort_slots(graph, outline->parameters, parameter_count, false, sweep->fixed_parameters,
               values->derived_targets, &derived);
    values->derived = program_create(graph, derived.nodes, derived.count);
    free(derived.nodes);
    find_zeros(outline, values);
    note_draws(outline, sweep);
    return values->derived->step_count + derived.count <= LIMIT_DERIVED_STEPS ||
           outline->has_indices ||
           report_error(outline->report, outline->place,
                        "the parameters and starts that follow an axis need more than the limit "
                        "of %d operations; move their expressions under 'define'",
                        LIMIT_DERIVED_STEPS);
}
