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

/* The value at a turn within the step that leads to `row`. */
static double turning_value(const Burst *burst, int row, int variable) {
    double before = lane_rate(burst->lane, row - 1, variable);
    double after = lane_rate(burst->lane, row, variable);
    double share = before == after ? 1 : before / (before - after);
    return cubic_at(burst_cubic(burst, row, variable), share);
}

static void meet(Instance *instance, const Burst *burst, int variable, double value) {
    Swing *swing = &instance->section.swings[variable];
    double gain = swing->direction * (value - swing->extreme);
    if (gain >= 0) {
        swing->extreme = value;
    } else if (gain < -wiggle_size(instance, burst, variable)) {
        record_turn(instance, burst, variable);
        swing->extreme = value;
    }
}

void swing_follow(Instance *instance, const Burst *burst, int variable, int from, int to) {
    Swing *swing = &instance->section.swings[variable];
    Lane lane = burst->lane;
    if (isnan(swing->extreme)) {
        swing->extreme = lane_value(lane, from, variable);
        swing->direction = lane_rate(lane, from, variable) < 0 ? -1 : 1;
    }
    /* Between changes in the rate's sign the variable goes one way, so only those rows matter. */
    for (uint64_t rows = lane_turns(lane, variable, from, to); rows; rows &= rows - 1) {
        meet(instance, burst, variable, turning_value(burst, __builtin_ctzll(rows), variable));
    }
    if (from < to) {
        meet(instance, burst, variable, lane_value(lane, to, variable));
    }
}
