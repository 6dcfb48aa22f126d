/* Shows quasi-periodic motion, by weighted Birkhoff averages.
 *
 * Under a smooth window, time averages on a torus converge faster than any low power of the
 * window's length. In chaos they converge like its square root, and on a slow spiral they drift. So
 * two windows in a row whose second moments agree closely show a torus. A cycle that barely
 * attracts, or chaos in narrow bands, can pass that, but not the same average of the tangent's
 * growth.
 *
 * A locked cycle of more than 127 returns that attracts too weakly to show fools it. */
#include "classify/aperiodic/irregular.h"
#include "classify/equilibrium/rest.h"
#include "dynamics/jumps/modes.h"
#include "thresholds/aperiodic.h"
#include "thresholds/periodic.h"

#include <math.h>
#include <string.h>

typedef struct {
    int estimate;   /* the number of the Lyapunov estimate that it follows, or 0 */
    bool confirmed; /* by the last two windows */
    bool has_previous;
    int misses;
    double start_time;
    double length;
    double *centre;
    /* For each coordinate: its square, then its product with the next one. */
    double *moments;
    double *previous_moments;
    double log_growth; /* the weighted integral of the tangent's rate of growth */
    double previous_exponent;
    double total_weight;
} Windows;

static void *create(int count, Arena *arena) {
    Windows *windows = arena_allocate(arena, 1, sizeof *windows);
    windows->centre = arena_numbers(arena, count);
    windows->moments = arena_numbers(arena, 2 * (size_t)count);
    windows->previous_moments = arena_numbers(arena, 2 * (size_t)count);
    return windows;
}

static void open_window(Windows *windows, int count, double time, double length) {
    windows->start_time = time;
    windows->length = length;
    windows->total_weight = windows->log_growth = 0;
    memset(windows->moments, 0, 2 * sizeof(double) * count);
}

/* Only a second forcing frequency lets a torus draw in its neighbours in every direction. */
static bool is_driven(const Observations *seen) {
    return seen->dynamics->forcing.kind == FORCING_QUASIPERIODIC;
}

/* Neighbours keep their distance. On a family of tori they part in proportion to time, so that the
 * time of an e-fold grows with it. */
static bool is_neutral(const Windows *windows, double exponent) {
    double previous = windows->previous_exponent;
    double slowing = (1 / exponent - 1 / previous) / windows->length;
    return larger(fabs(exponent), fabs(previous)) * windows->length <= NEGLIGIBLE_GROWTH ||
           (exponent > 0 && previous > 0 && slowing >= LEAST_SHEAR && slowing <= MOST_SHEAR);
}

static void close_window(const Observations *seen, Reply *reply, double time) {
    Windows *windows = reply->state;
    int count = seen->dynamics->count;
    double largest = 0;
    for (int index = 0; index < 2 * count; index++) {
        windows->moments[index] /= windows->total_weight;
        largest = index < count ? larger(largest, windows->moments[index]) : largest;
    }
    bool agree = windows->has_previous && largest > 0;
    for (int index = 0; index < 2 * count; index++) {
        agree &= fabs(windows->moments[index] - windows->previous_moments[index]) <=
                 MOMENT_AGREEMENT * largest;
        windows->previous_moments[index] = windows->moments[index];
    }
    /* In a conservative model the steps' own damping is a drift, so the later windows get less. A
     * tangent that swings widely shows a slow slide past a resonance, which needs only time. */
    double exponent = windows->log_growth / windows->total_weight;
    double growth = exponent * windows->length;
    windows->misses += windows->has_previous && !agree && growth > -NEGLIGIBLE_GROWTH && growth < 1;
    windows->confirmed = agree && (is_driven(seen) || is_neutral(windows, exponent));
    windows->has_previous = true;
    windows->previous_exponent = exponent;
    bool tightens =
        windows->misses == MISSES_BEFORE_TIGHTENING && reply_tighten(reply, seen, TIGHTENING);
    windows->misses = tightens ? 0 : windows->misses;
    open_window(windows, count, time, windows->length * (tightens ? 1 : WINDOW_GROWTH));
}

/* A phase jumps where it is wrapped, and its sine does not. */
static void read_phase(const Segment *segment, int row, int variable, double *offset,
                       double *rate) {
    int guard = modes_guard_of(segment->dynamics, GUARD_PHASE, variable);
    double frequency = 2 * M_PI / modes_limits(segment->dynamics)[guard];
    double angle = frequency * segment_held(segment, row, variable);
    *offset = sin(angle);
    *rate = frequency * cos(angle) * segment_rate(segment, row, variable);
}

