#include "classify/equilibrium.h"

#include "classify/instance.h"
#include "classify/rest_point.h"
#include "classify/verdict.h"

#include <float.h>
#include <string.h>

enum {
    DESCENT_PROBES = 40,
    FEWEST_LAP_STEPS = 24,
    LONG_GROWTH = 12, /* in milestones */
    LONG_PATH = 1000, /* in steps: enough for a decline to have sunk below rounding */
};

/* What the eigenvalues and the lost populations' growth rates say. */
typedef struct {
    Eigenvalue leading;   /* with a real part of exactly zero if it is so to within rounding */
    double slowest_decay; /* among those that are not zero; infinite if there are none */
    bool has_centre;
    bool lost_at_threshold;
    bool any_lost;
} Spectrum;

void approach_allocate(Approach *approach, int count, Arena *arena) {
    approach->point = arena_allocate(arena, count, sizeof(double));
}

void approach_begin(Approach *approach) {
    *approach = (Approach){.point = approach->point, .unstable_since = NAN};
}

static void add_to_spectrum(Spectrum *spectrum, Eigenvalue eigenvalue) {
    if (eigenvalue.real < 0) {
        spectrum->slowest_decay = smaller(spectrum->slowest_decay, -eigenvalue.real);
    }
    if (eigenvalue.real > spectrum->leading.real) {
        spectrum->leading = eigenvalue;
    }
}

static bool growth_is_rounding(const Instance *instance, double time, int variable) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    double size = fabs(rest->rates[variable]);
    if (size * time > 1e-3 && size > 1e-6 * rest->matrix_size) {
        return false;
    }
    instance_rates_with_magnitudes(instance, time, rest->point, workspace->vectors[0],
                                   workspace->vectors[1]);
    return size <= 1e-13 * workspace->vectors[1][variable];
}

static Spectrum read_spectrum(const Instance *instance, double time) {
    RestPoint *rest = &instance->workspace->rest;
    Spectrum spectrum = {.leading = {-INFINITY, 0}, .slowest_decay = INFINITY};
    /* Short of a multiple root, its eigenvalue is only small. */
    double rounding = larger(1e-13 * rest->matrix_size, rest->slow ? 1e-3 / time : 0);
    for (int row = 0; row < rest->active_count; row++) {
        Eigenvalue eigenvalue = rest->eigenvalues[row];
        if (fabs(eigenvalue.real) <= rounding) {
            bool turns = fabs(eigenvalue.imaginary) > 10 * rounding;
            eigenvalue = (Eigenvalue){0, turns ? fabs(eigenvalue.imaginary) : 0};
            spectrum.has_centre |= turns;
        }
        add_to_spectrum(&spectrum, eigenvalue);
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->lost[variable]) {
            if (growth_is_rounding(instance, time, variable)) {
                rest->rates[variable] = 0;
                spectrum.lost_at_threshold = true;
            }
            double rate = rest->rates[variable];
            add_to_spectrum(&spectrum, (Eigenvalue){isnan(rate) ? INFINITY : rate, 0});
            spectrum.any_lost = true;
        }
    }
    return spectrum;
}

/* A variable that is no population fades no faster than its own block of the Jacobian lets it. */
static double fading_rate(const Instance *instance, double otherwise) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    int size = 0;
    double *cell = workspace->matrix;
    for (int row = 0; row < rest->active_count; row++) {
        for (int column = 0; rest->zeroed[rest->active[row]] && column < rest->active_count;
             column++) {
            if (rest->zeroed[rest->active[column]]) {
                *cell++ = rest->matrix[row * rest->active_count + column];
            }
        }
        size += rest->zeroed[rest->active[row]];
    }
    if (!size || !linear_algebra_eigenvalues(workspace->algebra, workspace->matrix, size,
                                             workspace->eigenvalues)) {
        return otherwise;
    }
    double rate = smaller(workspace->eigenvalues[0].real, 0);
    for (int variable = 0; variable < instance->count; variable++) {
        rate = rest->lost[variable] ? larger(rate, rest->rates[variable]) : rate;
    }
    return rate;
}

