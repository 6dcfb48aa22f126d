#include "sweep/build/derive.h"

#include "base/memory.h"
#include "sweep/grid/values.h"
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
    const Graph *graph = outline->graph;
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
    for (int place = 0; place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        if (symbol->kind == SYMBOL_PARAMETER) {
            values->may_be_zero[symbol->index] = may[symbol->setting_node];
        }
    }
    free(never);
    free(may);
}

bool derive_values(Outline *outline, Sweep *sweep) {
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
