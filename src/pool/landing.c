#include "pool/landing.h"

#include "classify/verdict.h"
#include "pool/lift.h"
#include "pool/opening.h"

#include <string.h>

enum {
    INQUEST_STEPS = 200000
};

/* Gaps of a fixed step from the HPM series: anywhere on the path, and on a moving attractor. */
static const double largest_gap = 0.05;
static const double largest_final_gap = 1e-3;

static bool is_at_rest(const Result *result) {
    return result->outcome == OUTCOME_EQUILIBRIUM || result->outcome == OUTCOME_EXTINCT;
}

static void record_place(Flight *flight) {
    Instance *instance = &flight->instance;
    Result *result = &instance->result;
    const Place *place = &instance->course.place;
    result->decision_time = place->time;
    if (is_at_rest(result) && instance->solver->end_time == 0) {
        return;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        result->state[variable] = lift_true_value(flight, variable, flight_value(flight, variable));
    }
}

static Stage open_inquest(Flight *flight) {
    Instance *instance = &flight->instance;
    Inquest *inquest = &flight->inquest;
    double *state = inquest->result.state;
    inquest->result = instance->result;
    inquest->result.state = memcpy(state, instance->result.state, instance->count * sizeof(double));
    inquest->under_way = true;
    inquest->solver = (SolverSettings){
        .tolerance = instance->solver->tolerance, .max_steps = INQUEST_STEPS, .patience = 1};
    instance->solver = &inquest->solver;
    return opening_begin(flight, instance->inputs, flight->initial);
}

static void close_inquest(Flight *flight) {
    Instance *instance = &flight->instance;
    Result *result = &instance->result;
    const Result *fixed = &flight->inquest.result;
    if (result->outcome != OUTCOME_UNBOUNDED && result->outcome != OUTCOME_FAILED) {
        verdict_unknown(instance, flight->inquest.overflowed ? OUTCOME_FAILED : OUTCOME_UNDECIDED,
                        REASON_STEP_TOO_LARGE);
    }
    memcpy(result->state, fixed->state, instance->count * sizeof(double));
    result->decision_time = fixed->decision_time;
    result->steps = fixed->steps;
    result->stiff = 0;
    result->hpm_gap = fixed->hpm_gap;
    result->hpm_residual = fixed->hpm_residual;
    result->recursive_residual = fixed->recursive_residual;
}

Stage landing_finish(Flight *flight) {
    Instance *instance = &flight->instance;
    Result *result = &instance->result;
    if (flight->inquest.under_way) {
        close_inquest(flight);
        return STAGE_DONE;
    }
    bool astray =
        instance->solver->step > 0 &&
        (flight->inquest.overflowed || flight->derailed || result->hpm_gap > largest_gap ||
         (!is_at_rest(result) && flight->latest_gap > largest_final_gap));
    bool grows =
        result->outcome == OUTCOME_UNBOUNDED || flight->inquest.overflowed || flight->derailed;
    if (astray) {
        verdict_unknown(instance, OUTCOME_UNDECIDED, REASON_STEP_TOO_LARGE);
    }
    record_place(flight);
    return astray && grows ? open_inquest(flight) : STAGE_DONE;
}
