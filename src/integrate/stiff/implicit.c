#include "integrate/stiff/implicit.h"

#include "base/memory.h"
#include "integrate/stiff/bdf.h"
#include "invariant/spectrum.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>

struct Implicit {
    const Dynamics *dynamics;
    gsl_odeiv2_system system; /* the point, and the tangent only if it is wanted */
    gsl_odeiv2_driver *stepper;
    StiffAccuracy accuracy;
    double *state;
    double *padded;
    double *rates;
    double *floor;
    bool *is_logarithm;
    double tangent_factor; /* the lane's tangent over the stepper's, which cannot be rescaled */
    Arena arena;
};

Implicit *implicit_create(int variable_count) {
    Implicit *implicit = memory_allocate(1, sizeof *implicit);
    double **lists[] = {&implicit->state, &implicit->padded, &implicit->rates, &implicit->floor};
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++) {
        *lists[list] = arena_allocate(&implicit->arena, 2 * (size_t)variable_count, sizeof(double));
    }
    implicit->is_logarithm =
        arena_allocate(&implicit->arena, 2 * (size_t)variable_count, sizeof(bool));
    return implicit;
}

void implicit_destroy(Implicit *implicit) {
    if (implicit) {
        stiff_destroy(implicit->stepper);
        arena_release(&implicit->arena);
        free(implicit);
    }
}

static int give_rates(double time, const double *state, double *rates, void *context) {
    Implicit *implicit = context;
    size_t size = implicit->system.dimension * sizeof(double);
    memcpy(implicit->padded, state, size);
    dynamics_call(implicit->dynamics, ROUTINE_POINT_TANGENT, time, implicit->padded,
                  implicit->rates);
    memmove(rates, implicit->rates, size);
    for (size_t index = 0; index < implicit->system.dimension; index++) {
        if (!isfinite(rates[index])) {
            return GSL_FAILURE;
        }
    }
    return GSL_SUCCESS;
}

/* Adds a multiple of the Jacobian at a point to the block whose corner is `block`. */
static void add_jacobian(const Implicit *implicit, double time, const double *point, double factor,
                         double *block) {
    const Dynamics *dynamics = implicit->dynamics;
    int count = dynamics->count;
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    const double *jacobian = dynamics_jacobian(dynamics, time, point, rates);
    for (int row = 0; row < count; row++) {
        for (int column = 0; column < count; column++) {
            double cell = jacobian[row * count + column];
            if (dynamics_has(dynamics, row) && dynamics_has(dynamics, column) && isfinite(cell)) {
                block[row * implicit->system.dimension + column] += factor * cell;
            }
        }
    }
}

/* The tangent's rates have the point's Jacobian, and depend on the point as that Jacobian changes
 * along the tangent. BDF does not use ∂f/∂t. */
static int give_jacobian(double time, const double *state, double *matrix, double *by_time,
                         void *context) {
    const Implicit *implicit = context;
    const Dynamics *dynamics = implicit->dynamics;
    size_t count = dynamics->count;
    size_t dimension = implicit->system.dimension;
    memset(matrix, 0, dimension * dimension * sizeof(double));
    memset(by_time, 0, dimension * sizeof(double));
    add_jacobian(implicit, time, state, 1, matrix);
    if (dimension == count) {
        return GSL_SUCCESS;
    }
    double *lower = matrix + count * dimension;
    SCRATCH(ahead, count);
    double length = 1e-300;
    for (int variable = 0; variable < dynamics->count; variable++) {
        length = larger(length, fabs(state[count + variable]) / dynamics_scale(dynamics, variable));
    }
    for (size_t variable = 0; variable < count; variable++) {
        ahead[variable] = state[variable] + 1e-7 * (state[count + variable] / length);
    }
    add_jacobian(implicit, time, state, 1, lower + count);
    add_jacobian(implicit, time, ahead, 1e7 * length, lower);
    add_jacobian(implicit, time, state, -1e7 * length, lower);
    return GSL_SUCCESS;
}

void implicit_begin(Implicit *implicit, const Integrator *integrator) {
    const Dynamics *dynamics = &integrator->dynamics;
    size_t count = dynamics->count;
    stiff_destroy(implicit->stepper);
    implicit->stepper = NULL;
    implicit->dynamics = dynamics;
    implicit->system = (gsl_odeiv2_system){
        give_rates, give_jacobian, integrator->position.has_tangent ? 2 * count : count, implicit};
    memset(implicit->padded, 0, 2 * count * sizeof(double));
    memcpy(implicit->is_logarithm, dynamics->routines->is_population, count * sizeof(bool));
}

