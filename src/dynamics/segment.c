#include "dynamics/segment.h"

#include <math.h>

Cubic segment_point_cubic(const Segment *segment, int row, int variable) {
    if (segment->holds_point || !dynamics_is_population(segment->dynamics, variable)) {
        return segment_cubic(segment, row, variable);
    }
    double before = segment_held(segment, row - 1, variable);
    double after = segment_held(segment, row, variable);
    double start = dynamics_coordinate(segment->dynamics, variable, before);
    if (before == 0) {
        return (Cubic){.start = start};
    }
    double step = segment_step(segment, row);
    return cubic_of(start, log(after / before),
                    step * segment_rate(segment, row - 1, variable) / before,
                    step * segment_rate(segment, row, variable) / after);
}

double *segment_point(const Segment *segment, int row, double *point) {
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        point[variable] =
            segment_coordinate(segment, variable, segment_held(segment, row, variable));
    }
    return point;
}

double *segment_next_point(const Segment *segment, double *point) {
    return segment->jump ? dynamics_copy(segment->dynamics, point, segment->jump->point)
                         : segment_point(segment, segment->last, point);
}

double segment_tangent_squared(const Segment *segment, int row, const double *scale) {
    int count = segment->dynamics->count;
    double squares = 0;
    for (int variable = 0; variable < count; variable++) {
        double part = segment_held(segment, row, count + variable) / scale[variable];
        squares += part * part;
    }
    return squares;
}
