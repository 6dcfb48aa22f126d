#include "sweep/build/roles/roles.h"

#include "base/memory.h"
#include "sweep/build/roles/phases.h"
#include "sweep/build/symbols/elements.h"
#include "sweep/build/symbols/requirements.h"
#include "sweep/build/symbols/targets.h"
#include "sweep/outline/formula.h"
#include "sweep/outline/indices.h"
#include "sweep/text/limits.h"

#include <stdlib.h>

typedef struct Roles {
    SweepFormula population_threshold;
    Targets thresholds, totals, phases, observed, counted;
    const Target **phase_of; /* for each variable */
} Roles;

static bool parse_names(Outline *outline, const Value *entry, const char *what, SymbolKind kind,
                        Targets *targets) {
    if (entry && entry->kind == VALUE_MAP) {
        return report_error(outline->report, entry->place, "%s takes a list of names", what);
    }
    return targets_parse(outline, entry, what, kind, NULL, targets);
}

static bool parse_thresholds(Outline *outline, Roles *roles) {
    const Value *entry = outline->thresholds;
    if (entry && entry->kind == VALUE_LIST) {
        return report_error(outline->report, entry->place,
                            "'extinction_threshold' takes one value, or a map such as {N: 1e-6}; "
                            "to sweep it, use a parameter");
    }
    if (entry && entry->kind == VALUE_TEXT) {
        roles->population_threshold.value = entry;
        return formula_parse(outline, &roles->population_threshold);
    }
    return targets_parse(outline, entry, "'extinction_threshold'", SYMBOL_VARIABLE, NULL,
                         &roles->thresholds);
}

bool roles_parse(Outline *outline) {
    Roles *roles = outline->roles = arena_allocate(&outline->report->arena, 1, sizeof(Roles));
    return parse_thresholds(outline, roles) &&
           parse_names(outline, outline->totals, "'totals'", SYMBOL_VARIABLE, &roles->totals) &&
           targets_parse(outline, outline->phases, "'phases'", SYMBOL_VARIABLE, NULL,
                         &roles->phases) &&
           parse_names(outline, outline->output[OUTPUT_KEY_OBSERVE], "'observe'", SYMBOL_DEFINITION,
                       &roles->observed) &&
           parse_names(outline, outline->output[OUTPUT_KEY_RICHNESS], "'richness'", SYMBOL_VARIABLE,
                       &roles->counted);
}

/* In the report's arena; NULL on error. Makes the list `nodes` if it is asked for. */
static const Target **by_variable(Order *order, const Targets *targets, Node **nodes) {
    Outline *outline = order->outline;
    if (!targets_prepare(order, targets)) {
        return NULL;
    }
    Node *values = NULL;
    if (nodes && targets->count) {
        values = *nodes = memory_allocate(outline->model->variable_count, sizeof(Node));
    }
    return arena_adopt(&outline->report->arena,
                       (void *)targets_by_variable(outline, targets, NULL, values));
}

static bool require_each(Outline *outline, const Target *const *targets, const Node *nodes,
                         Demand demand, const char *what) {
    bool is_good = targets != NULL;
    for (int variable = 0; is_good && variable < outline->model->variable_count; variable++) {
        const Value *value = targets[variable] ? targets[variable]->formula.value : NULL;
        is_good = !value || requirements_add(outline, (Requirement){nodes[variable], demand, false,
                                                                    what, value->place});
    }
    return is_good;
}

static bool build_thresholds(Order *order, Roles *roles) {
    static const char what[] = "an extinction threshold";
    Outline *outline = order->outline;
    Model *model = outline->model;
    SweepFormula *common = &roles->population_threshold;
    model->population_threshold = NODE_NONE;
    if (!common->value) {
        const Target **targets = by_variable(order, &roles->thresholds, &model->thresholds);
        return require_each(outline, targets, model->thresholds, MUST_NOT_BE_NEGATIVE, what);
    }
    if (!formula_bind(outline, common, NULL) || !order_prepare(order, common)) {
        return false;
    }
    model->has_population_threshold = true;
    model->population_threshold = frame_build(outline->equations, common, NULL);
    return requirements_add(outline,
                            (Requirement){model->population_threshold, MUST_NOT_BE_NEGATIVE, false,
                                          what, common->value->place});
}

/* For each node 1 + a total that it depends on, or 0. */
static int *trace_totals(const Model *model) {
    const Graph *graph = model->graph;
    int *totals = memory_allocate(graph->count, sizeof(int));
    for (Node node = 0; node < graph->count; node++) {
        Term term = graph->terms[node];
        totals[node] = term.operation == OPERATION_VARIABLE && model->is_total[term.index]
                           ? term.index + 1
                           : 0;
        for (int side = 0; !totals[node] && side < operation_facts[term.operation].arity; side++) {
            totals[node] = totals[term.operand[side]];
        }
    }
    return totals;
}

