#include "trace/trajectory.h"

#include "base/memory.h"
#include "integrate/rescaling.h"
#include "thresholds/stepping.h"
#include "thresholds/unbounded.h"
#include "trace/stepping/controller.h"

#include <stdlib.h>

struct Trajectory {
    TrajectorySettings settings;
    System *system;
    Kernel *kernel;
    Controller controller;
    Path *path;
    double *defect;
};

Trajectory *trajectory_create(TrajectorySettings settings, Error *error) {
    Trajectory *trajectory = memory_allocate(1, sizeof *trajectory);
    const Scheme *scheme = settings.scheme;
    trajectory->settings = settings;
    trajectory->defect = memory_allocate(settings.model->variable_count, sizeof(double));
    trajectory->system = system_create(settings.model, settings.parameters);
    trajectory->kernel = kernel_create(
        trajectory->system, &(SolverSettings){.method = SOLVER_RK4, .step = settings.solver.step});
    trajectory->controller = (Controller){
        scheme,
        scheme && scheme->create ? scheme->create(trajectory->system, settings.terms) : NULL,
        settings.solver.step};
    OwnStepper stepper = {scheme ? controller_advance : NULL, &trajectory->controller};
    trajectory->path = path_create(trajectory->kernel, 0, stepper);
    if (path_begin(trajectory->path, &settings.solver, settings.parameters, settings.initial)) {
        return trajectory;
    }
    const Integrator *start = path_lane(trajectory->path, 0);
    int last = start->dynamics.count - 1;
    int i = 0;
    dynamics_rates(&start->dynamics, 0, start->position.point, trajectory->defect);
    while (i < last && (isfinite(trajectory->defect[i]) ||
                        (dynamics_is_population(&start->dynamics, i) && !settings.initial[i]))) {
        i++;
    }
    error_set(error, STATUS_FAILED,
              "the equation of %s has no value at the start; look for a division by zero, or a log "
              "or root of a number that is not positive",
              settings.model->variable_names[i]);
    trajectory_destroy(trajectory);
    return NULL;
}

void trajectory_destroy(Trajectory *trajectory) {
    if (trajectory) {
        if (trajectory->controller.work) {
            trajectory->controller.scheme->destroy(trajectory->controller.work);
        }
        path_destroy(trajectory->path);
        kernel_destroy(trajectory->kernel);
        system_destroy(trajectory->system);
        free(trajectory->defect);
        free(trajectory);
    }
}

/* The engine's own steppers leave a cubic through each step. Its defect is zero at both ends by
 * construction, and is taken halfway. */
static void cubic_defect(const Segment *segment, int row, double *defect) {
    int count = segment->dynamics->count;
    SCRATCH(start, count);
    SCRATCH(change, count);
    SCRATCH(slopes, count);
    Step step = {segment->dynamics, true, segment_time(segment, row - 1), start,
                 segment_step(segment, row)};
    for (int i = 0; i < count; i++) {
        Cubic cubic = segment_point_cubic(segment, row, i);
        start[i] = cubic.start;
        change[i] = cubic_at(cubic, 0.5) - cubic.start;
        slopes[i] = cubic_slope(cubic, 0.5) / step.length;
    }
    step_rates(&step, step.time + step.length / 2, change, defect);
    for (int i = 0; i < count; i++) {
        defect[i] = slopes[i] - defect[i];
    }
}

static int step_before(const Segment *segment, int row) {
    do {
        row--;
    } while (row > 0 && segment_step(segment, row) == 0);
    return row;
}

static void note_defect(void *context, const Segment *segment) {
    Trajectory *trajectory = context;
    const Controller *controller = &trajectory->controller;
    const Dynamics *dynamics = segment->dynamics;
    int row = step_before(segment, segment->last + 1);
    bool by_cubic = !controller->scheme || segment->implicit;
    if (row == 0 || dynamics->routines->is_map) {
        return;
    }
    if (by_cubic) {
        /* What is left before a stop can be a sliver, which would show only rounding. */
        int earlier = step_before(segment, row);
        bool is_sliver = earlier > 0 && segment_step(segment, earlier) > segment_step(segment, row);
        cubic_defect(segment, is_sliver ? earlier : row, trajectory->defect);
    } else {
        SCRATCH(start, dynamics->count);
        for (int i = 0; i < dynamics->count; i++) {
            start[i] = segment_held(segment, row - 1, i);
        }
        Step step = {dynamics, segment->holds_point, segment_time(segment, row - 1), start,
                     segment_step(segment, row)};
        scheme_defect(controller->scheme, controller->work, step, trajectory->defect);
    }
    for (int i = 0; i < dynamics->count; i++) {
        bool is_relative =
            dynamics_is_population(dynamics, i) && (by_cubic || segment->holds_point);
        trajectory->defect[i] *= is_relative ? segment_end_value(segment, i) : 1;
    }
}

