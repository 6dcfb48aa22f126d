/* Shows that a map's generations fill a circle or a torus, by weighted Birkhoff averages (Das,
 * Saiki, Sander and Yorke, 2017), as aperiodic/torus.c does for a flow.
 *
 * Two windows in a row must agree in each variable's mean and variance, while neighbours neither
 * part nor close in, and no generation repeats.
 *
 * A locked cycle that is longer than the windows, or attracts too weakly to show, fools it. */
#include "classify/aperiodic/irregular.h"
#include "thresholds/aperiodic.h"
#include "thresholds/generations.h"

typedef struct {
    double centre;
    double share; /* the reciprocal of its scale in the tangent */
    double sum;
    double squares;
    double mean; /* of the last window */
    double variance;
} Moments;

typedef struct {
    int estimate;     /* the number of the Lyapunov estimate that it follows, or 0 */
    int begun;        /* the last that it has begun to follow */
    int closed;       /* windows */
    bool is_reviewed; /* so that the fates are those of this estimate */
    bool confirmed;
    double start_time;
    double length;
    double total_weight;
    double log_length; /* of the tangent at the segment's start, had it never been renormalised */
    double log_growth; /* the weighted sum of its growth */
    double exponent;   /* of the last window */
    Moments *moments;
} Windows;

static void *create(int count, Arena *arena) {
    Windows *windows = arena_allocate(arena, 1, sizeof *windows);
    windows->moments = arena_allocate(arena, count, sizeof(Moments));
    return windows;
}

/* Only forcing that never repeats lets a torus draw in its neighbours in every direction. */
static bool is_driven(const Observations *seen) {
    return seen->dynamics->forcing.kind == FORCING_QUASIPERIODIC;
}

static bool counts(const Observations *seen, int variable) {
    return dynamics_has(seen->dynamics, variable) && !seen->fates.lost[variable];
}

static void open_window(const Observations *seen, Windows *windows, double length) {
    windows->start_time = segment_end_time(seen->segment);
    windows->length = SEGMENT_STEPS * ceil(length / SEGMENT_STEPS);
    windows->total_weight = windows->log_growth = windows->log_length = 0;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        windows->moments[variable].sum = windows->moments[variable].squares = 0;
    }
}

/* On a family of circles neighbours part in proportion to time, so the time of an e-fold grows. */
static bool is_neutral(const Windows *windows, double exponent) {
    double slowing = (1 / exponent - 1 / windows->exponent) / windows->length;
    return larger(fabs(exponent), fabs(windows->exponent)) * windows->length <= NEGLIGIBLE_GROWTH ||
           (exponent > 0 && windows->exponent > 0 && slowing >= LEAST_SHEAR &&
            slowing <= MOST_SHEAR);
}

static void close_window(const Observations *seen, Windows *windows) {
    bool agree = windows->closed++ > 0;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        Moments *own = &windows->moments[variable];
        double mean = own->sum / windows->total_weight;
        double variance = own->squares / windows->total_weight - mean * mean;
        double size = larger(variance, EXACT_REPEAT * own->centre * own->centre);
        /* A phase jumps where it is wrapped, so its averages converge slowly. */
        agree &= !counts(seen, variable) || seen->dynamics->routines->is_phase[variable] ||
                 (fabs(variance - own->variance) <= CIRCLE_AGREEMENT * size &&
                  fabs(mean - own->mean) <= CIRCLE_AGREEMENT * sqrt(size));
        own->mean = mean;
        own->variance = variance;
    }
    double exponent = windows->log_growth / windows->total_weight;
    windows->confirmed = agree && (is_driven(seen) || is_neutral(windows, exponent));
    windows->exponent = exponent;
    open_window(seen, windows, windows->length * WINDOW_GROWTH);
}

/* Within 0.03, from the bits of the exponent. That error averages out like any other swing. */
static double rough_log(double value) {
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (double)bits * (M_LN2 / 0x1p52) - 1023 * M_LN2;
}

/* By parts, Σ w·Δ ln|v| = −Σ w′·ln|v|, in which a rough logarithm serves. */
static void follow_tangent(const Observations *seen, Windows *windows) {
    const Segment *segment = seen->segment;
    int count = seen->dynamics->count;
    ptrdiff_t stride = lane_row_stride(segment->lane);
    const double *parts = lane_row(segment->lane, 0, ROW_STATE + count);
    double pace = 1 / windows->length;
    double start = (segment_time(segment, 0) - windows->start_time) * pace;
    double sum = 0;
    for (int row = TANGENT_SPACING; row <= segment->last; row += TANGENT_SPACING) {
        double squared = 0;
        for (int variable = 0; variable < count; variable++) {
            double part = parts[row * stride + variable * segment->lane.width] *
                          windows->moments[variable].share;
            squared += part * part;
        }
        double share = start + row * pace;
        double bump = share * (1 - share);
        sum +=
            bump * bump * bump * (1 - 2 * share) * (windows->log_length + rough_log(squared) / 2);
    }
    windows->log_growth -= 4 * pace * TANGENT_SPACING * sum;
    windows->log_length += segment->log_growth;
}

typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

static void add_variable(Moments *own, const double *values, ptrdiff_t stride, const Pair *weights,
                         int pairs) {
    Pair sum = {0};
    Pair squares = {0};
    double centre = own->centre;
    for (int pair = 0; pair < pairs; pair++, values += 2 * stride) {
        Pair offsets = (Pair){values[0], values[stride]} - centre;
        sum += weights[pair] * offsets;
        squares += weights[pair] * offsets * offsets;
    }
    own->sum += sum[0] + sum[1];
    own->squares += squares[0] + squares[1];
}

