#include "classify/burst.h"

#include "classify/instance.h"

double burst_coordinate(const Burst *burst, const Instance *instance, int variable, double held) {
    return burst->holds_point ? held : instance_coordinate(instance, variable, held);
}

double burst_value(const Burst *burst, const Instance *instance, int variable, double held) {
    return burst->holds_point ? instance_value(instance, variable, held) : held;
}

double burst_integral(const Burst *burst, const Instance *instance, int row, int variable) {
    bool is_size = burst->holds_point && instance_is_population(instance, variable);
    return lane_integral(burst->lane, row, variable) * (is_size ? instance->signs[variable] : 1);
}

void burst_point(const Burst *burst, const Instance *instance, int row, double *point) {
    for (int variable = 0; variable < instance->count; variable++) {
        point[variable] =
            burst_coordinate(burst, instance, variable, lane_value(burst->lane, row, variable));
    }
}
