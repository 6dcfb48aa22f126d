#include "classify/equilibrium.h"

#include "classify/instance.h"
#include "classify/nearness.h"
#include "classify/rest_point.h"
#include "classify/spectrum.h"
#include "classify/threshold.h"
#include "classify/verdict.h"

#include <float.h>
#include <string.h>

enum {

    LONG_GROWTH = 12, /* in milestones */
    LONG_PATH = 1000, /* in steps: enough for a decline to have sunk below rounding */
};

void approach_allocate(Approach *approach, int count, Arena *arena) {
    approach->point = arena_allocate(arena, count, sizeof(double));
}

void approach_begin(Approach *approach) {
    *approach = (Approach){.point = approach->point, .unstable_since = NAN};
}

static bool linear_part_rules(const Instance *instance, double time, Spectrum spectrum,
                              double farthest) {
    const double *point = instance->workspace->point;
    double allowance = spectrum.slowest_decay / 4;
    if (rest_point_distance(instance, point) > farthest ||
        !nearness_is_linear(instance, time, nearness_offset(instance, point), allowance, true)) {
        return false;
    }
    double *push = instance->workspace->vectors[2];
    return !spectrum.any_lost ||
           (nearness_lost_keep_falling(instance, time, point) &&
            nearness_push(instance, time, point, spectrum.slowest_decay, push) <= farthest &&
            nearness_is_linear(instance, time, push, allowance, true));
}

/* On a line of equilibria the limit depends on the path, so the path must be all but there. */
static bool rests_on_tie(const Instance *instance, double time, Spectrum spectrum) {
    const RestPoint *rest = &instance->workspace->rest;
    bool still = spectrum.has_centre || spectrum.slowest_decay == INFINITY;
    double farthest = still ? 1e-13 : larger(3e-6, smaller(30 * instance->course.tolerance, 1e-4));
    return !rest->slow && !rest->singular && !spectrum.lost_at_threshold &&
           linear_part_rules(instance, time, spectrum, farthest);
}

/* With a zero eigenvalue or a kink there is no linear part to rule, so the approach is watched:
 * the same equilibrium is found again and again, ever nearer, until the path is close. */
static bool closes_in(Instance *instance, double time, Spectrum spectrum) {
    const RestPoint *rest = &instance->workspace->rest;
    const double *point = instance->workspace->point;
    Approach *approach = &instance->approach;
    double distance = rest_point_distance(instance, point);
    bool same = approach->sightings > 0;
    for (int variable = 0; variable < instance->count; variable++) {
        double limit = rest->lost[variable] ? -INFINITY : rest->point[variable];
        same &= limit == approach->point[variable] ||
                fabs(limit - approach->point[variable]) <= 1e-5 * rest->scale[variable];
        approach->point[variable] = limit;
        if (rest->lost[variable]) {
            distance = larger(distance, exp(point[variable]) / instance->peak[variable]);
        }
    }
    if (!same) {
        approach->sightings = 0;
        approach->first_distance = distance;
    }
    /* A long step could carry the path past a point that attracts from one side only. */
    instance->course.ceiling = time / 16;
    bool nearer = distance <= approach->last_distance;
    approach->last_distance = distance;
    double close = spectrum.leading.real < 0 ? 1e-6 : 1e-2;
    return ++approach->sightings >= 3 && nearer && distance <= close &&
           distance <= approach->first_distance / 10 &&
           nearness_lost_keep_falling(instance, time, point);
}

static bool rises(const Instance *instance, double time, int variable) {
    const double *point = instance->workspace->point;
    double *rates = instance->workspace->vectors[0];
    instance_call(instance, ROUTINE_POINT_RATES, time, point, rates);
    return rates[variable] / point[variable] > 0;
}

/* Long steps damp a weak instability, and would hold the path on a point that it ought to leave.
 * One that it has not left after growth by e^2000, it never will. */
