#include "integrate/start.h"

#include "integrate/checks/recursive_check.h"
#include "integrate/checks/series_check.h"
#include "integrate/error_floor.h"
#include "integrate/jumps/jump.h"
#include "thresholds/equilibrium.h"
#include "thresholds/stepping.h"

#include <math.h>

/* The fastest rate of change that does not depend on the variables' units; NaN if a rate is. */
static double fastest_rate(const Dynamics *dynamics, const double *point, const double *rates,
                           const double *jacobian) {
    int count = dynamics->count;
    double squared = 0;
    double fastest = 2 * M_PI / dynamics->forcing.shortest_period;
    for (int row = 0; row < count; row++) {
        bool is_population = dynamics_is_population(dynamics, row);
        if (is_population && !dynamics_has(dynamics, row)) {
            continue;
        }
        if (!isfinite(rates[row])) {
            return NAN;
        }
        if (is_population || point[row] != 0) {
            fastest = larger(fastest, fabs(rates[row] / (is_population ? 1 : point[row])));
        }
        for (int column = 0; column < count; column++) {
            double loop = fabs(jacobian[row * count + column] * jacobian[column * count + row]);
            squared = loop < INFINITY ? larger(squared, loop) : squared;
        }
    }
    fastest = larger(fastest, sqrt(squared));
    return fastest > 0 ? fastest : (dynamics->forcing.kind == FORCING_NONE ? 1 : UNKNOWN_RATE);
}

static bool is_nearly_still(const Dynamics *dynamics, const double *rates, double fastest) {
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has(dynamics, variable) &&
            fabs(rates[variable]) / dynamics_scale(dynamics, variable) > NO_OFFSET * fastest) {
            return false;
        }
    }
    return true;
}

static void reset(Integrator *integrator, const SolverSettings *solver, const double *initial) {
    const Dynamics *dynamics = &integrator->dynamics;
    integrator->stepping = (Stepping){solver, solver->tolerance, .row_slack = 1, .series_gap = NAN,
                                      .scale_exponents = integrator->stepping.scale_exponents};
    integrator->position = (Position){.point = integrator->position.point};
    for (int variable = 0; variable < dynamics->count; variable++) {
        integrator->state[variable] = initial[variable];
        integrator->position.point[variable] =
            dynamics_coordinate(dynamics, variable, initial[variable]);
        integrator->position.point[dynamics->count + variable] = 0;
        integrator->stepping.scale_exponents[variable] = 0;
        integrator->fading[variable] = FADING_UNKNOWN;
        dynamics->peak[variable] *= !dynamics->routines->is_total[variable];
    }
    integrator->has_state = true;
    integrator->stepping.was_stiff =
        solver->method == SOLVER_STIFF && solver->step == 0 && !dynamics->routines->is_map;
    integrator->mode = integrator->stepping.was_stiff ? MODE_IMPLICIT : MODE_EXPLICIT;
    integrator->watch = WATCH_NOT_YET;
    integrator->stop = solver->end_time > 0 ? solver->end_time : INFINITY;
    integrator->step_ceiling = INFINITY;
    integrator->spent = integrator->slow_segments = 0;
    integrator->checks = (CheckSchedule){0};
    integrator->series = (SeriesRecord){.ceiling = INFINITY, .residual = NAN};
    integrator->recursive = (RecursiveRecord){NAN, NAN};
    integrator->stiffness = (StiffnessVotes){0};
    integrator->fixed = (FixedSteps){0};
    /* Steps that are cut short by jumps cannot be counted ahead. */
    if (solver->step > 0 && solver->end_time > 0 && !dynamics->routines->jumps) {
        /* An end time that is a whole number of steps, but for rounding, takes no more. */
        integrator->fixed.planned =
            (int64_t)smaller(larger(ceil(solver->end_time / solver->step - 1e-6), 1), 9e18);
    }
}

Start start_path(Integrator *integrator, const SolverSettings *solver, const double *parameters,
                 const double *initial) {
    Dynamics *dynamics = &integrator->dynamics;
    const double *point = integrator->position.point;
    dynamics_begin(dynamics, parameters, initial);
    reset(integrator, solver, initial);
    JumpEnd end = jump_at_start(integrator);
    if (end > JUMP_MADE) {
        return end == JUMP_PILES_UP ? START_PILES_UP : START_NOT_FINITE;
    }
    integrator_restart(integrator);
    if (dynamics->routines->is_map) {
        integrator->position.step = integrator->first_step = 1;
        return START_MOVING;
    }
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    double rate =
        fastest_rate(dynamics, point, rates, dynamics_jacobian(dynamics, 0, point, rates));
    if (isnan(rate)) {
        return START_NOT_FINITE;
    }
    integrator->time_scale = 1 / rate;
    /* The error estimate is about (step·rate)⁴/24. */
    integrator->position.step = integrator->first_step =
        solver->step > 0 ? solver->step : 1.5 * sqrt(sqrt(solver->tolerance)) / rate;
    error_floor_begin(integrator);
    recursive_check(integrator);
    if (integrator->recursive.horizon > integrator->jumps.next_time) {
        integrator->recursive.horizon = integrator->jumps.next_time;
    }
    if (solver->step > 0) {
        series_check_ahead(integrator, 0, integrator->state);
    }
    return solver->end_time == 0 && dynamics->forcing.kind == FORCING_NONE &&
                   is_nearly_still(dynamics, rates, rate)
               ? START_STILL
               : START_MOVING;
}
