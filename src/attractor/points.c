#include "attractor/points.h"

static void add_dimension(Points *points, uint64_t length, bool is_start) {
    points->shape[points->rank] = length;
    points->is_start[points->rank++] = is_start;
    points->has_starts |= is_start;
    *(is_start ? &points->start_count : &points->count) *= length;
}

Points points_of(const Sweep *sweep) {
    Points points = {.count = 1, .start_count = 1};
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        add_dimension(&points, sweep->axes[axis].count, sweep->axes[axis].is_initial);
    }
    if (sweep->sample_size > 0) {
        add_dimension(&points, sweep->sample_size, !sweep->sample_moves_parameters);
    }
    return points;
}

uint64_t points_find(const Points *points, uint64_t instance) {
    uint64_t point = 0;
    uint64_t stride = 1;
    for (int dimension = points->rank - 1; dimension >= 0; dimension--) {
        uint64_t length = points->shape[dimension];
        if (!points->is_start[dimension]) {
            point += instance % length * stride;
            stride *= length;
        }
        instance /= length;
    }
    return point;
}

uint64_t points_instance(const Points *points, uint64_t point, uint64_t start) {
    uint64_t instance = 0;
    uint64_t stride = 1;
    for (int dimension = points->rank - 1; dimension >= 0; dimension--) {
        uint64_t length = points->shape[dimension];
        uint64_t *rest = points->is_start[dimension] ? &start : &point;
        instance += *rest % length * stride;
        *rest /= length;
        stride *= length;
    }
    return instance;
}
