#include "dynamics/result.h"

const char *const outcome_names[OUTCOME_COUNT] = {
    "pending", "extinct",      "equilibrium", "cycle",     "torus",
    "chaos",   "heteroclinic", "unbounded",   "undecided", "failed",
};

const ReasonFacts reason_facts[REASON_COUNT] = {
    [REASON_NONE] = {"none", ""},
    [REASON_STILL_MOVING] = {"still_moving",
                             "the steps ran out before the path settled; raise solver.max_steps"},
    [REASON_STILL_OSCILLATING] = {"still_oscillating",
                                  "the steps ran out before the oscillation showed its kind; "
                                  "raise solver.max_steps"},
    [REASON_STILL_GROWING] = {"still_growing", "the steps ran out during growth that may yet stop; "
                                               "raise solver.max_steps"},
    [REASON_UNSTABLE_POINT] = {"unstable_point",
                               "the path rests on an unstable equilibrium or cycle; "
                               "move the start a little"},
    [REASON_APERIODIC_FORCING] = {"aperiodic_forcing",
                                  "the equations keep changing with t and never repeat; "
                                  "set solver.end_time and read `state`"},
    [REASON_END_TIME] = {"end_time", "solver.end_time came before the evidence; raise or drop it"},
    [REASON_STEP_TOO_LARGE] = {"step_too_large", "the fixed step does not follow the equations; "
                                                 "lower or drop solver.step"},
    [REASON_NOT_FINITE_AT_START] = {"not_finite_at_start",
                                    "the equations have no value at the start; look for a "
                                    "division by zero, or a log or root of a negative number"},
    [REASON_SINGULARITY] = {"singularity", "the path reached a point where the equations have no "
                                           "value or jump; look at it with `ecosweep trace`"},
    [REASON_ELIMINATED_SHARE] =
        {"eliminated_share",
         "a share such as 1 - x - y fell below the steps' error; give each share its own equation"},
    [REASON_EVENTS_PILE_UP] = {"events_pile_up",
                               "events or switches came ever faster, without end; "
                               "look at it with `ecosweep trace`"},
    [REASON_ROUNDING] = {"rounding",
                         "a slow change is lost in the rounding of fast flows that cancel; "
                         "name each flow once under `define`, or eliminate the fastest"},
};
