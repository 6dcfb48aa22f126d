/* Stops early once the distance passes `enough`. */
#include "classify/observe/recurrence.h"

#include "thresholds/periodic.h"

#include <math.h>

static double distance_from(const Returns *returns, int age, int lag, double enough) {
    const double *now = returns_point(returns, age);
    const double *then = returns_point(returns, age + lag);
    double distance = 0;
    for (int variable = 0; variable < returns->dynamics->count && distance <= enough; variable++) {
        double gap = fabs(now[variable] - then[variable]);
        if (gap > distance * returns->weight[variable] &&
            dynamics_has(returns->dynamics, variable) &&
            returns_decline(returns, variable, lag) == 0) {
            distance = gap / returns->weight[variable];
        }
    }
    return distance;
}

static double distance_at(const Returns *returns, int lag, double enough) {
    return distance_from(returns, 0, lag, enough);
}

bool recurrence_held_before(const Returns *returns, int lag, double distance) {
    return 2 * lag < returns->count && distance_from(returns, lag, lag, distance) <= distance;
}

bool recurrence_within(const Returns *returns, int lag, double distance) {
    return distance_at(returns, lag, distance) <= distance;
}

int recurrence_least_lag(const Returns *returns, double distance) {
    /* One variable that cannot be fading rules out most lags at once. */
    int lead = returns->lead;
    double now = returns->count ? returns_point(returns, 0)[lead < 0 ? 0 : lead] : 0;
    for (int lag = 1; lag <= LONGEST_LAG && lag < returns->count; lag++) {
        if (lead >= 0 &&
            fabs(returns_point(returns, lag)[lead] - now) > distance * returns->weight[lead]) {
            continue;
        }
        if (recurrence_within(returns, lag, distance)) {
            return lag;
        }
    }
    return 0;
}

int recurrence_best_lag(const Returns *returns, int least) {
    int best = least;
    double nearest = distance_at(returns, least, INFINITY);
    for (int lag = 2 * least; lag <= LONGEST_LAG && lag < returns->count; lag += least) {
        double distance = distance_at(returns, lag, nearest);
        if (distance < nearest / MUCH_CLOSER) {
            best = lag;
            nearest = distance;
        }
    }
    return best;
}

static int kept_count(const Returns *returns) {
    return returns->count < RETURNS_KEPT ? returns->count : RETURNS_KEPT;
}

bool recurrence_repeats(const Returns *returns, double distance) {
    int lag = recurrence_least_lag(returns, distance);
    int kept = kept_count(returns);
    bool repeats = lag && 4 * lag < kept;
    for (int age = 2 * lag; repeats && age < kept; age += lag) {
        repeats = recurrence_within(returns, age, distance);
    }
    return repeats;
}

/* The weighted scalar product of two moves, each of `lag` crossings from the return at some age. */
static double moves_product(const Returns *returns, int first_age, int second_age, int lag,
                            const bool *ignored) {
    double product = 0;
    for (int variable = 0; variable < returns->dynamics->count; variable++) {
        double first = returns_point(returns, first_age - lag)[variable] -
                       returns_point(returns, first_age)[variable];
        double second = returns_point(returns, second_age - lag)[variable] -
                        returns_point(returns, second_age)[variable];
        double weight = returns->weight[variable];
        product += ignored[variable] || !dynamics_has(returns->dynamics, variable)
                       ? 0
                       : (first / weight) * (second / weight);
    }
    return product;
}

bool recurrence_slides(const Returns *returns, int lag, const bool *ignored) {
    int oldest = (kept_count(returns) - 1) / lag * lag;
    double travelled = 0;
    for (int age = lag; age <= oldest; age += lag) {
        double squared = moves_product(returns, age, age, lag, ignored);
        if (!(squared > LEAST_SQUARED_SLIDE) ||
            (age > lag && !(moves_product(returns, age, age - lag, lag, ignored) > 0))) {
            return false;
        }
        travelled += sqrt(squared);
    }
    double chord = sqrt(moves_product(returns, oldest, oldest, oldest, ignored));
    bool creeps = oldest >= CREEPING_MOVES * lag && chord < LOOSE_RETURN &&
                  chord > STRAIGHT_SHARE * travelled;
    return oldest >= 2 * lag && !creeps;
}
