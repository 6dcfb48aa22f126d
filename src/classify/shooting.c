#include "classify/shooting.h"

#include "classify/instance.h"
#include "classify/orbit.h"

#include <string.h>

enum {
    ITERATION_LIMIT = 6,
    FIRST_LOOSE_LAP = 12,
};

/* Weighted distances at which returns count as repeating. */
static const double close_return = 2e-3;
static const double loose_return = 0.03;
static const double same_point = 1e-4;

/* A multiplier this near to 1 needs the tightest tolerance, and this near is neutral. */
static const double doubtful_margin = 1e-3;
static const double neutral_margin = 1e-5;

void shooting_allocate(Shooting *shooting, int count, Arena *arena) {
    shooting->free = arena_allocate(arena, count, sizeof(int));
    shooting->origin = arena_allocate(arena, count, sizeof(double));
    shooting->start = arena_allocate(arena, count, sizeof(double));
    shooting->decline = arena_allocate(arena, count, sizeof(double));
    shooting->matrix = arena_allocate(arena, (size_t)count * count, sizeof(double));
    lap_allocate(&shooting->orbit, count, arena);
}

void shooting_begin(Shooting *shooting) {
    shooting->next_lap = 0;
    shooting->doubts_faint = true;
    shooting->next_loose_lap = FIRST_LOOSE_LAP;
}

static void run_column(Instance *instance, const Burst *burst, int column) {
    Shooting *shooting = &instance->shooting;
    double finer = sqrt(sqrt(shooting->tightening / instance->course.tightening));
    shooting->column = column;
    shooting->crossings = shooting->closes_after = 0;
    shooting->nearest_miss = INFINITY;
    shooting->laps_run += shooting->lag;
    lap_clear(&shooting->orbit, instance->count);
    course_detour(instance, burst, DETOUR_SHOT, shooting->start,
                  (10 * shooting->lap_steps + 1000) * shooting->lag * finer * finer);
    if (shooting->free_count) {
        int variable = shooting->free[column];
        instance->course.place.point[instance->count + variable] =
            instance_scale(instance, variable);
    }
}

static void try_lag(Instance *instance, const Burst *burst, int lag) {
    Shooting *shooting = &instance->shooting;
    shooting->lag = lag;
    shooting->iteration = 0;
    memcpy(shooting->start, shooting->origin, instance->count * sizeof(double));
    run_column(instance, burst, 0);
}

/* Returns that alternate as they converge repeat after two crossings long before they do after one,
 * so the divisors of a lag are tried first. */
static int next_lag(const Instance *instance, int after) {
    int repeating = instance->shooting.repeating_lag;
    for (int lag = after + 1; lag <= repeating; lag++) {
        if (repeating % lag == 0 && (lag == repeating || returns_close(instance, lag, 0.1))) {
            return lag;
        }
    }
    return 0;
}

/* On its threshold a population fades ever more slowly, until its fall is lost in the noise. */
static bool lingers(const Instance *instance, int variable, int lag) {
    const Returns *returns = &instance->returns;
    return instance_is_population(instance, variable) && variable != instance->section.variable &&
           instance->section.last.high[variable] < log(instance->peak[variable]) - 9 &&
           fabs(returns_point(returns, 0)[variable] - returns_point(returns, lag)[variable]) <=
               10 * lag * returns->noise[variable];
}

/* Fading populations are sunk out of reach, so that the orbit is the one that the others tend to.
 */
static void choose_origin(Instance *instance, int lag) {
    Shooting *shooting = &instance->shooting;
    double slowest = INFINITY;
    shooting->free_count = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        bool present = instance_has(instance, variable);
        shooting->decline[variable] = present ? returns_decline(instance, variable, lag) : 0;
        if (present && shooting->decline[variable] == 0 && shooting->doubts_faint &&
            lingers(instance, variable, lag)) {
            shooting->decline[variable] =
                -instance->returns.noise[variable] / instance->returns.duration;
        }
        if (shooting->decline[variable] < 0) {
            slowest = smaller(slowest, -shooting->decline[variable]);
        } else if (present && variable != instance->section.variable) {
            shooting->free[shooting->free_count++] = variable;
        }
    }
    for (int variable = 0; variable < instance->count; variable++) {
        shooting->origin[variable] = returns_point(&instance->returns, 0)[variable] +
                                     40 * shooting->decline[variable] / slowest;
    }
}

