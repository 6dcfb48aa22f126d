/* Shows quasi-periodic motion, by weighted Birkhoff averages.
 *
 * Under a smooth window, time averages on a torus converge faster than any low power of the
 * window's length. In chaos they converge like its square root, and on a slow spiral they drift. So
 * two windows in a row whose second moments agree closely show a torus. A cycle that barely
 * attracts, or chaos in narrow bands, can pass that, but not the same average of the tangent's
 * growth.
 *
 * A locked cycle of more than 127 returns that attracts too weakly to show fools it. */
#include "classify/aperiodic/birkhoff.h"
#include "classify/aperiodic/irregular.h"
#include "classify/equilibrium/rest.h"
#include "thresholds/aperiodic.h"
#include "thresholds/periodic.h"

#include <math.h>

typedef struct {
    int estimate;   /* the number of the Lyapunov estimate that it follows, or 0 */
    bool confirmed; /* by the last two windows */
    bool has_previous;
    int misses;
    Birkhoff open;
    double *previous_moments;
    double previous_exponent;
} Windows;

static void *create(int count, Arena *arena) {
    Windows *windows = arena_allocate(arena, 1, sizeof *windows);
    birkhoff_allocate(&windows->open, count, arena);
    windows->previous_moments = arena_numbers(arena, 2 * (size_t)count);
    return windows;
}

/* Only a second forcing frequency lets a torus draw in its neighbours in every direction. */
static bool is_driven(const Observations *seen) {
    return seen->dynamics->forcing.kind == FORCING_QUASIPERIODIC;
}

/* Neighbours keep their distance. On a family of tori they part in proportion to time, so that the
 * time of an e-fold grows with it. */
static bool is_neutral(const Windows *windows, double exponent) {
    double previous = windows->previous_exponent;
    double slowing = (1 / exponent - 1 / previous) / windows->open.length;
    return larger(fabs(exponent), fabs(previous)) * windows->open.length <= NEGLIGIBLE_GROWTH ||
           (exponent > 0 && previous > 0 && slowing >= LEAST_SHEAR && slowing <= MOST_SHEAR);
}

static void close_window(const Observations *seen, Reply *reply, double time) {
    Windows *windows = reply->state;
    int count = seen->dynamics->count;
    double largest = 0;
    for (int index = 0; index < 2 * count; index++) {
        windows->open.moments[index] /= windows->open.total_weight;
        largest = index < count ? larger(largest, windows->open.moments[index]) : largest;
    }
    bool agree = windows->has_previous && largest > 0;
    for (int index = 0; index < 2 * count; index++) {
        agree &= fabs(windows->open.moments[index] - windows->previous_moments[index]) <=
                 MOMENT_AGREEMENT * largest;
        windows->previous_moments[index] = windows->open.moments[index];
    }
    /* In a conservative model the steps' own damping is a drift, so there the later windows get
     * less. A tangent that swings widely shows a slow slide past a resonance, which needs only
     * time. */
    double exponent = windows->open.log_growth / windows->open.total_weight;
    double growth = exponent * windows->open.length;
    windows->misses += windows->has_previous && !agree && growth > -NEGLIGIBLE_GROWTH && growth < 1;
    windows->confirmed = agree && (is_driven(seen) || is_neutral(windows, exponent));
    windows->has_previous = true;
    windows->previous_exponent = exponent;
    bool tightens = windows->misses == MISSES_BEFORE_TIGHTENING &&
                    !(seen->returns.count > 1 && returns_are_dissipative(&seen->returns)) &&
                    reply_tighten(reply, seen, TIGHTENING);
    windows->misses = tightens ? 0 : windows->misses;
    birkhoff_open(&windows->open, count, time,
                  windows->open.length * (tightens ? 1 : WINDOW_GROWTH));
}

static bool on_tangent(const Observations *seen, Reply *reply) {
    Windows *windows = reply->state;
    windows->estimate = seen->separation.is_plain ? 0 : windows->estimate;
    if (windows->estimate != seen->lyapunov.number) {
        return false;
    }
    for (int row = 0; (row = birkhoff_follow(&windows->open, seen, row));) {
        close_window(seen, reply, segment_time(seen->segment, row));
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
        dynamics_copy(seen->dynamics, windows->open.centre, seen->point);
        birkhoff_open(&windows->open, seen->dynamics->count, seen->time,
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
    if (windows->previous_exponent * windows->open.length > NEGLIGIBLE_GROWTH) {
        verdict_in_family(reply->verdict);
    }
    return true;
}

const OutcomeTest torus_test = {"torus", FOR_ANY_FORCING, create,
                                .hooks = {[ON_TANGENT] = on_tangent, [ON_REVIEW] = on_review}};
