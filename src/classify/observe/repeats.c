#include "classify/observe/repeats.h"

#include "thresholds/common.h"
#include "thresholds/generations.h"
#include "thresholds/periodic.h"

void repeats_allocate(Repeats *repeats, int count, Arena *arena) {
    repeats->variables = arena_allocate(arena, count, sizeof(Anchored));
}

void repeats_begin(Repeats *repeats) {
    *repeats = (Repeats){repeats->variables, .anchor_time = NAN, .recent_creep = INFINITY};
}

static void move_anchor(Repeats *repeats, const Segment *segment, int row) {
    bool is_first = isnan(repeats->anchor_time);
    repeats->start_time = is_first ? segment_time(segment, 0) : repeats->start_time;
    repeats->anchor_time = segment_time(segment, row);
    repeats->log_growth = 0;
    repeats->nearest = MUCH_CLOSER * NEAR_REPEAT;
    repeats->least_creep = repeats->recent_creep;
    repeats->recent_creep = INFINITY;
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        Anchored *own = &repeats->variables[variable];
        double held = segment_held(segment, row, variable);
        double value = segment_value(segment, variable, held);
        *own = (Anchored){value,
                          segment_coordinate(segment, variable, held),
                          is_first ? value : own->recent_low,
                          is_first ? value : own->recent_high,
                          value,
                          value,
                          false};
    }
}

/* From a row on, which is cheap for row 0. */
static void widen(Anchored *own, const Segment *segment, int variable, int from) {
    double low = from ? INFINITY : segment_low(segment, variable);
    double high = from ? -INFINITY : segment_high(segment, variable);
    for (int row = from; from && row <= segment->last; row++) {
        low = smaller(low, segment_held(segment, row, variable));
        high = larger(high, segment_held(segment, row, variable));
    }
    low = segment_value(segment, variable, low);
    high = segment_value(segment, variable, high);
    own->recent_low = smaller(own->recent_low, smaller(low, high));
    own->recent_high = larger(own->recent_high, larger(low, high));
    own->low = smaller(own->low, own->recent_low);
    own->high = larger(own->high, own->recent_high);
}

typedef struct {
    int variable;
    double centre; /* as the lane holds it */
    double weight;
} Compared;

static int choose_compared(Repeats *repeats, const Segment *segment, int from, Compared *compared) {
    const Dynamics *dynamics = segment->dynamics;
    int count = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        Anchored *own = &repeats->variables[variable];
        widen(own, segment, variable, from);
        bool is_population = dynamics_is_population(dynamics, variable);
        double centre = segment->holds_point ? own->coordinate : own->value;
        double end = segment_held(segment, segment->last, variable);
        own->fades = is_population &&
                     (segment->holds_point ? end < centre : fabs(end) < fabs(centre)) &&
                     larger(own->recent_high, -own->recent_low) <
                         exp(-FAINT_DEPTH) * dynamics->peak[variable];
        if (dynamics_has(dynamics, variable) && !own->fades) {
            double size = is_population && !segment->holds_point
                              ? fabs(centre)
                              : dynamics_scale(dynamics, variable);
            compared[count++] = (Compared){variable, centre, 1 / size};
        }
    }
    return count;
}

void repeats_follow(Repeats *repeats, const Segment *segment) {
    int from = 0;
    if (!(segment_end_time(segment) - repeats->start_time <
          ANCHOR_AGEING * (repeats->anchor_time - repeats->start_time) + SEGMENT_STEPS)) {
        from = segment->last > ANCHOR_LEAD ? segment->last - ANCHOR_LEAD : 0;
        move_anchor(repeats, segment, from);
    }
    SCRATCH_OF(Compared, compared, segment->dynamics->count);
    int count = choose_compared(repeats, segment, from, compared);
    const Forcing *forcing = &segment->dynamics->forcing;
    int64_t period = forcing->kind == FORCING_PERIODIC ? llrint(forcing->period) : 1;
    int64_t lag_at_start = (int64_t)(segment_time(segment, 0) - repeats->anchor_time);
    int64_t late = period > 1 ? (lag_at_start + from) % period : 0;
    repeats->log_growth += segment->log_growth;
    repeats->first = repeats->last = (Repeat){0};
    /* Where neighbours part, only a path that is stuck on an orbit repeats, and that shows at once.
     */
    if (segment->log_growth > PARTING_GROWTH && lag_at_start > SEGMENT_STEPS) {
        return;
    }
    Compared lead = count ? compared[0] : (Compared){0};
    const double *leads = lane_row(segment->lane, 0, ROW_STATE + lead.variable);
    ptrdiff_t stride = lane_row_stride(segment->lane);
    double bound = repeats->nearest / MUCH_CLOSER;
    for (int64_t row = from + period - late; row <= segment->last; row += period) {
        if (fabs(leads[row * stride] - lead.centre) * lead.weight >= bound) {
            continue;
        }
        double distance = 0;
        for (const Compared *own = compared; own < compared + count; own++) {
            double held = segment_held(segment, (int)row, own->variable);
            distance = larger(fabs(held - own->centre) * own->weight, distance);
        }
        if (distance < bound) {
            /* Below rounding, a nearer generation is no better. */
            repeats->nearest = distance < CLOSED_ORBIT ? 0 : distance;
            bound = repeats->nearest / MUCH_CLOSER;
            repeats->last =
                (Repeat){(int)smaller((double)(lag_at_start + row), INT32_MAX), distance};
            repeats->first = repeats->first.lag ? repeats->first : repeats->last;
            double creep =
                repeats->last.lag <= CREEPING_LAG ? distance / repeats->last.lag : INFINITY;
            repeats->recent_creep = smaller(repeats->recent_creep, creep);
            repeats->least_creep = smaller(repeats->least_creep, repeats->recent_creep);
        }
    }
}

bool repeats_swing(const Repeats *repeats, const Segment *segment) {
    for (int variable = 0; !isnan(repeats->anchor_time) && variable < segment->dynamics->count;
         variable++) {
        const Anchored *own = &repeats->variables[variable];
        double end = segment_end_value(segment, variable);
        if (own->recent_high > larger(own->value, end) ||
            own->recent_low < smaller(own->value, end)) {
            return true;
        }
    }
    return false;
}