bool equilibrium_accept(Instance *instance, Eigenvalue leading) {
    const RestPoint *rest = &instance->workspace->rest;
    double fading = fading_rate(instance, leading.real);
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->lost[variable] || rest->zeroed[variable]) {
            verdict_lost(instance, variable, rest->lost[variable] ? rest->rates[variable] : fading);
        } else if (instance_has(instance, variable)) {
            verdict_bounded(instance, variable, rest->point[variable], rest->point[variable], 0);
        }
    }
    if (!rest->singular && isfinite(leading.real)) {
        instance->result.eigenvalue_real = leading.real;
        instance->result.eigenvalue_imag = fabs(leading.imaginary);
    }
    return verdict_at_rest(instance);
}

static double *offset_of(const Instance *instance, const double *point) {
    const RestPoint *rest = &instance->workspace->rest;
    double *offset = instance->workspace->vectors[2];
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        offset[row] = (point[variable] - rest->point[variable]) / rest->scale[variable];
    }
    return offset;
}

/* The lost populations that are not on a threshold fall, at no less than half their final rate. */
static bool lost_are_falling(const Instance *instance, const double *rates) {
    const RestPoint *rest = &instance->workspace->rest;
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->lost[variable] && !(rates[variable] <= rest->rates[variable] / 2)) {
            return false;
        }
    }
    return true;
}

/* They must fall all the way down, not only here and at zero: an Allee effect has a rise between.
 */
static bool lost_keep_falling(const Instance *instance, double time, const double *point) {
    const RestPoint *rest = &instance->workspace->rest;
    double *trial = instance->workspace->vectors[0];
    double *rates = instance->workspace->vectors[1];
    double *first_rates = instance->workspace->vectors[4];
    double share = 1;
    for (int probe = 0, near_limit = 0; probe < DESCENT_PROBES && near_limit < 2; probe++) {
        for (int variable = 0; variable < instance->count; variable++) {
            double offset = point[variable] - rest->point[variable];
            trial[variable] = rest->lost[variable] ? point[variable] - probe * M_LN2 / 2
                                                   : rest->point[variable] + share * offset;
        }
        instance_call(instance, ROUTINE_POINT_RATES, time, trial, rates);
        near_limit++;
        for (int variable = 0; variable < instance->count; variable++) {
            double limit = rest->rates[variable];
            first_rates[variable] = probe ? first_rates[variable] : rates[variable];
            if (!rest->lost[variable]) {
                continue;
            }
            if (!(rates[variable] <= limit / 2 - 1e-6 * first_rates[variable] * (limit == 0))) {
                return false;
            }
            near_limit = fabs(rates[variable] - limit) <= -limit / 8 ? near_limit : 0;
        }
        share *= M_SQRT1_2;
    }
    return true;
}

static bool linear_part_rules(const Instance *instance, double time, Spectrum spectrum,
                              double farthest) {
    const double *point = instance->workspace->point;
    double allowance = spectrum.slowest_decay / 4;
    if (rest_point_distance(instance, point) > farthest ||
        !rest_point_is_linear(instance, time, offset_of(instance, point), allowance, true)) {
        return false;
    }
    double *push = instance->workspace->vectors[2];
    return !spectrum.any_lost ||
           (lost_keep_falling(instance, time, point) &&
            rest_point_push(instance, time, point, spectrum.slowest_decay, push) <= farthest &&
            rest_point_is_linear(instance, time, push, allowance, true));
}

/* On a line of equilibria the limit depends on the path, so the path must be all but there. */
static bool rests_on_tie(const Instance *instance, double time, Spectrum spectrum) {
    const RestPoint *rest = &instance->workspace->rest;
    bool still = spectrum.has_centre || spectrum.slowest_decay == INFINITY;
    double farthest = still ? 1e-13 : larger(3e-6, smaller(30 * instance->course.tolerance, 1e-4));
    return !rest->slow && !rest->singular && !spectrum.lost_at_threshold &&
           linear_part_rules(instance, time, spectrum, farthest);
}

