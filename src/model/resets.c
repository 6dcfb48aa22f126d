#include "model/resets.h"

#include "base/memory.h"

#include <stdlib.h>

static Node *copy_or_none(const Node *nodes, int count) {
    Node *copy = memory_allocate(count, sizeof(Node));
    for (int variable = 0; variable < count; variable++) {
        copy[variable] = nodes ? nodes[variable] : NODE_NONE;
    }
    return copy;
}

Resets resets_copy(const Model *model) {
    int count = model->variable_count;
    Resets resets = {
        .variable_count = count,
        .events = memory_allocate(model->event_count, sizeof(Event)),
        .event_count = model->event_count,
        .thresholds = copy_or_none(model->thresholds, count),
        .phase_periods = copy_or_none(model->phase_periods, count),
        .is_total = model->is_total ? memory_copy(model->is_total, count, sizeof(bool))
                                    : memory_allocate(count, sizeof(bool)),
        .may_revive = memory_allocate(count, sizeof(bool)),
    };
    for (int place = 0; place < model->event_count; place++) {
        Event *event = &resets.events[place];
        *event = model->events[place];
        event->times = copy_or_none(event->times, event->time_count);
        event->assignments =
            event->assignments
                ? memory_copy(event->assignments, event->assignment_count, sizeof(Assignment))
                : NULL;
    }
    return resets;
}

void resets_release(Resets *resets) {
    for (int event = 0; event < resets->event_count; event++) {
        free(resets->events[event].times);
        free(resets->events[event].assignments);
    }
    free(resets->events);
    free(resets->thresholds);
    free(resets->phase_periods);
    free(resets->is_total);
    free(resets->may_revive);
}

static bool is_abundance(const Resets *resets, int variable) {
    return !resets->is_total[variable] && resets->phase_periods[variable] == NODE_NONE;
}

/* One with no equation to speak of, which events set, is a flag or a store. */
static bool is_flag(const Resets *resets, const Node *per_capita, int variable) {
    for (int event = 0; per_capita[variable] == NODE_ZERO && event < resets->event_count; event++) {
        for (int set = 0; set < resets->events[event].assignment_count; set++) {
            if (resets->events[event].assignments[set].variable == variable) {
                return true;
            }
        }
    }
    return false;
}

void resets_choose_thresholds(Resets *resets, const Model *model, const Node *per_capita) {
    for (int variable = 0; variable < resets->variable_count; variable++) {
        bool is_population = per_capita[variable] != NODE_NONE && is_abundance(resets, variable) &&
                             !is_flag(resets, per_capita, variable);
        if (is_population && model->has_population_threshold) {
            resets->thresholds[variable] = model->population_threshold;
        }
        resets->can_die_out |= is_population || resets->thresholds[variable] != NODE_NONE;
    }
}

/* What the events do to one variable. */
typedef struct {
    bool replaced; /* by something other than a multiple of it */
    bool may_empty;
    bool reverses;
} Effects;

static void review_assignment(Resets *resets, const Factoring *system, const double *known,
                              bool recurs, Assignment *assignment, Effects *effects) {
    int variable = assignment->variable;
    Node quotient = population_quotient(system, known, assignment->value, variable);
    effects->replaced |= quotient == NODE_NONE;
    resets->may_revive[variable] |= recurs && quotient == NODE_NONE;
    if (system->per_capita[variable] == NODE_NONE) {
        return;
    }
    int sign = recurs ? population_sign_of(system, known, assignment->value) : 1;
    effects->may_empty |= sign < 1;
    effects->reverses |= sign < 0;
    if (quotient != NODE_NONE) {
        assignment->value =
            graph_multiply(system->graph, graph_variable(system->graph, variable), quotient);
    }
}

void resets_review_populations(Resets *resets, const Factoring *system, const double *known) {
    Effects *effects = memory_allocate(resets->variable_count, sizeof(Effects));
    for (Event *event = resets->events; event < resets->events + resets->event_count; event++) {
        for (int set = 0; set < event->assignment_count; set++) {
            review_assignment(resets, system, known, event->kind != EVENT_AT,
                              &event->assignments[set], &effects[event->assignments[set].variable]);
        }
    }
    for (int variable = 0; variable < resets->variable_count; variable++) {
        Effects own = effects[variable];
        bool comes_and_goes = resets->may_revive[variable] &&
                              (own.may_empty || resets->thresholds[variable] != NODE_NONE);
        if (comes_and_goes || own.reverses || !is_abundance(resets, variable) ||
            (own.replaced && system->per_capita[variable] == NODE_ZERO)) {
            system->per_capita[variable] = NODE_NONE;
        }
    }
    free(effects);
}
