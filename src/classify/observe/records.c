#include "classify/observe/records.h"

#include "invariant/saturation.h"
#include "thresholds/common.h"
#include "thresholds/unbounded.h"

#include <math.h>
#include <string.h>

void records_allocate(Records *records, const Returns *returns, Arena *arena) {
    records->returns = returns;
    records->trends = arena_allocate(arena, returns->dynamics->count, sizeof(Trend));
    records->extents = arena_allocate(arena, returns->dynamics->count, sizeof(Extent));
}

static void open_extents(Records *records) {
    const Dynamics *dynamics = records->returns->dynamics;
    records->duration = 0;
    records->due = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        records->extents[variable] =
            (Extent){INFINITY, -INFINITY, 0, M_E * dynamics->peak[variable]};
    }
}

void records_begin(Records *records) {
    *records = (Records){
        .returns = records->returns, .trends = records->trends, .extents = records->extents};
    memset(records->trends, 0, records->returns->dynamics->count * sizeof(Trend));
    open_extents(records);
}

/* A population is judged by its mean, which stays put while its swings may grow. */
static Trend measure_trend(const Records *records, int variable, double coordinate) {
    const Returns *returns = records->returns;
    const Dynamics *dynamics = returns->dynamics;
    const Trend *before = &records->trends[variable];
    Extent extent = records->extents[variable];
    bool is_population = dynamics_is_population(dynamics, variable);
    Trend trend = {extent.low, extent.high, extent.integral / records->duration,
                   .coordinate = coordinate};
    trend.top = log(larger(larger(extent.high, -extent.low), 1e-300));
    trend.size = is_population ? log(fabs(trend.mean)) : trend.top;
    trend.change = trend.size - before->size;
    trend.rate = (trend.top - before->top) / records->duration;
    if (is_population && (trend.change <= -CLEAR_CHANGE || trend.top < UNDERFLOW_DEPTH)) {
        trend.rate = (coordinate - before->coordinate) / records->duration;
        trend.change = trend.top < UNDERFLOW_DEPTH ? coordinate - before->coordinate : trend.change;
    }
    if (is_population && dynamics->forcing.kind == FORCING_PERIODIC && returns->count > 1) {
        trend.rate = returns->displacement[variable] / dynamics->forcing.period;
    }
    return trend;
}

/* Whether it rises, falls or settles as it did before. */
static bool is_alike(const Trend *trend, const Trend *before, bool is_population) {
    if (fabs(trend->change) >= CLEAR_CHANGE) {
        return trend->change * before->change > 0;
    }
    double width = (trend->high - trend->low) / exp(trend->size);
    double waver = (is_population ? MEAN_WAVER : TOP_WAVER) * smaller(width, 1);
    return trend->change * before->change < 0 || fabs(trend->change) <= ROUNDING_SHARE + waver ||
           fabs(trend->change) <= SETTLING_RATIO * fabs(before->change);
}

static bool nothing_stops_it(const Records *records, double largest_change) {
    const Dynamics *dynamics = records->returns->dynamics;
    SCRATCH(state, dynamics->count);
    SCRATCH(direction, dynamics->count);
    SCRATCH_OF(bool, keeps_sign, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        const Trend *trend = &records->trends[variable];
        bool moves = dynamics_has(dynamics, variable) && fabs(trend->change) >= CLEAR_CHANGE;
        direction[variable] = moves ? trend->change / largest_change : 0;
        keeps_sign[variable] = !dynamics->changes_sign[variable] || trend->low * trend->high > 0;
        state[variable] = records->extents[variable].integral / records->duration;
        if (moves && !dynamics_is_population(dynamics, variable)) {
            state[variable] = trend->high > -trend->low ? trend->high : trend->low;
        } else if (moves && fabs(state[variable]) < 1 / VAST_SIZE) {
            state[variable] = dynamics->signs[variable] / VAST_SIZE;
        }
    }
    return !saturation_lies_ahead(
        dynamics, (Ray){records->last_time, state, direction, keeps_sign, records->steady});
}

static void set_record(Records *records, const Segment *segment) {
    const Dynamics *dynamics = segment->dynamics;
    bool alike = true;
    double largest_change = 0;
    records->steady = true;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has(dynamics, variable)) {
            Trend *before = &records->trends[variable];
            double held = segment_held(segment, segment->last, variable);
            Trend trend =
                measure_trend(records, variable, segment_coordinate(segment, variable, held));
            alike &= is_alike(&trend, before, dynamics_is_population(dynamics, variable));
            records->steady &= !(fabs(trend.change) >= CLEAR_CHANGE) ||
                               fabs(trend.rate - before->rate) <= STEADY_GROWTH * fabs(trend.rate);
            largest_change = larger(largest_change, trend.change);
            *before = trend;
        }
    }
    records->last_time = segment_end_time(segment);
    /* It takes three records to have two changes to compare. */
    bool unchecked = ++records->count > 2 && alike && largest_change >= LEADING_CHANGE &&
                     nothing_stops_it(records, largest_change);
    records->unchecked = unchecked ? records->unchecked + 1 : 0;
    open_extents(records);
}

static inline void widen(Records *records, int variable, double first, double second,
                         double integral) {
    Extent *extent = &records->extents[variable];
    double low = smaller(first, second);
    double high = larger(first, second);
    double size = larger(-low, high);
    extent->low = smaller(extent->low, low);
    extent->high = larger(extent->high, high);
    extent->integral += integral;
    records->due |= (size > extent->threshold) & (size < INFINITY);
}

void records_include(Records *records, const Summary *summary) {
    const Dynamics *dynamics = records->returns->dynamics;
    records->duration += summary->duration;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double low = summary->low[variable * summary->stride];
        double high = summary->high[variable * summary->stride];
        if (summary->holds_point) {
            low = dynamics_value(dynamics, variable, low);
            high = dynamics_value(dynamics, variable, high);
        }
        if (!dynamics_is_left_out(dynamics, variable)) {
            widen(records, variable, low, high, summary_integral(summary, dynamics, variable));
        }
    }
}

bool records_follow(Records *records, const Segment *segment) {
    Summary summary = segment_summary(segment);
    if (summary.duration < RESOLVED_DURATION * segment_time(segment, 0)) {
        summary.duration = 0;
        for (int row = 1; row <= segment->last; row++) {
            summary.duration += segment_step(segment, row);
        }
    }
    records_include(records, &summary);
    /* Growth within one season says nothing of the next. */
    bool seasonal = records->returns->section->variable == SECTION_BY_TIME;
    if (!records->due || (seasonal && records->duration < 2 * segment->dynamics->forcing.period)) {
        return false;
    }
    set_record(records, segment);
    return true;
}

void records_skip(Records *records, const Interval *interval, double duration) {
    const Dynamics *dynamics = records->returns->dynamics;
    records->duration += duration;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has(dynamics, variable)) {
            widen(records, variable, dynamics_value(dynamics, variable, interval->low[variable]),
                  dynamics_value(dynamics, variable, interval->high[variable]),
                  interval_mean(interval, variable) * duration);
        }
    }
}
