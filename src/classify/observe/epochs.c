#include "classify/observe/epochs.h"

#include "thresholds/asymptote.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/unbounded.h"

#include <math.h>

void epochs_allocate(Epochs *epochs, int variable_count, Arena *arena) {
    for (int age = 0; age < EPOCH_COUNT; age++) {
        epochs->at[age].value = arena_numbers(arena, variable_count);
        epochs->at[age].size = arena_numbers(arena, variable_count);
    }
    epochs->courses = arena_allocate(arena, variable_count, sizeof(Course));
}

void epochs_begin(Epochs *epochs) {
    epochs->count = 0;
    epochs->at[0].time = 0;
}

static void add_epoch(Epochs *epochs, const Segment *segment, const Stepping *stepping) {
    Epoch latest = epochs->at[EPOCH_COUNT - 1];
    memmove(epochs->at + 1, epochs->at, (EPOCH_COUNT - 1) * sizeof(Epoch));
    latest.time = segment_end_time(segment);
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        double held = segment_held(segment, segment->last, variable);
        int rescalings = stepping->scale_exponents[variable];
        latest.value[variable] = rescalings ? 0 : segment_value(segment, variable, held);
        latest.size[variable] = segment_holds_logarithm(segment, variable)
                                    ? held
                                    : log(fabs(held)) - rescalings * log(VAST_SIZE);
    }
    epochs->at[0] = latest;
    epochs->count++;
    epochs->steps = stepping->steps;
}

/* One variable between each epoch and the one before. */
typedef struct {
    double span[EPOCH_COUNT - 1];     /* in ln t */
    double exponent[EPOCH_COUNT - 1]; /* of t */
    double size[EPOCH_COUNT - 1];     /* at the end */
} Slopes;

/* The logarithm of the gain, for each unit of ln t, in the variable or else in its reciprocal. */
static double pace(const Slopes *slopes, int age) {
    double exponent = slopes->exponent[age];
    return copysign(1, exponent) * slopes->size[age] +
           log(-expm1(-fabs(exponent) * slopes->span[age]) / slopes->span[age]);
}

static bool never_slackens(const Slopes *slopes) {
    const double *span = slopes->span;
    double newer = (fabs(slopes->exponent[1]) - fabs(slopes->exponent[0])) / (span[0] + span[1]);
    double older = (fabs(slopes->exponent[2]) - fabs(slopes->exponent[1])) / (span[1] + span[2]);
    /* An exponent may fall toward its limit, but ever faster only on the way to a halt. */
    bool brakes = newer > larger(older, EXPONENT_NOISE * fabs(slopes->exponent[0]));
    return !brakes && pace(slopes, 0) >= pace(slopes, 1) - SLACKENING * span[0] &&
           pace(slopes, 1) >= pace(slopes, 2) - SLACKENING * span[1];
}

/* The sum of the changes to come, if the exponent goes on shrinking like a power of t. */
static double remainder_of(const Slopes *slopes) {
    const double *exponent = slopes->exponent;
    double shrinking = 2 * log(exponent[1] / exponent[0]) / (slopes->span[0] + slopes->span[1]);
    return shrinking > 0 && exponent[2] / exponent[1] > 1 ? fabs(exponent[0]) / shrinking
                                                          : INFINITY;
}

static CourseKind kind_of(const Slopes *slopes, double swing, double noise, double drift,
                          double *remainder) {
    const double *exponent = slopes->exponent;
    bool one_way = exponent[0] * exponent[1] > 0 && exponent[1] * exponent[2] > 0;
    double change = fabs(exponent[0]) * slopes->span[0];
    bool hastens = one_way && exponent[0] / exponent[1] > 1 && exponent[1] / exponent[2] > 1;
    if (swing > STEP_JITTER * larger(noise, drift)) {
        return COURSE_IRREGULAR;
    }
    if (change <= larger(STILL_CHANGE, larger(noise, drift)) &&
        !(hastens && change > larger(drift, ROUNDING_SHARE))) {
        *remainder = change;
        return COURSE_SETTLING;
    }
    if (!one_way) {
        return exponent[0] * exponent[1] > 0 ? COURSE_DRIFTING : COURSE_IRREGULAR;
    }
    if (never_slackens(slopes)) {
        if (fabs(exponent[0]) < LEAST_EXPONENT && exponent[0] / exponent[2] < M_SQRT2) {
            *remainder = 0;
            return COURSE_SETTLING;
        }
        return exponent[0] > 0 ? COURSE_GROWING : COURSE_FADING;
    }
    *remainder = remainder_of(slopes);
    return *remainder < NEAR_POINT ? COURSE_SETTLING : COURSE_DRIFTING;
}

