#include "classify/burst.h"

#include "classify/instance.h"

Cubic burst_point_cubic(const Burst *burst, const Instance *instance, int row, int variable) {
    if (burst->holds_point || !instance_is_population(instance, variable)) {
        return burst_cubic(burst, row, variable);
    }
    double before = lane_value(burst->lane, row - 1, variable);
    double after = lane_value(burst->lane, row, variable);
    double start = instance_coordinate(instance, variable, before);
    if (before == 0) {
        return (Cubic){.start = start};
    }
    double change = log(after / before);
    double step = burst_step(burst, row);
    return (Cubic){start, change,
                   step * lane_rate(burst->lane, row - 1, variable) / before - change,
                   change - step * lane_rate(burst->lane, row, variable) / after};
}

void burst_point(const Burst *burst, const Instance *instance, int row, double *point) {
    for (int variable = 0; variable < instance->count; variable++) {
        point[variable] =
            burst_coordinate(burst, instance, variable, lane_value(burst->lane, row, variable));
    }
}
