#include "integrate/readout.h"

#include "integrate/path.h"
#include "model/logarithmic.h"
#include "thresholds/common.h"
#include "thresholds/jumps.h"

static int observable_count(const Dynamics *dynamics) {
    return dynamics->routines->programs[ROUTINE_OBSERVABLES]->output_count;
}

void readout_allocate(Readout *readout, const Dynamics *dynamics, Result *result, Arena *arena) {
    int count = observable_count(dynamics);
    *readout = (Readout){.result = result,
                         .totals = arena_numbers(arena, dynamics->count),
                         .gains = arena_numbers(arena, dynamics->count),
                         .integrals = arena_numbers(arena, count)};
    result->observed_mean = count ? arena_numbers(arena, count) : NULL;
    result->observed_minimum = count ? arena_numbers(arena, count) : NULL;
    result->observed_maximum = count ? arena_numbers(arena, count) : NULL;
}

static bool is_at_rest(const Result *result) {
    return result->outcome == OUTCOME_EXTINCT || result->outcome == OUTCOME_EQUILIBRIUM;
}

static void forget_observables(const Readout *readout, const Dynamics *dynamics) {
    const Result *result = readout->result;
    for (int observable = 0; observable < observable_count(dynamics); observable++) {
        result->observed_mean[observable] = result->observed_minimum[observable] =
            result->observed_maximum[observable] = NAN;
    }
}

static Stage open_window(Readout *readout, Integrator *integrator) {
    const Result *result = readout->result;
    for (int observable = 0; observable < observable_count(&integrator->dynamics); observable++) {
        readout->integrals[observable] = 0;
        result->observed_minimum[observable] = result->observed_maximum[observable] = NAN;
    }
    readout->windows++;
    integrator->stop = integrator->position.time + readout->window;
    return stage_choose(integrator);
}

static Stage begin_reading(Readout *readout, Integrator *integrator, Reading reading) {
    readout->reading = reading;
    readout->windows = 0;
    readout->window =
        integrator->dynamics.routines->is_map ? ceil(readout->window) : readout->window;
    integrator->spent = integrator->fixed.planned = 0;
    integrator->position.has_tangent = false;
    integrator->tangent_scale = NULL;
    integrator->step_ceiling = INFINITY;
    return open_window(readout, integrator);
}

static void limit_state(const Readout *readout, const Dynamics *dynamics, double *state) {
    for (int variable = 0; variable < dynamics->count; variable++) {
        state[variable] =
            (dynamics->routines->is_total[variable] ? readout->result->state
                                                    : readout->result->mean)[variable];
    }
}

static void go_to_attractor(const Readout *readout, Integrator *integrator) {
    const Dynamics *dynamics = &integrator->dynamics;
    bool has_point = !isnan(readout->orbit_time);
    SCRATCH(point, dynamics->count);
    dynamics_copy(dynamics, point, has_point ? readout->orbit_point : integrator->position.point);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics->routines->is_total[variable]) {
            continue;
        }
        if (is_at_rest(readout->result) || !readout->result->survives[variable]) {
            point[variable] =
                dynamics_coordinate(dynamics, variable, readout->result->mean[variable]);
        }
        if (dynamics_is_population(dynamics, variable) && !readout->result->survives[variable]) {
            integrator_remove(integrator, variable, NAN);
        }
    }
    integrator_place(integrator, has_point ? readout->orbit_time : integrator->position.time, point,
                     NULL);
}