void shooting_consider(Instance *instance, const Burst *burst) {
    Shooting *shooting = &instance->shooting;
    int laps = instance->returns.laps;
    if (laps < shooting->next_lap || instance->returns.count < 3) {
        return;
    }
    int lag = returns_least_lag(instance, close_return);
    if (!lag && laps >= shooting->next_loose_lap && instance->solver->end_time == 0) {
        shooting->next_loose_lap = 2 * laps;
        lag = returns_least_lag(instance, loose_return);
        lag = 8 * lag <= laps ? lag : 0;
    }
    if (!lag || (lag == 1 && planar_cycle_applies(instance))) {
        return;
    }
    shooting->repeating_lag = lag = returns_best_lag(instance, lag);
    shooting->laps_run = 0;
    shooting->lap_steps = instance->section.last.steps;
    shooting->tightening = instance->course.tightening;
    choose_origin(instance, lag);
    try_lag(instance, burst, next_lag(instance, 0));
}

void shooting_give_up(Instance *instance, const Burst *burst) {
    Shooting *shooting = &instance->shooting;
    instance->course.tightening = shooting->tightening;
    course_set_tolerance(instance, instance->returns.amplitude);
    int lag = next_lag(instance, shooting->lag);
    if (lag) {
        try_lag(instance, burst, lag);
        return;
    }
    shooting->doubts_faint = !shooting->doubts_faint;
    /* Failed attempts must stay a small share of the work. */
    int laps = instance->returns.laps;
    shooting->next_lap = laps + laps / 2 + 2 * shooting->laps_run;
    course_resume(instance);
}

/* The tangent, slid along the flow until it lies in the section. */
static void store_column(Instance *instance, const Burst *burst) {
    Shooting *shooting = &instance->shooting;
    const Section *section = &instance->section;
    const double *tangent = section->crossing + instance->count;
    double *rates = section->crossing_slopes;
    /* A stiff rate is mostly magnified error, so there the path's own slope is kept. */
    if (!burst->implicit) {
        instance_call(instance, ROUTINE_POINT_RATES, section->crossed_at, section->crossing, rates);
    }
    double delay =
        section->variable < 0 ? 0 : tangent[section->variable] / rates[section->variable];
    for (int row = 0; row < shooting->free_count; row++) {
        int variable = shooting->free[row];
        int moved = shooting->free[shooting->column];
        shooting->matrix[row * shooting->free_count + shooting->column] =
            (tangent[variable] - delay * rates[variable]) / instance->returns.weight[variable] *
            instance->returns.weight[moved] / instance_scale(instance, moved);
    }
}

/* A neutral multiplier other than 1 turns the neighbours round the orbit, and never draws them in.
 */
static double largest_multiplier(const Instance *instance, bool *circles) {
    const Shooting *shooting = &instance->shooting;
    Workspace *workspace = instance->workspace;
    if (!linear_algebra_eigenvalues(workspace->algebra, shooting->matrix, shooting->free_count,
                                    workspace->eigenvalues)) {
        return INFINITY;
    }
    double radius = 0;
    for (int row = 0; row < shooting->free_count; row++) {
        Eigenvalue multiplier = workspace->eigenvalues[row];
        double modulus = hypot(multiplier.real, multiplier.imaginary);
        radius = larger(radius, modulus);
        *circles |= modulus > 1 - neutral_margin && fabs(multiplier.imaginary) > doubtful_margin;
    }
    return radius;
}

/* Fills `correction` for every variable, and returns its weighted length. The small shift keeps a
 * neutral direction, such as a conserved quantity's, from making the system singular. */
static double newton_correction(const Instance *instance, double *correction) {
    const Shooting *shooting = &instance->shooting;
    Workspace *workspace = instance->workspace;
    const double *weight = instance->returns.weight;
    int size = shooting->free_count;
    double *step = workspace->vectors[0];
    for (int row = 0; row < size; row++) {
        int variable = shooting->free[row];
        for (int column = 0; column < size; column++) {
            workspace->matrix[row * size + column] =
                (row == column) * (1 + 1e-6) - shooting->matrix[row * size + column];
        }
        step[row] =
            (instance->section.crossing[variable] - shooting->start[variable]) / weight[variable];
    }
    if (!linear_algebra_factor(workspace->algebra, workspace->matrix, size)) {
        return INFINITY;
    }
    linear_algebra_solve(workspace->algebra, step);
    memset(correction, 0, instance->count * sizeof(double));
    double length = 0;
    for (int row = 0; row < size; row++) {
        correction[shooting->free[row]] = step[row] * weight[shooting->free[row]];
        length = larger(length, fabs(step[row]));
    }
    return length;
}

