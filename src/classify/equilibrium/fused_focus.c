/* Shows that a path which crosses a switch ever faster closes in on a point of it: a fused focus
 * (Filippov, 1988, §19). That happens where the switch acts on other variables than it watches.
 *
 * The point is where the guard is zero and some mixture of the two sides' rates vanishes. The
 * approach is like 1/t, so it is watched until the path is close.
 *
 * A cycle smaller than that distance fools it. */
#include "classify/test.h"
#include "dynamics/jumps/modes.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/jumps.h"

typedef struct {
    double first_distance;
    int sightings;
} Approach;

static void *create(int count, Arena *arena) {
    (void)count;
    return arena_allocate(arena, 1, sizeof(Approach));
}

static void begin(void *state, int count) {
    (void)count;
    *(Approach *)state = (Approach){0};
}

typedef struct {
    Dynamics *own;
    int guard;
    double time;
    double *point;
    double share;  /* of the upper side */
    double *rates; /* the mixture */
    bool *lost;
} Mixture;

/* The unknowns are the variables and then the share; the equations, the rates and then the guard.
 */
static void linearise(Mixture *mixture, double *matrix, double *residual) {
    Dynamics *own = mixture->own;
    int count = own->count;
    int size = count + 1;
    SCRATCH(lower, dynamics_jacobian_size(own));
    SCRATCH(upper, dynamics_jacobian_size(own));
    SCRATCH(change, count);
    SCRATCH_GUARDS(guards, own);
    for (int side = -1; side <= 1; side += 2) {
        modes_of(own)[mixture->guard] = side;
        modes_update(own);
        dynamics_jacobian(own, mixture->time, mixture->point, side < 0 ? lower : upper);
    }
    memset(change, 0, count * sizeof(double));
    for (int row = 0; row < count; row++) {
        bool moves = dynamics_has(own, row) && !mixture->lost[row];
        for (int column = 0; column < count; column++) {
            int cell = count + row * count + column;
            matrix[row * size + column] =
                moves && dynamics_has(own, column)
                    ? lower[cell] + mixture->share * (upper[cell] - lower[cell])
                    : !moves && row == column;
        }
        mixture->rates[row] = lower[row] + mixture->share * (upper[row] - lower[row]);
        matrix[row * size + count] = moves ? upper[row] - lower[row] : 0;
        residual[row] = moves ? mixture->rates[row] : 0;
        change[row] = 1;
        modes_guards(own, mixture->time, mixture->point, change, 0, guards);
        change[row] = 0;
        matrix[count * size + row] =
            guards[GUARD_SLOPE * own->routines->jumps->guard_count + mixture->guard];
    }
    matrix[size * size - 1] = 0;
    residual[count] = guards[mixture->guard];
}

/* Returns the distance from `from`, or infinity. */
static double find_point(Mixture *mixture, const double *from) {
    const Dynamics *own = mixture->own;
    int count = own->count;
    SCRATCH(matrix, (count + 1) * (count + 1));
    SCRATCH(step, count + 1);
    for (int iteration = 0; iteration < SIMPLE_ROOT_ITERATIONS; iteration++) {
        linearise(mixture, matrix, step);
        if (!linear_algebra_solve_shifted(matrix, count + 1, 0, step)) {
            break;
        }
        double distance = 0;
        mixture->share += step[count];
        for (int variable = 0; variable < count; variable++) {
            mixture->point[variable] += step[variable];
            step[variable] /= dynamics_scale(own, variable);
            if (!mixture->lost[variable]) {
                distance = larger(distance, fabs(mixture->point[variable] - from[variable]) /
                                                dynamics_scale(own, variable));
            }
        }
        if (longest(step, count + 1) < SHORT_NEWTON_STEP) {
            return mixture->share > 0 && mixture->share < 1 ? distance : INFINITY;
        }
    }
    return INFINITY;
}

static bool accept(const Mixture *mixture, Verdict *verdict) {
    const Dynamics *own = mixture->own;
    verdict_clear(verdict);
    for (int variable = 0; variable < own->count; variable++) {
        if (mixture->lost[variable] && !(mixture->rates[variable] < 0)) {
            return false;
        }
        if (mixture->lost[variable]) {
            verdict_lost(verdict, variable, mixture->rates[variable]);
        } else if (!dynamics_has(own, variable)) {
            continue;
        } else if (!dynamics_is_population(own, variable) &&
                   fabs(mixture->point[variable]) <= NO_OFFSET * own->peak[variable]) {
            verdict_lost(verdict, variable, 0);
        } else {
            verdict_still(verdict, variable, mixture->point[variable]);
        }
    }
    return verdict_at_rest(verdict);
}

static bool on_switch(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    Approach *approach = reply->state;
    SCRATCH_DYNAMICS(own, dynamics);
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH_OF(bool, lost, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        lost[variable] =
            dynamics_has_population(dynamics, variable) &&
            seen->point[variable] < dynamics_log_peak(dynamics, variable) - UNFELT_DEPTH;
        point[variable] = seen->point[variable] - lost[variable] * OUT_OF_REACH;
    }
    Mixture mixture = {&own, seen->segment->jump->guard, seen->time, point, 0.5, rates, lost};
    double distance = find_point(&mixture, seen->point);
    if (!(distance <= approach->first_distance)) {
        *approach = (Approach){distance < INFINITY ? distance : 0, 0};
    }
    return ++approach->sightings >= SIGHTINGS && distance <= NEAR_POINT &&
           distance <= approach->first_distance / APPROACH_FACTOR &&
           accept(&mixture, reply->verdict);
}

const OutcomeTest fused_focus_test = {
    "fused_focus", FOR_UNFORCED, create, begin, {[ON_QUICKENING] = on_switch}};
