#include "dynamics/reduction.h"

#include "thresholds/common.h"

#include <math.h>

size_t reduction_room(const Dynamics *dynamics) {
    return dynamics->laws.count * ((dynamics->count + 1) * sizeof(double) + sizeof(double));
}

Reduction reduction_within(void *room, const Dynamics *dynamics) {
    double *rows = room;
    return (Reduction){dynamics, 0,
                       (int *)(rows + (size_t)dynamics->laws.count * (dynamics->count + 1)), rows,
                       true};
}

static double *row_of(const Reduction *reduction, int law) {
    return reduction->rows + (size_t)law * (reduction->dynamics->count + 1);
}

static int largest_part(const double *row, const double *sizes, int count) {
    int best = -1;
    for (int variable = 0; variable < count; variable++) {
        double part = fabs(row[variable]) * sizes[variable];
        best = part > (best < 0 ? 0 : fabs(row[best]) * sizes[best]) ? variable : best;
    }
    return best;
}

/* Gauss–Jordan elimination, a law at a time. */
void reduction_choose(Reduction *reduction, const double *point, const bool *barred, int kept) {
    const Dynamics *dynamics = reduction->dynamics;
    int count = dynamics->count;
    reduction->count = 0;
    reduction->is_consistent = true;
    if (!dynamics->laws.count) {
        return;
    }
    SCRATCH(sizes, count);
    for (int variable = 0; variable < count; variable++) {
        bool may_depend =
            dynamics_has(dynamics, variable) && variable != kept && !(barred && barred[variable]);
        sizes[variable] =
            may_depend
                ? larger(fabs(dynamics_value(dynamics, variable, point[variable])), SMALLEST_NUMBER)
                : 0;
    }
    for (int law = 0; law < dynamics->laws.count; law++) {
        double *row = dynamics_copy(dynamics, row_of(reduction, reduction->count),
                                    dynamics->laws.weights + (size_t)law * count);
        row[count] = dynamics->laws.totals[law];
        for (int earlier = 0; earlier < reduction->count; earlier++) {
            conservation_subtract(row, row_of(reduction, earlier),
                                  row[reduction->dependents[earlier]], count + 1);
        }
        int dependent = largest_part(row, sizes, count);
        if (dependent < 0) {
            reduction->is_consistent &= row[count] == 0;
            continue;
        }
        double weight = row[dependent];
        for (int place = 0; place <= count; place++) {
            row[place] /= weight;
        }
        for (int earlier = 0; earlier < reduction->count; earlier++) {
            conservation_subtract(row_of(reduction, earlier), row,
                                  row_of(reduction, earlier)[dependent], count + 1);
        }
        reduction->dependents[reduction->count++] = dependent;
    }
}

bool reduction_complete(const Reduction *reduction, double *point) {
    const Dynamics *dynamics = reduction->dynamics;
    for (int law = 0; law < reduction->count; law++) {
        const double *row = row_of(reduction, law);
        int dependent = reduction->dependents[law];
        double value = row[dynamics->count];
        for (int variable = 0; variable < dynamics->count; variable++) {
            if (row[variable] != 0 && variable != dependent) {
                value -= row[variable] * dynamics_value(dynamics, variable, point[variable]);
            }
        }
        if (dynamics_is_population(dynamics, dependent) &&
            !(value * dynamics->signs[dependent] > 0)) {
            return false;
        }
        point[dependent] = dynamics_coordinate(dynamics, dependent, value);
    }
    return true;
}

static double value_slope(const Dynamics *dynamics, const double *point, int variable) {
    return dynamics_is_population(dynamics, variable)
               ? dynamics_value(dynamics, variable, point[variable])
               : 1;
}

double reduction_slope(const Reduction *reduction, int law, const double *point, int variable) {
    double weight = row_of(reduction, law)[variable];
    return weight == 0 ? 0
                       : -weight * value_slope(reduction->dynamics, point, variable) /
                             value_slope(reduction->dynamics, point, reduction->dependents[law]);
}
