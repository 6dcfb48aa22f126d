#include "invariant/map_orbit.h"

#include "dynamics/jumps/modes.h"
#include "thresholds/equilibrium.h"
#include "thresholds/generations.h"
#include "thresholds/unbounded.h"

void map_orbit_allocate(MapOrbit *orbit, int count, Arena *arena) {
    *orbit = (MapOrbit){.start = arena_numbers(arena, count),
                        .lost = arena_allocate(arena, count, sizeof(bool)),
                        .active = arena_allocate(arena, count, sizeof(int)),
                        .end = arena_numbers(arena, count),
                        .low = arena_numbers(arena, count),
                        .high = arena_numbers(arena, count),
                        .sum = arena_numbers(arena, count),
                        .monodromy = arena_numbers(arena, (size_t)count * count)};
}

void map_orbit_list_active(MapOrbit *orbit) {
    orbit->active_count = 0;
    for (int variable = 0; variable < orbit->dynamics->count; variable++) {
        if (dynamics_has(orbit->dynamics, variable) && !orbit->lost[variable]) {
            orbit->active[orbit->active_count++] = variable;
        }
    }
}

double map_orbit_offset(const MapOrbit *orbit, const double *point) {
    double offset = 0;
    for (int row = 0; row < orbit->active_count; row++) {
        int variable = orbit->active[row];
        offset = larger(offset, fabs(point[variable] - orbit->start[variable]) /
                                    dynamics_scale(orbit->dynamics, variable));
    }
    return offset;
}

/* The next point has no value for a population that changes its sign; its assignment does. */
static void change_signs(Dynamics *own, double time, const double *point, double *next) {
    int assignments = own->routines->jumps->assignment_count;
    SCRATCH(moved, 2 * own->count + 1);
    SCRATCH(outputs, SET_OUTPUTS * assignments);
    memset(moved, 0, (2 * own->count + 1) * sizeof(double));
    dynamics_call(own, ROUTINE_EVENTS, time, dynamics_copy(own, moved, point), outputs);
    for (int variable = 0; variable < own->count; variable++) {
        const double *set = outputs + (size_t)SET_OUTPUTS * (assignments - own->count + variable);
        if (isnan(next[variable]) && dynamics_has_population(own, variable)) {
            next[variable] = log(fabs(set[SET_MANTISSA])) + set[SET_EXPONENT];
            own->signs[variable] = copysign(1, set[SET_MANTISSA]);
        }
    }
    modes_update(own);
}

static void multiply(MapOrbit *orbit, const double *jacobian, bool is_first) {
    const Dynamics *dynamics = orbit->dynamics;
    int size = orbit->active_count;
    SCRATCH(product, size * size);
    memset(product, 0, sizeof(double) * size * size);
    for (int row = 0; row < size; row++) {
        double share = 1 / dynamics_scale(dynamics, orbit->active[row]);
        for (int inner = 0; inner < size; inner++) {
            double cell = jacobian[orbit->active[row] * dynamics->count + orbit->active[inner]] *
                          dynamics_scale(dynamics, orbit->active[inner]) * share;
            product[row * size + inner] += is_first ? cell : 0;
            for (int column = 0; !is_first && cell != 0 && column < size; column++) {
                product[row * size + column] += cell * orbit->monodromy[inner * size + column];
            }
        }
    }
    double largest = longest(product, size * size);
    bool rescales = isnormal(largest) && (largest > VAST_SIZE || largest < 1 / VAST_SIZE);
    orbit->log_scale += rescales ? log(largest) : 0;
    for (int cell = 0; cell < size * size; cell++) {
        orbit->monodromy[cell] = rescales ? product[cell] / largest : product[cell];
    }
}

static bool advance(MapOrbit *orbit, Dynamics *own, int generation, double *next) {
    double time = orbit->time + generation;
    multiply(orbit, dynamics_jacobian(own, time, orbit->end, next), generation == 0);
    bool is_sound = true;
    for (int variable = 0; variable < own->count; variable++) {
        is_sound &= !(dynamics_has_population(own, variable) && isnan(next[variable]));
    }
    if (!is_sound) {
        change_signs(own, time, orbit->end, next);
    }
    for (int variable = 0; variable < own->count; variable++) {
        if (dynamics_is_population(own, variable) ? !dynamics_has(own, variable)
                                                  : own->routines->is_total[variable]) {
            continue;
        }
        orbit->end[variable] = next[variable];
        double value = orbit->lost[variable] ? 0 : dynamics_value(own, variable, next[variable]);
        if (!isfinite(value) || isnan(next[variable])) {
            return false;
        }
        orbit->low[variable] = smaller(orbit->low[variable], value);
        orbit->high[variable] = larger(orbit->high[variable], value);
        orbit->sum[variable] += value;
    }
    return true;
}