static Stage begin_observables(Readout *readout, Integrator *integrator) {
    const Dynamics *dynamics = &integrator->dynamics;
    const Result *result = readout->result;
    int count = observable_count(dynamics);
    readout->reading = READING_NOTHING;
    if (count && is_at_rest(result) && dynamics->forcing.kind == FORCING_NONE) {
        SCRATCH(state, dynamics->count);
        limit_state(readout, dynamics, state);
        dynamics_call(dynamics, ROUTINE_OBSERVABLES, integrator->position.time, state,
                      result->observed_mean);
        memcpy(result->observed_minimum, result->observed_mean, count * sizeof(double));
        memcpy(result->observed_maximum, result->observed_mean, count * sizeof(double));
        return STAGE_DONE;
    }
    if (!count) {
        return STAGE_DONE;
    }
    bool is_seasonal = is_at_rest(result) && dynamics->forcing.kind == FORCING_PERIODIC;
    readout->window = result->outcome == OUTCOME_CYCLE ? result->period
                      : is_seasonal                    ? dynamics->forcing.period
                                                       : result->decision_time * OBSERVED_SHARE;
    go_to_attractor(readout, integrator);
    return begin_reading(readout, integrator, READING_OBSERVABLES);
}

/* One whose rate is not zero at rest has none. Nor has one on a path that moves and loses nothing,
 * unless it has stopped already. */
static bool may_have_limit(const Readout *readout, const Dynamics *dynamics, double time) {
    const Result *result = readout->result;
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    limit_state(readout, dynamics, point);
    bool any_lost = false;
    for (int variable = 0; variable < dynamics->count; variable++) {
        point[variable] = dynamics_coordinate(dynamics, variable, point[variable]);
        any_lost |= dynamics_has(dynamics, variable) && !result->survives[variable];
    }
    if (!is_at_rest(result)) {
        return any_lost;
    }
    dynamics_terms(dynamics, time, point, rates, magnitudes);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double rate = rates[variable] - (dynamics->routines->is_map ? point[variable] : 0);
        if (dynamics->routines->is_total[variable] &&
            !(fabs(rate) > SETTLED_TERM * magnitudes[variable])) {
            return true;
        }
    }
    return false;
}

/* A few e-folds of the slowest decay, in whole periods. */
static double totals_window(const Result *result, const Integrator *integrator) {
    const Dynamics *dynamics = &integrator->dynamics;
    double slowest = result->margin < 0 ? -result->margin : INFINITY;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double rate = result->growth_rate[variable];
        slowest = rate < 0 ? smaller(-rate, slowest) : slowest;
    }
    double window = slowest < INFINITY ? TOTAL_WINDOW / slowest
                                       : larger(result->decision_time, integrator->time_scale);
    double period = result->outcome == OUTCOME_CYCLE ? result->period : dynamics->forcing.period;
    return period > 0 ? period * ceil(window / period) : window;
}

Stage readout_begin(Readout *readout, Integrator *integrator, const double *orbit_point,
                    double orbit_time) {
    const Dynamics *dynamics = &integrator->dynamics;
    const Result *result = readout->result;
    readout->orbit_point = orbit_point;
    readout->orbit_time = orbit_time;
    forget_observables(readout, dynamics);
    if (result->outcome >= OUTCOME_HETEROCLINIC) {
        return STAGE_DONE;
    }
    if (!dynamics->routines->has_totals || integrator->stop < INFINITY ||
        !may_have_limit(readout, dynamics, integrator->position.time)) {
        return begin_observables(readout, integrator);
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        readout->totals[variable] = result->state[variable];
        readout->gains[variable] = INFINITY;
    }
    readout->window = totals_window(result, integrator);
    return begin_reading(readout, integrator, READING_TOTALS);
}

/* Stores the totals that have stopped. True while another gains clearly less than it did. */
static bool review_totals(Readout *readout, const Integrator *integrator) {
    bool any_slows = false;
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        double total = integrator_value(integrator, variable);
        double gain = fabs(total - readout->totals[variable]);
        if (!integrator->dynamics.routines->is_total[variable]) {
            continue;
        }
        if (gain <= SETTLED_TOTAL * fabs(total)) {
            readout->result->state[variable] = total;
        } else {
            any_slows |= gain < SLOWING_TOTAL * readout->gains[variable];
        }
        readout->totals[variable] = total;
        readout->gains[variable] = gain;
    }
    return any_slows;
}