/* Two rows at a time, since this is most of the work on a circle. */
static void add_moments(const Segment *segment, Windows *windows) {
    Pair weights[SEGMENT_STEPS / 2];
    Pair total = {0};
    int pairs = (segment->last + 1) / 2;
    double pace = 1 / windows->length;
    Pair share = ((Pair){1, 2} + (segment_time(segment, 0) - windows->start_time)) * pace;
    for (int pair = 0; pair < pairs; pair++, share += 2 * pace) {
        Pair weight = share * (1 - share);
        weight *= weight;
        weight *= weight;
        weights[pair] = 2 * pair + 1 < segment->last ? weight : (Pair){weight[0], 0};
        total += weights[pair];
    }
    windows->total_weight += total[0] + total[1];
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        if (!segment_holds_logarithm(segment, variable) && segment->last % 2 == 0) {
            add_variable(&windows->moments[variable],
                         lane_row(segment->lane, 1, ROW_STATE + variable),
                         lane_row_stride(segment->lane), weights, pairs);
            continue;
        }
        double values[SEGMENT_STEPS] = {0};
        for (int row = 1; row <= segment->last; row++) {
            values[row - 1] =
                segment_value(segment, variable, segment_held(segment, row, variable));
        }
        add_variable(&windows->moments[variable], values, 1, weights, pairs);
    }
}

static void start_following(const Observations *seen, Windows *windows, double length) {
    *windows = (Windows){seen->lyapunov.number, seen->lyapunov.number, .moments = windows->moments};
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        windows->moments[variable].centre = segment_end_value(seen->segment, variable);
        windows->moments[variable].share = 1 / seen->lyapunov.scale[variable];
    }
    open_window(seen, windows, length * seen->stepping->solver->patience);
}

static bool may_be_torus(const Observations *seen, double log_growth) {
    return log_growth <= TORUS_WANDER && (log_growth >= -TORUS_WANDER || is_driven(seen));
}

/* The logarithm of a lost population is itself a neutral direction, and would hide a cycle that
 * attracts. So those are removed, and the others must show the circle alone. */
static bool remove_lost(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    double *rates = reply->room + dynamics->count;
    for (int variable = 0; variable < dynamics->count; variable++) {
        bool goes = seen->fates.lost[variable] && dynamics_is_population(dynamics, variable);
        rates[variable] = goes ? seen->fates.growth_rates[variable] : 0;
        if (goes) {
            reply->request = (Request){MOVE_RESTART, .removal_rates = rates,
                                       .point = segment_next_point(seen->segment, reply->room)};
        }
    }
    return reply->request.move;
}

static bool is_shown(const Observations *seen, Reply *reply) {
    const Windows *windows = reply->state;
    bool may_be_locked = seen->repeats.least_creep <= CREEPING_REPEAT &&
                         windows->length < TELLING_WINDOW * seen->stepping->solver->patience;
    return windows->confirmed && seen->fates.settled &&
           (is_driven(seen) || (!may_be_locked && !remove_lost(seen, reply))) &&
           irregular_accept(seen, reply->verdict, OUTCOME_TORUS);
}

static bool on_tangent(const Observations *seen, Reply *reply) {
    const Segment *segment = seen->segment;
    Windows *windows = reply->state;
    if (windows->estimate != seen->lyapunov.number) {
        if (windows->begun != seen->lyapunov.number &&
            lyapunov_returns(&seen->lyapunov) >= GENERATIONS_BEFORE_WINDOW) {
            start_following(seen, windows, FIRST_WINDOW);
        }
        return false;
    }
    if (!may_be_torus(seen, windows->log_length + segment->log_growth)) {
        windows->estimate = 0;
        return false;
    }
    add_moments(segment, windows);
    follow_tangent(seen, windows);
    if (segment_end_time(segment) >= windows->start_time + windows->length) {
        close_window(seen, windows);
    }
    return windows->is_reviewed && is_shown(seen, reply);
}

/* Forcing that never repeats may leave the survivors at rest, or leave none. */
static bool rests(const Observations *seen, Verdict *verdict) {
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        const Anchored *own = &seen->repeats.variables[variable];
        if (counts(seen, variable) && own->high - own->low > EXACT_REPEAT * fabs(own->high)) {
            return false;
        }
    }
    irregular_accept(seen, verdict, OUTCOME_EQUILIBRIUM);
    verdict->lyapunov = NAN;
    return verdict_at_rest(verdict);
}

static bool on_review(const Observations *seen, Reply *reply) {
    Windows *windows = reply->state;
    Span span = seen->fates.span;
    if (!may_be_torus(seen, span.log_growth) || span.log_growth > TORUS_GROWTH + span.error) {
        windows->estimate = 0;
        return false;
    }
    if (windows->estimate != seen->lyapunov.number) {
        start_following(seen, windows, span.duration / 2);
    }
    windows->is_reviewed = true;
    return (is_driven(seen) && rests(seen, reply->verdict)) || is_shown(seen, reply);
}

const OutcomeTest invariant_circle_test = {
    "invariant_circle", (FOR_ANY_FORCING & ~FOR_APERIODIC) | ONLY_FOR_MAPS, create,
    .hooks = {[ON_TANGENT] = on_tangent, [ON_REVIEW] = on_review}};