/* Whether a population is far below its peak, or its terms are lost in the rounding of the others.
 */
static bool is_faint(const Instance *instance, double time, int variable,
                     const double *magnitudes) {
    const RestPoint *rest = &instance->workspace->rest;
    double *const *vectors = instance->workspace->vectors;
    if (!instance_is_population(instance, variable)) {
        return false;
    }
    if (rest->point[variable] < log(instance->peak[variable]) - 20) {
        return true;
    }
    double *halved = memcpy(vectors[0], rest->point, instance->count * sizeof(double));
    halved[variable] -= M_LN2;
    instance_rates_with_magnitudes(instance, time, halved, vectors[1], vectors[2]);
    for (int row = 0; row < rest->active_count; row++) {
        int other = rest->active[row];
        if (fabs(vectors[2][other] - magnitudes[other]) > 1e-13 * magnitudes[other]) {
            return false;
        }
    }
    return true;
}

/* A population on its threshold may be so faint that its slow decline cannot be seen, and look like
 * part of a tie. So the faint are left out, and stay out if they limit themselves. This may replace
 * the workspace's rest point. False if one would slowly rise instead. */
static bool settle_faint(const Instance *instance, double time) {
    const RestPoint *rest = &instance->workspace->rest;
    double *const *vectors = instance->workspace->vectors;
    double *decline = vectors[5];
    double *start = vectors[6];
    double *settled = vectors[7];
    bool any_faint = false;
    instance_rates_with_magnitudes(instance, time, rest->point, vectors[0], vectors[4]);
    for (int variable = 0; variable < instance->count; variable++) {
        bool lost = rest->lost[variable];
        bool faint = !lost && instance_has(instance, variable) &&
                     is_faint(instance, time, variable, vectors[4]);
        settled[variable] = lost ? smaller(rest->rates[variable], -1 / time) : 0;
        decline[variable] = faint ? -1 / time : settled[variable];
        start[variable] = lost ? instance->workspace->point[variable] : rest->point[variable];
        any_faint |= faint;
    }
    if (!any_faint) {
        return true;
    }
    bool found = rest_point_find(instance, (RestSearch){time, start, decline});
    for (int variable = 0; found && variable < instance->count; variable++) {
        if (decline[variable] < settled[variable] && growth_is_rounding(instance, time, variable)) {
            double feedback = rest_point_feedback(instance, time, variable);
            if (feedback > 1e-7) {
                return false;
            }
            settled[variable] = feedback < -1e-7 ? decline[variable] : 0;
        }
    }
    return rest_point_find(instance, (RestSearch){time, start, settled});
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
           distance <= approach->first_distance / 10 && lost_keep_falling(instance, time, point);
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
    Spectrum spectrum = read_spectrum(instance, time_scale);
    if (spectrum.leading.real > 0) {
        return verdict_unknown(instance, OUTCOME_UNDECIDED, REASON_UNSTABLE_POINT);
    }
    return settle_faint(instance, time_scale) && equilibrium_accept(instance, spectrum.leading);
}

bool equilibrium_check(Instance *instance, double time) {
    const RestPoint *rest = &instance->workspace->rest;
    instance->course.ceiling = INFINITY;
    if (!rest_point_find(instance, (RestSearch){time, instance->workspace->point, NULL})) {
        instance->approach.unstable_since = NAN;
        return false;
    }
    Spectrum spectrum = read_spectrum(instance, time);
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
    if (!settled || (may_hide && !settle_faint(instance, time))) {
        return false;
    }
    Spectrum last = may_hide ? read_spectrum(instance, time) : spectrum;
    bool neutral = spectrum.leading.real == 0 || last.lost_at_threshold;
    return equilibrium_accept(instance, neutral ? (Eigenvalue){0, spectrum.leading.imaginary}
                                                : spectrum.leading);
}