static bool explain_fixed_step(const Trajectory *trajectory, Error *error) {
    const Integrator *end = path_lane(trajectory->path, 0);
    int largest = 0;
    for (int i = 1; i < end->dynamics.count; i++) {
        bool exceeds = fabs(integrator_value(end, i)) > fabs(integrator_value(end, largest));
        largest = exceeds ? i : largest;
    }
    return error_set(error, STATUS_FAILED,
                     "%s overflows or loses its value in the step from t = %.6g: the step of %g is "
                     "too large, or the solution blows up; lower --step, or leave it out for step "
                     "control",
                     trajectory->settings.model->variable_names[largest], end->position.time,
                     trajectory->settings.solver.step);
}

static bool explain_standstill(const Trajectory *trajectory, Error *error) {
    const Integrator *end = path_lane(trajectory->path, 0);
    const Dynamics *dynamics = &end->dynamics;
    double time = end->position.time;
    SCRATCH(rates, dynamics->count);
    dynamics_rates(dynamics, time, end->position.point, rates);
    for (int i = 0; i < dynamics->count; i++) {
        const char *name = trajectory->settings.model->variable_names[i];
        double value = integrator_value(end, i);
        double growth = dynamics_is_population(dynamics, i) ? rates[i] : rates[i] / value;
        if (value != 0 && 2 * fabs(value) >= dynamics->peak[i] && growth * time > 1 / SLOW_TIME) {
            return error_set(error, STATUS_FAILED, "%s blows up at t = %.6g; lower --end", name,
                             time);
        }
        if (fabs(value) > VAST_SIZE) {
            return error_set(error, STATUS_FAILED,
                             "%s has grown to %.2g by t = %.6g, and the equations overflow; "
                             "lower --end",
                             name, smaller(fabs(value), DBL_MAX), time);
        }
    }
    return error_set(error, STATUS_FAILED,
                     "the path cannot be followed past t = %.6g, where the equations jump, lose "
                     "their value or have no series; look for a division by zero, or a log or "
                     "root of a number that reaches zero",
                     time);
}

bool trajectory_advance(Trajectory *trajectory, double time, Error *error) {
    PathViewer viewer = {trajectory->settings.needs_defect ? note_defect : NULL, trajectory};
    PathEnd end = path_advance(trajectory->path, time, viewer);
    const Position *position = &path_lane(trajectory->path, 0)->position;
    if (end == PATH_OUT_OF_STEPS) {
        return error_set(error, STATUS_FAILED,
                         "the steps of solver.max_steps were spent by t = %.6g, where a step is "
                         "%.2g; raise that limit or lower --end",
                         position->time, position->step);
    }
    return end == PATH_ARRIVED ||
           (trajectory->settings.solver.step > 0 ? explain_fixed_step(trajectory, error)
                                                 : explain_standstill(trajectory, error));
}

Path *trajectory_path(const Trajectory *trajectory) {
    return trajectory->path;
}

void trajectory_read(const Trajectory *trajectory, double *values, double *logarithms) {
    const Integrator *integrator = path_lane(trajectory->path, 0);
    const JumpState *jumps = &integrator->jumps;
    bool is_open = jumps->open_time == integrator->position.time;
    for (int i = 0; i < integrator->dynamics.count; i++) {
        values[i] = rescaling_true_value(integrator, i);
        logarithms[i] = dynamics_has_population(&integrator->dynamics, i) && !integrator->has_state
                            ? integrator->position.point[i]
                            : log(fabs(integrator_value(integrator, i))) -
                                  integrator->stepping.scale_exponents[i] * log(VAST_SIZE);
        if (is_open && integrator->stepping.scale_exponents[i] == 0 &&
            jumps->open_values[i] != jumps->last.state[i]) {
            values[i] = jumps->open_values[i];
            logarithms[i] = log(fabs(values[i]));
        }
    }
}

const double *trajectory_defect(const Trajectory *trajectory) {
    return trajectory->defect;
}
