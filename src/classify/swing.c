#include "classify/swing.h"

#include "classify/instance.h"

/* A turn must stand out from the error of a step by this factor. */
static const double prominence = 100;

static double wiggle_size(const Instance *instance, const Burst *burst, int variable) {
    double size = *lane_at(burst->lane, burst->lane.layout->floor + variable);
    if (!burst->holds_point || !instance_is_population(instance, variable)) {
        size += fabs(lane_value(burst->lane, BURST_STEPS, variable));
    }
    return prominence * smaller(instance->course.tolerance, 1e-5) * size;
}

static void record_turn(Instance *instance, const Burst *burst, int variable) {
    Swing *swing = &instance->section.swings[variable];
    swing->turns[1] = swing->turns[0];
    swing->turns[0] = burst_coordinate(burst, instance, variable, swing->extreme);
    swing->turn_count++;
    swing->direction = -swing->direction;
    lap_include(&instance->section.current, variable, swing->turns[0]);
}

/* The value at a turn within the step that leads to `row`, or at its end if there is none. */
static double turning_value(const Burst *burst, int row, int variable) {
    double before = lane_rate(burst->lane, row - 1, variable);
    double after = lane_rate(burst->lane, row, variable);
    if ((before < 0) == (after < 0)) {
        return lane_value(burst->lane, row, variable);
    }
    return cubic_at(burst_cubic(burst, row, variable), before / (before - after));
}

void swing_follow(Instance *instance, const Burst *burst, int variable, int from, int to) {
    Swing *swing = &instance->section.swings[variable];
    Lane lane = burst->lane;
    if (isnan(swing->extreme)) {
        swing->extreme = lane_value(lane, from, variable);
        swing->direction = lane_rate(lane, from, variable) < 0 ? -1 : 1;
    }
    /* Between changes in the rate's sign the variable goes one way, so only those rows matter. */
    if (from == to) {
        return;
    }
    uint64_t last = UINT64_C(1) << to;
    uint64_t rows = (lane_turns(lane, variable) & (last - 1)) >> from >> 1 << from << 1 | last;
    double wiggle = wiggle_size(instance, burst, variable);
    for (; rows; rows &= rows - 1) {
        int row = __builtin_ctzll(rows);
        for (int side = 0; side < 2; side++) {
            double value =
                side ? lane_value(lane, row, variable) : turning_value(burst, row, variable);
            double gain = swing->direction * (value - swing->extreme);
            if (gain < -wiggle) {
                record_turn(instance, burst, variable);
            }
            swing->extreme = gain > 0 || gain < -wiggle ? value : swing->extreme;
        }
    }
}