/* The rate at which the last lap brought the path nearer to `centre`, or 0 if that is noise. */
static double inward_rate(const Instance *instance, const double *centre) {
    const Returns *returns = &instance->returns;
    const double *point = returns_point(returns, 0);
    double inward = 0;
    double noise = 0;
    double squared_radius = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable) && returns->decline[variable] == 0) {
            double weight = returns->weight[variable];
            double offset = (point[variable] - centre[variable]) / weight;
            inward -= returns->displacement[variable] / weight * offset;
            noise += returns->noise[variable] / weight * fabs(offset);
            squared_radius += offset * offset;
        }
    }
    return inward > 2 * noise ? inward / squared_radius / instance->section.last.duration : 0;
}

/* False if some population swings too widely for the linear part to matter. */
static bool find_middle(const Instance *instance, double *middle) {
    const Lap *lap = &instance->section.last;
    bool narrow = true;
    for (int variable = 0; variable < instance->count; variable++) {
        bool present = instance_has(instance, variable);
        middle[variable] = present ? (lap->low[variable] + lap->high[variable]) / 2
                                   : instance->section.crossing[variable];
        narrow &= !present || !instance_is_population(instance, variable) ||
                  instance->returns.decline[variable] < 0 ||
                  lap->high[variable] - lap->low[variable] < 1;
    }
    return narrow;
}

bool equilibrium_find_focus(Instance *instance, Eigenvalue *leading) {
    double *middle = instance->workspace->vectors[3];
    double time = instance->section.crossed_at;
    if (!find_middle(instance, middle) ||
        !rest_point_find(instance, (RestSearch){time, middle, instance->returns.decline})) {
        return false;
    }
    *leading = read_spectrum(instance, time).leading;
    return leading->imaginary > 0;
}

/* Near a focus the mean decay rate is Re λ + c·amplitude². If it is negative both here and at zero
 * amplitude, no cycle lies between. The next order is left out only where the amplitude is very
 * small, or where the rate is nearly Re λ already. */
bool equilibrium_check_spiral(Instance *instance) {
    const Returns *returns = &instance->returns;
    const Lap *lap = &instance->section.last;
    const RestPoint *rest = &instance->workspace->rest;
    double *middle = instance->workspace->vectors[3];
    double time = instance->section.crossed_at;
    /* Few steps in a lap would damp it by themselves. */
    if (lap->steps < FEWEST_LAP_STEPS || returns->laps < instance->approach.next_spiral_lap ||
        !find_middle(instance, middle) || inward_rate(instance, middle) == 0) {
        return false;
    }
    bool found = rest_point_find(instance, (RestSearch){time, middle, returns->decline});
    Spectrum spectrum = found ? read_spectrum(instance, time) : (Spectrum){0};
    if (!found || spectrum.leading.real > 0 || rest->singular || spectrum.lost_at_threshold ||
        rest->active_count < 2 || rest->eigenvalues[0].imaginary <= 0 ||
        !lost_are_falling(instance, returns->decline)) {
        instance->approach.next_spiral_lap = returns->laps + returns->laps / 2 + 1;
        return false;
    }
    Eigenvalue focus = rest->eigenvalues[0];
    double measured = inward_rate(instance, rest->point);
    bool as_linear = measured >= -focus.real / 2 && measured <= -focus.real * 2;
    bool one_turn = fabs(lap->duration * focus.imaginary / (2 * M_PI) - 1) < 0.1;
    const double *point = returns_point(returns, 0);
    double allowance = (as_linear ? 0.15 : 0.03) * focus.imaginary;
    double *push = instance->workspace->vectors[2];
    return measured > 0 && one_turn &&
           rest_point_is_linear(instance, time, offset_of(instance, point), allowance, false) &&
           (!spectrum.any_lost ||
            rest_point_push(instance, time, point, focus.imaginary, push) <= 1e-3) &&
           equilibrium_accept(instance, spectrum.leading);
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
    equilibrium_accept(instance, (Eigenvalue){leading_rate < -1e-290 ? leading_rate : 0, 0});
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->zeroed[variable]) {
            verdict_lost(instance, variable, smaller(growth_rates[variable], leading_rate));
        }
    }
    return true;
}
