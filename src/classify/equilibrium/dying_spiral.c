/* Shows that an oscillation dies away, however slowly, from returns that close in on a focus.
 *
 * By the Hopf normal form the mean decay rate near a focus is Re λ + c·amplitude². If that is
 * negative both here and at zero amplitude, no cycle lies between.
 *
 * The next order is left out, so it could miss a pair of cycles close to a Bautin point. That is
 * why the amplitude must be very small, or the rate nearly Re λ already. */
#include "classify/equilibrium/focus.h"
#include "classify/equilibrium/rest.h"
#include "invariant/basin.h"
#include "thresholds/equilibrium.h"

#include <math.h>

/* The state is the earliest interval for another attempt. */
static void *create(int count, Arena *arena) {
    (void)count;
    return arena_allocate(arena, 1, sizeof(int));
}

static void begin(void *state, int count) {
    (void)count;
    *(int *)state = 0;
}

/* The lost populations fall, at no less than half their final rate. */
static bool lost_are_falling(const Equilibrium *rest, const double *rates) {
    for (int variable = 0; variable < rest->dynamics->count; variable++) {
        if (rest->lost[variable] && !(rates[variable] <= rest->rates[variable] / 2)) {
            return false;
        }
    }
    return true;
}

/* The rate at which the last interval brought the path nearer to `centre`, or 0 if that is noise.
 */
static double inward_rate(const Returns *returns, const double *centre) {
    const double *point = returns_point(returns, 0);
    double inward = 0;
    double noise = 0;
    double squared_radius = 0;
    for (int variable = 0; variable < returns->dynamics->count; variable++) {
        if (dynamics_has(returns->dynamics, variable) && returns->decline[variable] == 0) {
            double weight = returns->weight[variable];
            double offset = (point[variable] - centre[variable]) / weight;
            inward -= returns->displacement[variable] / weight * offset;
            noise += returns->noise[variable] / weight * fabs(offset);
            squared_radius += offset * offset;
        }
    }
    return inward > 2 * noise ? inward / squared_radius / returns->duration : 0;
}

static bool is_caught(const Returns *returns, const Equilibrium *rest) {
    Eigenvalue focus = rest->eigenvalues[0];
    double measured = inward_rate(returns, rest->point);
    bool as_linear = measured >= -focus.real / 2 && measured <= -focus.real * 2;
    bool one_turn = fabs(returns->duration * focus.imaginary / (2 * M_PI) - 1) < ONE_TURN;
    const double *point = returns_point(returns, 0);
    double allowance = (as_linear ? LINEAR_SPIRAL : WEAK_SPIRAL) * focus.imaginary;
    SCRATCH(offset, rest->active_count);
    return measured > 0 && one_turn &&
           basin_is_linear(rest, basin_offset(rest, point, offset), allowance, false) &&
           (!rest->spectrum.any_lost ||
            basin_push(rest, point, focus.imaginary, offset) <= NEAR_POINT);
}

static bool on_return(const Observations *seen, Reply *reply) {
    const Returns *returns = &seen->returns;
    int *next_attempt = reply->state;
    SCRATCH(middle, seen->dynamics->count);
    if (seen->section.last.steps < FEWEST_TURN_STEPS || returns->intervals < *next_attempt ||
        !focus_middle(seen, middle) || inward_rate(returns, middle) == 0) {
        return false;
    }
    SCRATCH_EQUILIBRIUM(rest, seen->dynamics);
    if (!equilibrium_find(&rest, seen->section.crossed_at, middle, returns->decline) ||
        rest.spectrum.leading.real > 0 || rest.singular || rest.spectrum.lost_at_threshold ||
        rest.active_count < 2 || rest.eigenvalues[0].imaginary <= 0 ||
        !lost_are_falling(&rest, returns->decline)) {
        *next_attempt = returns->intervals + returns->intervals / 2 + 1;
        return false;
    }
    return is_caught(returns, &rest) && rest_accept(reply->verdict, &rest, rest.spectrum.leading);
}

const OutcomeTest dying_spiral_test = {
    "dying_spiral", FOR_UNFORCED, create, begin, {[ON_RETURN] = on_return}};