/* How far, as a share, the variable went in the segment beyond the range between its ends. */
static double swing_of(const Segment *segment, int variable) {
    double end = segment_held(segment, segment->last, variable);
    double excess = segment_high(segment, variable) - segment_low(segment, variable) -
                    fabs(end - segment_held(segment, 0, variable));
    return segment_holds_logarithm(segment, variable) ? excess : excess / fabs(end);
}

double epochs_noise(const Segment *segment, int variable) {
    double size = fabs(segment_held(segment, segment->last, variable));
    double share = dynamics_is_population(segment->dynamics, variable)
                       ? 0
                       : segment_floor(segment, variable) / size;
    return smaller(segment_tolerance(segment) * (1 + share), LARGEST_JITTER);
}

static bool is_gone(const Epochs *epochs, const Segment *segment, int variable) {
    const Dynamics *dynamics = segment->dynamics;
    if (!dynamics_has(dynamics, variable)) {
        return true;
    }
    double depth = dynamics_log_peak(dynamics, variable) - epochs->at[0].size[variable];
    if (dynamics_is_population(dynamics, variable) || depth < OUT_OF_REACH) {
        return false;
    }
    SCRATCH(point, dynamics->count);
    double fall = epochs->at[1].size[variable] - epochs->at[0].size[variable];
    return depth == INFINITY ||
           ((depth > LOOK_AHEAD || fall > PLUNGE * log(epochs->at[0].time / epochs->at[1].time)) &&
            !dynamics_divisor_is_faint(dynamics, segment_point(segment, segment->last, point),
                                       variable));
}

static void follow_course(Epochs *epochs, const Segment *segment, int variable, double drift) {
    const Epoch *at = epochs->at;
    Course *course = &epochs->courses[variable];
    Slopes slopes;
    bool keeps_sign = true;
    for (int age = 0; age < EPOCH_COUNT - 1; age++) {
        slopes.span[age] = log(at[age].time / at[age + 1].time);
        slopes.size[age] = at[age].size[variable];
        slopes.exponent[age] = (slopes.size[age] - at[age + 1].size[variable]) / slopes.span[age];
        keeps_sign &= !signbit(at[age].value[variable]) == !signbit(at[age + 1].value[variable]);
    }
    CourseKind kind = COURSE_GONE;
    if (!is_gone(epochs, segment, variable)) {
        kind = keeps_sign ? kind_of(&slopes, swing_of(segment, variable),
                                    epochs_noise(segment, variable), drift, &course->remainder)
                          : COURSE_IRREGULAR;
    }
    if (kind != course->kind || epochs->count == EPOCH_COUNT) {
        course->first_size = at[EPOCH_COUNT - 1].size[variable];
        course->epochs = 0;
        course->first_time = at[EPOCH_COUNT - 1].time;
    }
    course->kind = kind;
    course->epochs++;
    double change = fabs(slopes.exponent[0]) * slopes.span[0];
    course->is_adrift = kind == COURSE_SETTLING && course->epochs > EPOCH_COUNT &&
                        change > STILL_CHANGE && change <= drift &&
                        fabs(slopes.exponent[0]) > fabs(slopes.exponent[1]) &&
                        slopes.exponent[0] * slopes.exponent[1] < 0;
    course->hastens = slopes.exponent[0] / slopes.exponent[1] > M_SQRT2;
    course->exponent = slopes.exponent[0];
    course->earlier_rate = slopes.exponent[1] * slopes.span[1] / (at[1].time - at[2].time);
    course->rate = slopes.exponent[0] * slopes.span[0] / (at[0].time - at[1].time);
}

/* How far, as a share, the rounding of its terms could have carried each variable by now. Only
 * implicit steps go far enough in time for that. */
static void measure_drifts(const Segment *segment, double *drifts) {
    const Dynamics *dynamics = segment->dynamics;
    double time = segment_end_time(segment);
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    memset(drifts, 0, dynamics->count * sizeof(double));
    if (!segment->implicit) {
        return;
    }
    dynamics_terms(dynamics, time, segment_point(segment, segment->last, point), rates, drifts);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double size = dynamics_is_population(dynamics, variable) ? 1 : fabs(point[variable]);
        drifts[variable] = smaller(DBL_EPSILON * drifts[variable] * time / size, LARGEST_JITTER);
    }
}

bool epochs_follow(Epochs *epochs, const Segment *segment, const Stepping *stepping) {
    if (!(segment_end_time(segment) > EPOCH_RATIO * epochs->at[0].time) ||
        segment->dynamics->routines->is_map ||
        segment->dynamics->forcing.shortest_period < INFINITY) {
        return false;
    }
    add_epoch(epochs, segment, stepping);
    if (epochs->count < EPOCH_COUNT) {
        return false;
    }
    SCRATCH(drifts, segment->dynamics->count);
    measure_drifts(segment, drifts);
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        follow_course(epochs, segment, variable, drifts[variable]);
    }
    return true;
}