static void take_from_lane(Implicit *implicit, Lane lane) {
    int count = implicit->dynamics->count;
    int dimension = (int)implicit->system.dimension;
    double in_lane = 0;
    double in_stepper = 0;
    for (int index = count; index < dimension; index++) {
        in_lane += fabs(*lane_at(lane, LANE_STATE + index));
        in_stepper += fabs(implicit->state[index]);
    }
    implicit->tangent_factor = in_lane > 0 ? in_lane / in_stepper : 1;
    if (!implicit->stepper || !(fabs(log(implicit->tangent_factor)) < 200)) {
        stiff_destroy(implicit->stepper);
        implicit->stepper = stiff_create(&implicit->system, &implicit->accuracy);
        implicit->tangent_factor = 1;
        for (int index = 0; index < dimension; index++) {
            implicit->state[index] = *lane_at(lane, LANE_STATE + index);
        }
    }
    for (int index = 0; index < dimension; index++) {
        implicit->floor[index] = *lane_at(lane, lane.layout->floor + index) /
                                 (index < count ? 1 : implicit->tangent_factor);
    }
    /* BDF's estimate is of its true error, where RK4's is of a lower order's. */
    implicit->accuracy = (StiffAccuracy){*lane_at(lane, LANE_TOLERANCE) / 10, implicit->floor,
                                         implicit->is_logarithm};
}

/* Long implicit steps would hold the path on a branch that has become unstable. */
static double stable_ceiling(const Implicit *implicit, double time) {
    const Dynamics *dynamics = implicit->dynamics;
    SCRATCH_OF(Eigenvalue, eigenvalues, dynamics->count);
    int size = spectrum_at(dynamics, time, implicit->state, eigenvalues);
    if (!size || eigenvalues[0].real <= -1e-12 * eigenvalues[size - 1].real) {
        return INFINITY;
    }
    return 0.5 / hypot(eigenvalues[0].real, eigenvalues[0].imaginary);
}

static void write_row(Implicit *implicit, Lane lane, int row, double time, double step) {
    int count = implicit->dynamics->count;
    give_rates(time, implicit->state, implicit->rates, implicit);
    *lane_row(lane, row, ROW_TIME) = time;
    *lane_row(lane, row, ROW_STEP) = step;
    for (int index = 0; index < 2 * count; index++) {
        double factor = index < count ? 1 : implicit->tangent_factor;
        *lane_row(lane, row, ROW_STATE + index) = factor * implicit->padded[index];
        *lane_row(lane, row, ROW_STATE + 2 * count + index) = factor * implicit->rates[index];
    }
}

/* A stiff rate magnifies the state's tiny error, which would bend the cubics between rows. Where
 * a rate disagrees with the rows around it, the parabola through those rows gives the slope. */
static void mend_rates(Lane lane, int rows) {
    int dimension = lane.layout->dimension;
    for (int row = 0; rows >= 2 && row <= SEGMENT_STEPS; row++) {
        int own = row < rows ? row : rows;
        int middle = own == 0 ? 1 : (own == rows ? rows - 1 : own);
        double early = *lane_row(lane, middle, ROW_STEP);
        double late = *lane_row(lane, middle + 1, ROW_STEP);
        double offset = own < middle ? -early : (own > middle ? early + 2 * late : early);
        for (int index = 0; index < dimension; index++) {
            double value = lane_value(lane, middle, index);
            double before = (value - lane_value(lane, middle - 1, index)) / early;
            double after = (lane_value(lane, middle + 1, index) - value) / late;
            double slope = before + (after - before) * offset / (early + late);
            if (fabs(lane_rate(lane, row, index) - slope) > 0.02 * (fabs(before) + fabs(after))) {
                *lane_row(lane, row, ROW_STATE + dimension + index) = slope;
            }
        }
    }
}

void implicit_advance(Implicit *implicit, Lane lane) {
    take_from_lane(implicit, lane);
    double time = *lane_at(lane, LANE_TIME);
    double stop = smaller(*lane_at(lane, LANE_STOP), 1e300);
    double ceiling = smaller(stable_ceiling(implicit, time), *lane_at(lane, LANE_CEILING));
    double *step = lane_at(lane, LANE_STEP);
    int taken = 0;
    write_row(implicit, lane, 0, time, 0);
    for (int row = 1; row <= SEGMENT_STEPS; row++) {
        double before = time;
        if (taken == row - 1 && taken < *lane_at(lane, LANE_ALLOWANCE) && time < stop) {
            *step = smaller(*step, ceiling);
            taken += stiff_step(implicit->stepper, &time, stop, step, implicit->state);
        }
        write_row(implicit, lane, row, time, time - before);
    }
    mend_rates(lane, taken);
}