static bool stays_on_saddle(Instance *instance, double time) {
    const RestPoint *rest = &instance->workspace->rest;
    Approach *approach = &instance->approach;
    double distance = rest_point_distance(instance, instance->workspace->point);
    if (!rest->active_count || rest->eigenvalues[0].real <= 0 || distance > 1e-3) {
        approach->unstable_since = NAN;
        return false;
    }
    Eigenvalue leading = rest->eigenvalues[0];
    double size = hypot(leading.real, leading.imaginary);
    instance->course.ceiling = smaller(0.7, pow(10 * leading.real / size, 0.2)) / size;
    bool rests = distance <= 1e-5;
    for (int variable = 0; variable < instance->count; variable++) {
        rests &= !instance->course.place.debts[variable] || !rises(instance, time, variable);
    }
    if (!rests || isnan(approach->unstable_since)) {
        approach->unstable_since = rests ? time : NAN;
    }
    return (time - approach->unstable_since) * leading.real > 2000 &&
           verdict_unknown(instance, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
}

bool equilibrium_check_start(Instance *instance, double time_scale) {
    Workspace *workspace = instance->workspace;
    const double *point =
        memcpy(workspace->point, instance->course.place.point, instance->count * sizeof(double));
    double *rates = workspace->vectors[3];
    double *magnitudes = workspace->vectors[4];
    instance_rates_with_magnitudes(instance, 0, point, rates, magnitudes);
    for (int variable = 0; variable < instance->count; variable++) {
        bool absent =
            instance_is_population(instance, variable) && !instance_has(instance, variable);
        double rounding = 2 * DBL_EPSILON * magnitudes[variable];
        if (!absent && !(fabs(rates[variable]) <= rounding)) {
            return false;
        }
        rates[variable] = 0;
    }
    if (!rest_point_find(instance, (RestSearch){time_scale, point, rates})) {
        return false;
    }
    Spectrum spectrum = spectrum_read(instance, time_scale);
    if (spectrum.leading.real > 0) {
        return verdict_unknown(instance, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
    }
    return threshold_settle_faint(instance, time_scale) &&
           spectrum_accept(instance, spectrum.leading);
}

bool equilibrium_check(Instance *instance, double time) {
    const RestPoint *rest = &instance->workspace->rest;
    instance->course.ceiling = INFINITY;
    if (!rest_point_find(instance, (RestSearch){time, instance->workspace->point, NULL})) {
        instance->approach.unstable_since = NAN;
        return false;
    }
    Spectrum spectrum = spectrum_read(instance, time);
    if (spectrum.leading.real > 0) {
        return stays_on_saddle(instance, time);
    }
    instance->approach.unstable_since = NAN;
    bool settled = false;
    if (spectrum.leading.real == 0) {
        settled = rests_on_tie(instance, time, spectrum) ||
                  (!spectrum.has_centre && closes_in(instance, time, spectrum));
    } else if (!rest->singular) {
        settled = linear_part_rules(instance, time, spectrum, INFINITY) ||
                  (instance->routines->has_kinks && closes_in(instance, time, spectrum));
    }
    bool may_hide = spectrum.leading.real == 0 || instance->result.steps > LONG_PATH;
    /* Growth that has only now slowed below rounding has not stopped. */
    const Growth *growth = &instance->growth;
    settled &= !(spectrum.leading.real == 0 && growth->milestones > LONG_GROWTH &&
                 growth->last_time > time / 100 && instance->result.stiff);
    if (!settled || (may_hide && !threshold_settle_faint(instance, time))) {
        return false;
    }
    Spectrum last = may_hide ? spectrum_read(instance, time) : spectrum;
    bool neutral = spectrum.leading.real == 0 || last.lost_at_threshold;
    return spectrum_accept(instance, neutral ? (Eigenvalue){0, spectrum.leading.imaginary}
                                             : spectrum.leading);
}

bool equilibrium_check_forced(Instance *instance, double time, const double *point,
                              const double *growth_rates, double leading_rate) {
    Workspace *workspace = instance->workspace;
    RestPoint *rest = &workspace->rest;
    double *decline = workspace->vectors[3];
    for (int variable = 0; variable < instance->count; variable++) {
        decline[variable] = instance_is_population(instance, variable) ? growth_rates[variable] : 0;
    }
    if (!rest_point_find(instance, (RestSearch){time, point, decline})) {
        return false;
    }
    for (int phase = 1; phase <= 64; phase++) {
        double later = time + instance->forcing.period * fmod(phase * M_SQRT2, 1);
        instance_rates_with_magnitudes(instance, later, rest->point, workspace->vectors[0],
                                       workspace->vectors[1]);
        for (int row = 0; row < rest->active_count; row++) {
            int variable = rest->active[row];
            if (!(fabs(workspace->vectors[0][variable]) <=
                  1e-12 * workspace->vectors[1][variable])) {
                return false;
            }
        }
    }
    memcpy(rest->rates, growth_rates, instance->count * sizeof(double));
    spectrum_accept(instance, (Eigenvalue){leading_rate < -1e-290 ? leading_rate : 0, 0});
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->zeroed[variable]) {
            verdict_lost(instance, variable, smaller(growth_rates[variable], leading_rate));
        }
    }
    return true;
}
