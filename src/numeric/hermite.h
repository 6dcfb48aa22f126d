/* The Hermite cubic over one step, from its ends and the slopes there. `share` runs from 0 to 1. */
#ifndef ECOSWEEP_NUMERIC_HERMITE_H
#define ECOSWEEP_NUMERIC_HERMITE_H

#include "base/compare.h"

#include <math.h>

typedef struct {
    double start;
    double change;
    double early; /* by how much the tangent at each end outruns, or lags, the chord */
    double late;
} Cubic;

/* The slopes are by the share: rates times the step. */
static inline Cubic cubic_of(double start, double change, double first_slope, double last_slope) {
    return (Cubic){start, change, first_slope - change, change - last_slope};
}

static inline double cubic_at(Cubic cubic, double share) {
    double bulge = (1 - share) * (cubic.early + share * (cubic.late - cubic.early));
    return cubic.start + share * (cubic.change + bulge);
}

static inline double cubic_slope(Cubic cubic, double share) {
    return cubic.change + cubic.early * (1 - 2 * share) +
           (cubic.late - cubic.early) * share * (2 - 3 * share);
}

/* Where it passes a level that lies between its ends, by Newton's method. It ends with the step
 * after a miss of `allowed`, as a share, which leaves one of about the square. */
static inline double cubic_share_within(Cubic cubic, double level, double allowed) {
    double share = (level - cubic.start) / cubic.change;
    for (int iteration = 0; iteration < 6; iteration++) {
        double miss = cubic_at(cubic, share) - level;
        share = smaller(larger(share - miss / cubic_slope(cubic, share), 0), 1);
        if (fabs(miss) <= allowed * fabs(cubic.change)) {
            break;
        }
    }
    return share;
}

static inline double cubic_share_at(Cubic cubic, double level) {
    return cubic_share_within(cubic, level, 1e-6);
}

#endif