static double miss_of(const MapOrbit *orbit, const Dynamics *own) {
    for (int row = 0; row < orbit->active_count; row++) {
        if (own->signs[orbit->active[row]] != orbit->dynamics->signs[orbit->active[row]]) {
            return INFINITY;
        }
    }
    return map_orbit_offset(orbit, orbit->end);
}

bool map_orbit_run(MapOrbit *orbit) {
    SCRATCH_DYNAMICS(own, orbit->dynamics);
    SCRATCH(next, dynamics_jacobian_size(&own));
    for (int variable = 0; variable < own.count; variable++) {
        orbit->end[variable] = orbit->start[variable];
        orbit->low[variable] = INFINITY;
        orbit->high[variable] = -INFINITY;
        orbit->sum[variable] = 0;
    }
    int64_t season = own.forcing.kind == FORCING_PERIODIC ? llrint(own.forcing.period) : 1;
    orbit->log_scale = 0;
    orbit->work += orbit->lag;
    orbit->shorter_period = orbit->lag;
    for (int done = 1; done <= orbit->lag; done++) {
        if (!advance(orbit, &own, done - 1, next)) {
            return false;
        }
        if (done < orbit->shorter_period && miss_of(orbit, &own) <= SHORTER_PERIOD &&
            orbit->lag % done == 0 && done % season == 0) {
            orbit->shorter_period = done;
        }
    }
    orbit->miss = miss_of(orbit, &own);
    return true;
}

double map_orbit_multiplier(const MapOrbit *orbit, const bool *chosen, Eigenvalue *leading) {
    int all = orbit->active_count;
    SCRATCH(block, all * all);
    SCRATCH_OF(Eigenvalue, multipliers, all);
    int size = 0;
    double *cell = block;
    for (int row = 0; row < all; row++) {
        bool has_row = !chosen || chosen[orbit->active[row]];
        for (int column = 0; has_row && column < all; column++) {
            if (!chosen || chosen[orbit->active[column]]) {
                *cell++ = orbit->monodromy[row * all + column];
            }
        }
        size += has_row;
    }
    *leading = (Eigenvalue){0, 0};
    if (size && !linear_algebra_eigenvalues(block, size, multipliers)) {
        return NAN;
    }
    double largest = 0;
    for (const Eigenvalue *own = multipliers; own < multipliers + size; own++) {
        double squared = own->real * own->real + own->imaginary * own->imaginary;
        *leading = squared > largest ? *own : *leading;
        largest = larger(largest, squared);
    }
    return log(largest) / 2 + orbit->log_scale;
}

/* The shift keeps a neutral direction, such as a conserved total's, from making it singular. */
double map_orbit_step(const MapOrbit *orbit, double *step) {
    int size = orbit->active_count;
    SCRATCH(matrix, size * size);
    double scale = orbit->log_scale == 0 ? 1 : exp(orbit->log_scale);
    for (int cell = 0; cell < size * size; cell++) {
        matrix[cell] = orbit->monodromy[cell] * scale;
    }
    for (int row = 0; row < size; row++) {
        int variable = orbit->active[row];
        step[row] = (orbit->end[variable] - orbit->start[variable]) /
                    dynamics_scale(orbit->dynamics, variable);
    }
    return !size || linear_algebra_solve_shifted(matrix, size, 1 + NEUTRAL_MAP, step)
               ? longest(step, size)
               : INFINITY;
}

bool map_orbit_close(MapOrbit *orbit) {
    SCRATCH(step, orbit->active_count);
    double previous = NEWTON_REACH;
    for (int iteration = 0; iteration < NEWTON_ITERATIONS && orbit->miss > EXACT_RESIDUAL;
         iteration++) {
        double length = map_orbit_step(orbit, step);
        if (length <= CLOSED_ORBIT || !(length <= NEWTON_CONTRACTION * previous)) {
            break;
        }
        previous = length;
        for (int row = 0; row < orbit->active_count; row++) {
            int variable = orbit->active[row];
            orbit->start[variable] += step[row] * dynamics_scale(orbit->dynamics, variable);
        }
        if (!map_orbit_run(orbit)) {
            return false;
        }
    }
    return orbit->miss <= SHORT_NEWTON_STEP;
}