static int total_in_events(const Model *model, const int *totals) {
    int total = 0;
    for (int place = 0; !total && place < model->event_count; place++) {
        const Event *event = &model->events[place];
        total = event->kind == EVENT_WHEN ? totals[event->condition] : 0;
        for (int set = 0; !total && set < event->assignment_count; set++) {
            Assignment assignment = event->assignments[set];
            total = model->is_total[assignment.variable] ? 0 : totals[assignment.value];
        }
    }
    return total;
}

static bool check_totals(Outline *outline) {
    const Model *model = outline->model;
    Place place = outline->totals->place;
    const int *totals = arena_adopt(&outline->report->arena, trace_totals(model));
    bool has_other = false;
    for (int variable = 0; variable < model->variable_count; variable++) {
        int total = model->is_total[variable] ? 0 : totals[model->equations[variable]];
        has_other |= !model->is_total[variable];
        if (total) {
            return report_error(outline->report, place,
                                "'%s' is not a total: the equation of %s depends on it",
                                model->variable_names[total - 1], model->variable_names[variable]);
        }
    }
    int total = total_in_events(model, totals);
    if (total) {
        return report_error(outline->report, place, "'%s' is not a total: an event depends on it",
                            model->variable_names[total - 1]);
    }
    return has_other ||
           report_error(outline->report, place,
                        "every variable is a total, so none is left to have an outcome");
}

static bool build_totals(Order *order, const Roles *roles) {
    Outline *outline = order->outline;
    Model *model = outline->model;
    const Target **targets = by_variable(order, &roles->totals, NULL);
    if (!targets || !roles->totals.count) {
        return targets != NULL;
    }
    model->is_total = memory_allocate(model->variable_count, sizeof(bool));
    for (int variable = 0; variable < model->variable_count; variable++) {
        model->is_total[variable] = targets[variable] != NULL;
        if (targets[variable] && roles->phase_of[variable]) {
            return report_error(outline->report, outline->totals->place,
                                "'%s' is a phase, so it cannot be a total too",
                                model->variable_names[variable]);
        }
    }
    return check_totals(outline);
}

static bool add_observable(Outline *outline, Symbol *symbol, const int *subscripts) {
    Model *model = outline->model;
    if (model->observable_count == MODEL_VARIABLE_LIMIT) {
        return report_error(outline->report, outline->output[OUTPUT_KEY_OBSERVE]->place,
                            "more than the limit of %d observables", MODEL_VARIABLE_LIMIT);
    }
    Node node = symbol->arity ? elements_build(outline->equations, symbol, subscripts,
                                               (Use){&symbol->setting, -1})
                              : symbol->model_node;
    model->observables = memory_grow(model->observables, model->observable_count, sizeof(Node));
    model->observables[model->observable_count] = node;
    model_add_name(&model->observable_names, &model->observable_count,
                   arena_adopt(&outline->report->arena, array_element_name(symbol, subscripts)));
    return node != NODE_NONE;
}

static bool build_observables(Order *order, const Targets *observed) {
    bool is_good = targets_prepare(order, observed);
    for (int place = 0; is_good && place < observed->count; place++) {
        const Target *target = &observed->targets[place];
        for (int offset = 0; is_good && offset < target_size(target); offset++) {
            int subscripts[LIMIT_SUBSCRIPTS] = {0};
            is_good = !target_covers(target, offset, subscripts) ||
                      add_observable(order->outline, target->symbol, subscripts);
        }
    }
    return is_good;
}

bool roles_build(Order *order) {
    Outline *outline = order->outline;
    Roles *roles = outline->roles;
    roles->phase_of = by_variable(order, &roles->phases, &outline->model->phase_periods);
    return require_each(outline, roles->phase_of, outline->model->phase_periods, MUST_BE_POSITIVE,
                        "the period of a phase") &&
           build_thresholds(order, roles) && build_totals(order, roles) &&
           build_observables(order, &roles->observed) && targets_prepare(order, &roles->counted);
}

/* Unless they are named: those of the first indexed equation, or else all. */
static void choose_counted(Outline *outline, Sweep *sweep) {
    const Targets *counted = &outline->roles->counted;
    const Symbol *first = NULL;
    for (int place = 0; !first && place < outline->symbol_count; place++) {
        const Symbol *symbol = outline->symbols[place];
        first = symbol->kind == SYMBOL_VARIABLE && symbol->arity ? symbol : NULL;
    }
    const Target **named = targets_by_variable(outline, counted, NULL, NULL);
    sweep->richness_variables = memory_allocate(sweep->model->variable_count, sizeof(int));
    for (int variable = 0; variable < sweep->model->variable_count; variable++) {
        bool is_first =
            !first || (variable >= first->index && variable < first->index + first->array.size);
        if (counted->count ? named[variable] != NULL : is_first) {
            sweep->richness_variables[sweep->richness_count++] = variable;
        }
    }
    free((void *)named);
}

bool roles_complete(Outline *outline, Sweep *sweep) {
    choose_counted(outline, sweep);
    return requirements_check(outline, sweep) &&
           phases_complete(outline, sweep, outline->roles->phase_of) &&
           (!outline->phases || requirements_check(outline, sweep));
}