/* Stores the means. True if they may yet change, on a path that is not quite on its cycle. */
static bool review_means(const Readout *readout, const Dynamics *dynamics) {
    const Result *result = readout->result;
    bool changed = false;
    for (int observable = 0; observable < observable_count(dynamics); observable++) {
        double mean = readout->integrals[observable] / readout->window;
        double size =
            larger(result->observed_maximum[observable], -result->observed_minimum[observable]);
        changed |= !(fabs(mean - result->observed_mean[observable]) <= SETTLED_MEAN * size);
        result->observed_mean[observable] = mean;
    }
    return changed && result->outcome == OUTCOME_CYCLE && isnan(readout->orbit_time);
}

static void observe_at(const Segment *segment, int row, double share, double *values) {
    const Dynamics *dynamics = segment->dynamics;
    SCRATCH(state, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        state[variable] =
            share == 1
                ? segment_value(segment, variable, segment_held(segment, row, variable))
                : dynamics_value(dynamics, variable,
                                 cubic_at(segment_point_cubic(segment, row, variable), share));
    }
    double time = segment_time(segment, row) - (1 - share) * segment_step(segment, row);
    dynamics_call(dynamics, ROUTINE_OBSERVABLES, time, state, values);
}

/* Simpson's rule, and the extremum of its parabola. */
static void add_step(const Readout *readout, int observable, double step, const double at[3]) {
    double bend = at[0] - 2 * at[1] + at[2];
    double slope = (at[2] - at[0]) / 2;
    double vertex = fabs(slope) < fabs(bend) ? at[1] - slope * slope / (2 * bend) : at[1];
    double *low = &readout->result->observed_minimum[observable];
    double *high = &readout->result->observed_maximum[observable];
    /* At a kink the parabola would take a quantity that is never negative below zero. */
    vertex = at[0] * at[2] >= 0 && vertex * (at[0] + at[1] + at[2]) < 0 ? at[1] : vertex;
    *low = smaller(*low, smaller(smaller(at[0], at[2]), vertex));
    *high = larger(*high, larger(larger(at[0], at[2]), vertex));
    readout->integrals[observable] += step * (at[1] + bend / 6);
}

static void look(void *context, const Segment *segment) {
    const Readout *readout = context;
    int count = observable_count(segment->dynamics);
    bool is_map = segment->dynamics->routines->is_map;
    SCRATCH(before, count);
    SCRATCH(middle, count);
    SCRATCH(after, count);
    observe_at(segment, 0, 1, after);
    for (int row = 1; row <= segment->last; row++) {
        double step = segment_step(segment, row);
        memcpy(before, after, count * sizeof(double));
        if (step > 0 && !is_map) {
            observe_at(segment, row, 0.5, middle);
        }
        observe_at(segment, row, 1, after);
        for (int observable = 0; step > 0 && observable < count; observable++) {
            const double at[3] = {before[observable], (is_map ? before : middle)[observable],
                                  (is_map ? before : after)[observable]};
            add_step(readout, observable, step, at);
        }
    }
}

Stage readout_review(Readout *readout, Integrator *integrator, Segment *segment) {
    bool reads_totals = readout->reading == READING_TOTALS;
    PathEnd end = PATH_ARRIVED;
    Stage stage =
        path_review(integrator, segment, (PathViewer){reads_totals ? NULL : look, readout}, &end);
    if (stage != STAGE_DONE) {
        return stage;
    }
    if (end == PATH_ARRIVED &&
        (reads_totals ? review_totals(readout, integrator)
                      : review_means(readout, &integrator->dynamics)) &&
        readout->windows < MOST_WINDOWS) {
        return open_window(readout, integrator);
    }
    if (end != PATH_ARRIVED) {
        forget_observables(readout, &integrator->dynamics);
    }
    readout->reading = READING_NOTHING;
    return reads_totals ? begin_observables(readout, integrator) : STAGE_DONE;
}