/* Each coordinate's scaled offset from the centre, then its rate; zero for those left out. */
static void read_row(const Observations *seen, const double *centre, int row, double *offsets) {
    const Segment *segment = seen->segment;
    double *rates = offsets + seen->dynamics->count;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        offsets[variable] = rates[variable] = 0;
        if (dynamics_has(seen->dynamics, variable) && !seen->fates.lost[variable]) {
            double held = segment_held(segment, row, variable);
            double scale = seen->lyapunov.scale[variable];
            bool per_capita =
                !segment->holds_point && dynamics_is_population(seen->dynamics, variable);
            offsets[variable] =
                (segment_coordinate(segment, variable, held) - centre[variable]) / scale;
            rates[variable] = segment_rate(segment, row, variable) / (per_capita ? held : scale);
            if (seen->dynamics->routines->is_phase[variable]) {
                read_phase(segment, row, variable, &offsets[variable], &rates[variable]);
            }
        }
    }
}

/* The trapezoid rule with its end correction, for the product of two offsets over one step. */
static double product_integral(const double *before, const double *after, int count, double step,
                               int first, int second) {
    double slope_before =
        before[count + first] * before[second] + before[first] * before[count + second];
    double slope_after =
        after[count + first] * after[second] + after[first] * after[count + second];
    return step / 2 *
           (before[first] * before[second] + after[first] * after[second] +
            step / 6 * (slope_before - slope_after));
}

static bool on_tangent(const Observations *seen, Reply *reply) {
    const Segment *segment = seen->segment;
    Windows *windows = reply->state;
    int count = seen->dynamics->count;
    windows->estimate = seen->separation.is_plain ? 0 : windows->estimate;
    if (windows->estimate != seen->lyapunov.number) {
        return false;
    }
    SCRATCH(before, 2 * count);
    SCRATCH(after, 2 * count);
    read_row(seen, windows->centre, 0, after);
    /* The last segment left a tangent of length 1, which a jump may have stretched since. */
    double squared = seen->dynamics->routines->jumps
                         ? 1
                         : segment_tangent_squared(segment, 0, seen->lyapunov.scale);
    /* Steps under control are short enough for the averages to take them two at a time. */
    int stride = seen->stepping->solver->step == 0 && !seen->dynamics->routines->jumps ? 2 : 1;
    for (int row = stride; row <= segment->last; row += stride) {
        double step =
            segment_step(segment, row) + (stride > 1 ? segment_step(segment, row - 1) : 0);
        double share =
            (segment_time(segment, row) - step / 2 - windows->start_time) / windows->length;
        memcpy(before, after, 2 * sizeof(double) * count);
        read_row(seen, windows->centre, row, after);
        double squared_before = squared;
        squared = segment_tangent_squared(segment, row, seen->lyapunov.scale);
        if (share >= 1) {
            close_window(seen, reply, segment_time(segment, row));
            continue;
        }
        double weight = share * (1 - share);
        weight *= weight;
        weight *= weight;
        windows->total_weight += weight * step;
        windows->log_growth += weight / 2 * log(squared / squared_before);
        for (int variable = 0; variable < count; variable++) {
            int next = variable + 1 < count ? variable + 1 : 0;
            windows->moments[variable] +=
                weight * product_integral(before, after, count, step, variable, variable);
            windows->moments[count + variable] +=
                weight * product_integral(before, after, count, step, variable, next);
        }
    }
    return false;
}

static bool on_review(const Observations *seen, Reply *reply) {
    Windows *windows = reply->state;
    Span span = seen->fates.span;
    if (span.log_growth > TORUS_WANDER || span.log_growth > TORUS_GROWTH + span.error ||
        (span.log_growth < -TORUS_WANDER && !is_driven(seen))) {
        windows->estimate = 0;
        return false;
    }
    if (is_driven(seen) &&
        rest_under_forcing(reply->verdict, seen->time, seen->point, seen->fates.growth_rates,
                           smaller(span.log_growth / span.duration, 0))) {
        return true;
    }
    if (windows->estimate != seen->lyapunov.number) {
        windows->estimate = seen->lyapunov.number;
        windows->confirmed = windows->has_previous = false;
        windows->misses = 0;
        dynamics_copy(seen->dynamics, windows->centre, seen->point);
        open_window(windows, seen->dynamics->count, seen->time,
                    span.duration * seen->stepping->solver->patience);
    }
    if (!windows->confirmed || seen->returns.count <= LONGEST_LAG) {
        return false;
    }
    int lag = is_driven(seen) ? 0 : recurrence_least_lag(&seen->returns, REPEATING_RETURN);
    if (lag && !recurrence_slides(&seen->returns, lag, seen->fates.lost)) {
        return false;
    }
    irregular_accept(seen, reply->verdict, OUTCOME_TORUS);
    /* Neighbours that part in proportion to time lie on other tori. */
    if (windows->previous_exponent * windows->length > NEGLIGIBLE_GROWTH) {
        verdict_in_family(reply->verdict);
    }
    return true;
}

const OutcomeTest torus_test = {"torus", FOR_ANY_FORCING, create,
                                .hooks = {[ON_TANGENT] = on_tangent, [ON_REVIEW] = on_review}};