static bool has_converged(const Instance *instance, const Burst *burst, const double *correction,
                          double radius) {
    const Shooting *shooting = &instance->shooting;
    bool precise = radius < 1 - neutral_margin;
    bool closed = radius > 1 - doubtful_margin;
    for (int row = 0; row < shooting->free_count; row++) {
        int variable = shooting->free[row];
        if (orbit_vanishes(instance, variable, correction[variable])) {
            continue;
        }
        double precision = returns_precision(instance, &shooting->orbit, variable) / 2;
        if (!instance_is_population(instance, variable) && !instance->changes_sign[variable]) {
            precision = smaller(precision, 1e-3 * fabs(shooting->start[variable]));
        }
        precise &= fabs(correction[variable]) <= precision;
        closed &= fabs(instance->section.crossing[variable] - shooting->start[variable]) <=
                  returns_noise(instance, burst, &shooting->orbit, variable);
    }
    return precise || closed;
}

/* True if it gave a verdict; else the next run has been started, or the attempt given up. */
static bool iterate(Instance *instance, const Burst *burst) {
    Shooting *shooting = &instance->shooting;
    double *correction = instance->workspace->vectors[5];
    bool circles = false;
    double radius = largest_multiplier(instance, &circles);
    double length = newton_correction(instance, correction);
    bool loss_in_doubt = radius < 1 && orbit_loss_is_doubtful(instance, burst, length);
    bool doubtful = fabs(radius - 1) < doubtful_margin || (loss_in_doubt && length < 1e-4);
    if (doubtful && course_tighten(instance, 1e6)) {
        shooting->iteration = 0;
        run_column(instance, burst, 0);
        return false;
    }
    if (shooting->iteration == 0) {
        shooting->first_radius = radius;
        shooting->first_step = length;
        shooting->last_step = 0.2;
    }
    /* The path is caught if the map is much the same at its return as on the orbit. */
    bool caught =
        shooting->first_step <= 1e-3 || fabs(radius - shooting->first_radius) <= (1 - radius) / 2;
    bool promising = radius <= 1 + neutral_margin && caught;
    bool exact_enough =
        length <= shooting->nearest_miss / 20 &&
        !(loss_in_doubt && length > 30 * instance->course.tolerance && instance->solver->step == 0);
    if (promising && exact_enough && has_converged(instance, burst, correction, radius)) {
        if (orbit_accept(instance, burst, correction, radius)) {
            return true;
        }
        promising = false;
    }
    if (!promising || circles || !(length <= shooting->last_step / 2) ||
        ++shooting->iteration == ITERATION_LIMIT) {
        shooting_give_up(instance, burst);
        return false;
    }
    shooting->last_step = length;
    bool in_values =
        instance_conserves_sum(instance, instance->course.detour_time, shooting->start);
    for (int variable = 0; variable < instance->count; variable++) {
        bool curved =
            in_values && instance_is_population(instance, variable) && correction[variable] > -0.5;
        shooting->start[variable] += curved ? log1p(correction[variable]) : correction[variable];
    }
    run_column(instance, burst, 0);
    return false;
}

static double distance_from_start(const Instance *instance) {
    const Shooting *shooting = &instance->shooting;
    double distance = 0;
    for (int row = 0; row < shooting->free_count; row++) {
        int variable = shooting->free[row];
        distance = larger(distance,
                          fabs(instance->section.crossing[variable] - shooting->start[variable]) /
                              instance->returns.weight[variable]);
    }
    return distance;
}

bool shooting_cross(Instance *instance, const Burst *burst) {
    Shooting *shooting = &instance->shooting;
    lap_extend(&shooting->orbit, &instance->section.last, instance->count);
    shooting->crossings++;
    if (!shooting->closes_after && shooting->lag % shooting->crossings == 0) {
        double distance = shooting->crossings == shooting->lag ? 0 : distance_from_start(instance);
        shooting->closes_after = distance <= same_point ? shooting->crossings : 0;
        shooting->nearest_miss = distance <= same_point ? shooting->nearest_miss
                                                        : smaller(shooting->nearest_miss, distance);
    }
    if (shooting->crossings < shooting->lag) {
        return false;
    }
    store_column(instance, burst);
    if (shooting->column + 1 < shooting->free_count) {
        run_column(instance, burst, shooting->column + 1);
        return false;
    }
    return iterate(instance, burst);
}
