#include "classify/accuracy.h"

#include "thresholds/aperiodic.h"
#include "thresholds/common.h"
#include "thresholds/community.h"

#include <math.h>

double accuracy_for_amplitude(const Observations *seen, double amplitude) {
    double usual = seen->stepping->solver->tolerance * seen->tightening;
    double share = larger(AMPLITUDE_HEADROOM * amplitude, SMALL_CYCLE_TIGHTENING);
    return smaller(usual, larger(usual * share, ROUNDING_SHARE));
}

double accuracy_for_start(const Observations *seen) {
    const Routines *routines = seen->dynamics->routines;
    const SolverSettings *solver = seen->stepping->solver;
    double tolerance = accuracy_for_amplitude(seen, 1);
    int count = routines->variable_count;
    bool is_sorting = routines->has_arrays && routines->population_count == count &&
                      routines->slope_count == count * count && !routines->has_time &&
                      !routines->jumps && solver->end_time == 0 && solver->step == 0 &&
                      seen->stepping->steps < SORTING_STEPS;
    return is_sorting ? larger(tolerance, SORTING_SLACK * smaller(tolerance, LOOSEST_WITH_SLACK))
                      : tolerance;
}

/* Returns that leap about are read only to find a start for shooting. Those that creep, or come
 * from beside saddles, are measured. */
static bool leaps_about(const Observations *seen) {
    const Returns *returns = &seen->returns;
    return !returns_are_planar(returns) && returns->amplitude < SADDLE_DEPTH &&
           !recurrence_within(returns, 1, LOOSE_RETURN);
}

/* A wide cycle in the plane attracts so strongly that its first few returns give its figures with
 * room to spare. The evidence allows for their noise, and asks for less if that is too much. */
static bool swings_widely_in_plane(const Observations *seen) {
    const Dynamics *dynamics = seen->dynamics;
    int variable = seen->section.variable;
    if (dynamics->count != 2 || dynamics->routines->jumps || variable < 0 || seen->tightening < 1 ||
        seen->returns.intervals >= LOOSE_PLANAR_RETURNS) {
        return false;
    }
    const double *extrema = seen->section.extrema[variable].last;
    return fabs(extrema[0] - extrema[1]) > WIDE_SWING * dynamics_scale(dynamics, variable);
}

static double slack_of(const Observations *seen) {
    if (seen->stepping->was_stiff && bursts_are_delicate(&seen->section.bursts)) {
        return 1;
    }
    if (swings_widely_in_plane(seen)) {
        return PLANAR_SLACK;
    }
    bool is_plain = seen->separation.is_plain;
    if (seen->returns.count < 2 || !(is_plain || leaps_about(seen)) ||
        !returns_are_dissipative(&seen->returns)) {
        return 1;
    }
    const Separation *separation = &seen->separation;
    if (is_plain) {
        double strength = smaller(separation_growth(separation) / STRONG_CHAOS, 1);
        return larger(CHAOS_SLACK * strength * strength * strength, AVERAGING_SLACK);
    }
    bool is_transient = !seen->lyapunov.started ||
                        (!separation->was_plain &&
                         seen->returns.intervals - separation->first_interval < LOOSE_RETURNS);
    return is_transient ? TRANSIENT_SLACK : AVERAGING_SLACK;
}

double accuracy_for_path(const Observations *seen) {
    const Returns *returns = &seen->returns;
    if (!returns->intervals && seen->dynamics->routines->has_arrays) {
        return accuracy_for_start(seen);
    }
    if (seen->records.unchecked &&
        BOUNDED_AGE * seen->records.last_time > segment_end_time(seen->segment)) {
        return accuracy_for_amplitude(seen, 1);
    }
    double tolerance = accuracy_for_amplitude(seen, returns->amplitude);
    if (seen->stepping->solver->end_time > 0 || dynamics_locates_guards(seen->dynamics)) {
        return tolerance;
    }
    return larger(tolerance, slack_of(seen) * smaller(tolerance, LOOSEST_WITH_SLACK));
}

/* Until there is a section, the rows only show where to put one. With an end time they get the
 * slack that the steps may not have. */
double accuracy_row_slack(const Observations *seen) {
    if (seen->section.variable == SECTION_NONE) {
        return OPENING_ROW_SLACK;
    }
    bool is_unchecked = seen->records.unchecked || dynamics_locates_guards(seen->dynamics);
    return seen->stepping->solver->end_time > 0 && !is_unchecked ? slack_of(seen) : 1;
}
