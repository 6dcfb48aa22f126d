#include "classify/growth.h"

#include "classify/brake.h"
#include "classify/instance.h"
#include "classify/verdict.h"

#include <float.h>

enum {
    STEADY_MILESTONES = 3, /* suffice if the growth rate has settled */
    ANY_MILESTONES = 6,    /* for powers of t and blow-up, whose rates never do */
};

/* A change in ln size, from one stretch to the next, that counts as rising or falling. */
static const double clear_change = 0.1;

void growth_allocate(Growth *growth, int count, Arena *arena) {
    growth->trends = arena_allocate(arena, count, sizeof(Trend));
}

static void open_stretch(Instance *instance) {
    instance->growth.duration = 0;
    instance->growth.due = false;
    for (int variable = 0; variable < instance->count; variable++) {
        Trend *trend = &instance->growth.trends[variable];
        trend->low = INFINITY;
        trend->high = -INFINITY;
        trend->integral = 0;
        trend->threshold = M_E * instance->peak[variable];
    }
}

void growth_begin(Instance *instance) {
    instance->growth = (Growth){.trends = instance->growth.trends};
    for (int variable = 0; variable < instance->count; variable++) {
        instance->growth.trends[variable] = (Trend){0};
    }
    open_stretch(instance);
}

typedef struct {
    bool consistent; /* each variable rises, falls or settles as it did before */
    bool steady;     /* and at the same rate */
    double largest_change;
} Milestone;

/* A population is judged by its mean, which stays put while its swings may grow. */
static void close_trend(Instance *instance, int variable, double coordinate, Milestone *milestone) {
    Trend *trend = &instance->growth.trends[variable];
    double duration = instance->growth.duration;
    bool is_population = instance_is_population(instance, variable);
    double top = log(larger(larger(trend->high, -trend->low), 1e-300));
    double size = is_population ? log(fabs(trend->integral) / duration) : top;
    double change = size - trend->size;
    double rate = (top - trend->top) / duration;
    if (is_population && (change <= -clear_change || top < -600)) {
        rate = (coordinate - trend->coordinate) / duration;
        change = top < -600 ? coordinate - trend->coordinate : change;
    }
    if (is_population && instance->forcing.kind == FORCING_PERIODIC &&
        instance->returns.count > 1) {
        rate = instance->returns.displacement[variable] / instance->forcing.period;
    }
    if (fabs(change) >= clear_change) {
        milestone->consistent &= change * trend->change > 0;
        milestone->steady &= fabs(rate - trend->rate) <= 0.02 * fabs(rate);
    } else {
        /* Over a broken number of swings, the size wavers by a small share of their width. */
        double width = (trend->high - trend->low) / exp(size);
        double waver = (is_population ? 0.02 : 0.002) * smaller(width, 1);
        milestone->consistent &= change * trend->change < 0 || fabs(change) <= 1e-13 + waver ||
                                 fabs(change) <= 0.9 * fabs(trend->change);
    }
    milestone->largest_change = larger(milestone->largest_change, change);
    trend->size = size;
    trend->top = top;
    trend->coordinate = coordinate;
    trend->change = change;
    trend->rate = rate;
}

static bool accept(Instance *instance) {
    const Growth *growth = &instance->growth;
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        const Trend *trend = &growth->trends[variable];
        if (!instance_has(instance, variable)) {
            continue;
        }
        if (trend->change >= clear_change) {
            verdict_growing(instance, variable, larger(trend->rate, 0));
        } else if (trend->change <= -clear_change) {
            verdict_lost(instance, variable, trend->rate);
        } else {
            verdict_bounded(instance, variable, instance_coordinate(instance, variable, trend->low),
                            instance_coordinate(instance, variable, trend->high),
                            trend->integral / growth->duration);
        }
    }
    return verdict_moving(instance, OUTCOME_UNBOUNDED);
}

static bool nothing_stops_it(const Instance *instance, double time, double largest_change) {
    double *state = instance->workspace->vectors[3];
    double *direction = instance->workspace->vectors[4];
    for (int variable = 0; variable < instance->count; variable++) {
        const Trend *trend = &instance->growth.trends[variable];
        bool moves = instance_has(instance, variable) && fabs(trend->change) >= clear_change;
        direction[variable] = moves ? trend->change / largest_change : 0;
        state[variable] = trend->integral / instance->growth.duration;
        if (moves && !instance_is_population(instance, variable)) {
            state[variable] = trend->high > -trend->low ? trend->high : trend->low;
        } else if (moves && fabs(state[variable]) < 1e-100) {
            state[variable] = 1e-100 * instance->signs[variable];
        }
    }
    return !brake_lies_ahead(instance, time, state, direction);
}

static bool pass_milestone(Instance *instance, const Burst *burst) {
    Growth *growth = &instance->growth;
    Milestone milestone = {true, true, 0};
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable)) {
            double held = lane_value(burst->lane, BURST_STEPS, variable);
            close_trend(instance, variable, burst_coordinate(burst, instance, variable, held),
                        &milestone);
        }
    }
    growth->last_time = burst_time(burst, BURST_STEPS);
    bool clean = ++growth->milestones > 2 && milestone.consistent &&
                 milestone.largest_change >= 0.5 &&
                 nothing_stops_it(instance, growth->last_time, milestone.largest_change);
    growth->clean = clean ? growth->clean + 1 : 0;
    if (growth->clean >= (milestone.steady ? STEADY_MILESTONES : ANY_MILESTONES)) {
        return accept(instance);
    }
    open_stretch(instance);
    return false;
}

static inline void widen(Instance *instance, int variable, double first, double second,
                         double integral) {
    Growth *growth = &instance->growth;
    Trend *trend = &growth->trends[variable];
    double low = smaller(first, second);
    double high = larger(first, second);
    double size = larger(-low, high);
    trend->low = smaller(trend->low, low);
    trend->high = larger(trend->high, high);
    trend->integral += integral;
    instance->peak[variable] = larger(smaller(size, DBL_MAX), instance->peak[variable]);
    instance->changes_sign[variable] |= (low < 0) & (high > 0);
    growth->due |= (size > trend->threshold) & (size < INFINITY);
}

bool growth_follow(Instance *instance, const Burst *burst) {
    for (int variable = 0; variable < instance->count; variable++) {
        widen(instance, variable,
              burst_value(burst, instance, variable, lane_low(burst->lane, variable)),
              burst_value(burst, instance, variable, lane_high(burst->lane, variable)),
              burst_integral(burst, instance, BURST_STEPS, variable));
    }
    double duration = burst_time(burst, BURST_STEPS) - burst_time(burst, 0);
    /* Close to a blow-up the steps are too short to change t. */
    if (duration < 1e-6 * burst_time(burst, 0)) {
        duration = 0;
        for (int row = 1; row <= BURST_STEPS; row++) {
            duration += burst_step(burst, row);
        }
    }
    instance->growth.duration += duration;
    /* Growth within one season says nothing of the next. */
    bool seasonal = instance->section.variable == SECTION_BY_TIME;
    return instance->growth.due &&
           !(seasonal && instance->growth.duration < 2 * instance->forcing.period) &&
           pass_milestone(instance, burst);
}

void growth_skip(Instance *instance, double duration) {
    const Lap *lap = &instance->section.last;
    instance->growth.duration += duration;
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable)) {
            widen(instance, variable, instance_value(instance, variable, lap->low[variable]),
                  instance_value(instance, variable, lap->high[variable]),
                  lap->integral[variable] / lap->duration * duration);
        }
    }
}

bool growth_check_overflow(Instance *instance, const Burst *burst) {
    double time = burst_time(burst, BURST_STEPS);
    bool overflows = false;
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        double held = lane_value(burst->lane, BURST_STEPS, variable);
        double size = fabs(burst_value(burst, instance, variable, held));
        bool is_logarithm = burst->holds_point && instance_is_population(instance, variable);
        double rate = lane_rate(burst->lane, BURST_STEPS, variable) / (is_logarithm ? 1 : held);
        bool at_peak = size >= instance->peak[variable] / 100;
        if (instance_has(instance, variable) && at_peak &&
            (size > 1e100 || (size > 0 && rate * time > 1e100))) {
            const Trend *trend = &instance->growth.trends[variable];
            verdict_growing(instance, variable, larger(rate, trend->rate));
            overflows = true;
        }
    }
    return overflows && verdict_moving(instance, OUTCOME_UNBOUNDED);
}
