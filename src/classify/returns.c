#include "classify/returns.h"

#include "classify/instance.h"

#include <string.h>

/* In e-folds below its peak: a population this faint may be taken for lost, and then tested. */
static const double faint_depth = 7;

void returns_allocate(Returns *returns, int count, Arena *arena) {
    returns->size = count;
    returns->points = arena_allocate(arena, (size_t)RETURNS_KEPT * count, sizeof(double));
    returns->times = arena_allocate(arena, RETURNS_KEPT, sizeof(double));
    lap_allocate(&returns->previous_lap, count, arena);
    double **lists[] = {&returns->displacement,   &returns->weight,
                        &returns->noise,          &returns->decline,
                        &returns->previous_start, &returns->previous_displacement};
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++) {
        *lists[list] = arena_allocate(arena, count, sizeof(double));
    }
}

void returns_forget(Instance *instance) {
    instance->returns.count = 0;
    instance->returns.has_previous = false;
}

void returns_begin(Instance *instance) {
    instance->returns.laps = 0;
    instance->returns.amplitude = 1;
    returns_forget(instance);
}

static void append(Returns *returns, double time, const double *point) {
    size_t slot = returns->count++ % RETURNS_KEPT;
    memcpy(returns->points + slot * returns->size, point, returns->size * sizeof(double));
    returns->times[slot] = time;
}

void returns_restart(Instance *instance, double time, const double *point) {
    instance->returns.count = 0;
    append(&instance->returns, time, point);
}

double returns_size(const Instance *instance, const Lap *lap, int variable) {
    return instance_is_population(instance, variable)
               ? 1
               : larger(fabs(lap->low[variable]), fabs(lap->high[variable]));
}

double returns_noise(const Instance *instance, const Burst *burst, const Lap *lap, int variable) {
    /* A coarse record is read as if its rows were the steps. */
    double squared = burst->stride * burst->stride;
    double coarseness = squared * squared * burst->stride;
    double error = instance->solver->step > 0 ? larger(instance->result.hpm_gap * coarseness, 1e-13)
                                              : lap->tolerance;
    /* A step's true error is its estimate times about the fourth root of that. */
    double size = larger(returns_size(instance, lap, variable),
                         (lap->high[variable] - lap->low[variable]) / 10);
    return error * size * (burst->implicit ? 10 : 1) * (30 + 12 * sqrt(sqrt(error)) * lap->steps) +
           1e-14 * fabs(lap->low[variable]);
}

double returns_precision(const Instance *instance, const Lap *lap, int variable) {
    double deepest = 10;
    for (int other = 0; other < instance->count; other++) {
        if (instance_is_population(instance, other) && instance_has(instance, other)) {
            deepest = larger(deepest, lap->high[other] - lap->low[other]);
        }
    }
    /* A deep trough magnifies an offset, unless the offset is itself one of depth. */
    double range = lap->high[variable] - lap->low[variable];
    double size = returns_size(instance, lap, variable);
    return smaller(2e-4 * size * 10 / deepest, 0.02 * larger(range, 1e-3 * size));
}

double returns_decline(const Instance *instance, int variable, int lag) {
    const Returns *returns = &instance->returns;
    if (!instance_is_population(instance, variable) || 2 * lag >= returns->count ||
        lag > LONGEST_LAG) {
        return 0;
    }
    double middle = returns_point(returns, lag)[variable];
    double fall = middle - returns_point(returns, 0)[variable];
    double earlier_fall = returns_point(returns, 2 * lag)[variable] - middle;
    bool fades =
        fall > 3 * returns->noise[variable] && fabs(fall - earlier_fall) <= 0.1 * fall &&
        instance->section.last.high[variable] < log(instance->peak[variable]) - faint_depth;
    return fades ? -fall / (returns_time(returns, 0) - returns_time(returns, lag)) : 0;
}

static void measure_lap(Instance *instance, const Burst *burst) {
    Returns *returns = &instance->returns;
    const Lap *lap = &instance->section.last;
    returns->duration = lap->duration;
    returns->amplitude = 0;
    returns->present = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        bool present = instance_has(instance, variable);
        returns->present += present;
        returns->displacement[variable] =
            present ? returns_point(returns, 0)[variable] - returns_point(returns, 1)[variable] : 0;
        returns->noise[variable] = present ? returns_noise(instance, burst, lap, variable) : 0;
        returns->decline[variable] = present ? returns_decline(instance, variable, 1) : 0;
        returns->weight[variable] = present ? lap->high[variable] - lap->low[variable] : 0;
        bool drifts = fabs(returns->displacement[variable]) > returns->weight[variable] / 2;
        if (returns->weight[variable] > 0 && returns->decline[variable] == 0 && !drifts) {
            returns->amplitude =
                larger(returns->amplitude,
                       returns->weight[variable] / returns_size(instance, lap, variable));
        }
    }
    /* A forced path may come to rest, so there a small range is no reason to look closer. */
    if (instance->section.variable == SECTION_BY_TIME || returns->amplitude == 0) {
        returns->amplitude = 10;
    }
    for (int variable = 0; variable < instance->count; variable++) {
        double least = 0.01 * smaller(returns->amplitude, 10) * instance_scale(instance, variable);
        bool is_section = variable == instance->section.variable;
        returns->weight[variable] = larger(returns->weight[variable], is_section ? 1e-300 : least);
    }
}

bool returns_add(Instance *instance, const Burst *burst) {
    Returns *returns = &instance->returns;
    append(returns, instance->section.crossed_at, instance->section.crossing);
    if (returns->count < 2) {
        return false;
    }
    returns->laps++;
    measure_lap(instance, burst);
    return true;
}

void returns_shift(Instance *instance) {
    Returns *returns = &instance->returns;
    size_t size = instance->count * sizeof(double);
    memcpy(returns->previous_start, returns_point(returns, 1), size);
    memcpy(returns->previous_displacement, returns->displacement, size);
    lap_clear(&returns->previous_lap, instance->count);
    lap_extend(&returns->previous_lap, &instance->section.last, instance->count);
    returns->has_previous = true;
}

/* Stops early once the distance passes `enough`. */
static double distance_at(const Instance *instance, int lag, double enough) {
    const Returns *returns = &instance->returns;
    const double *now = returns_point(returns, 0);
    const double *then = returns_point(returns, lag);
    double distance = 0;
    for (int variable = 0; variable < instance->count && distance <= enough; variable++) {
        double gap = fabs(now[variable] - then[variable]);
        if (gap > distance * returns->weight[variable] &&
            returns_decline(instance, variable, lag) == 0) {
            distance = gap / returns->weight[variable];
        }
    }
    return distance;
}

bool returns_close(const Instance *instance, int lag, double distance) {
    return distance_at(instance, lag, distance) <= distance;
}

int returns_best_lag(const Instance *instance, int least) {
    int best = least;
    double nearest = distance_at(instance, least, INFINITY);
    for (int lag = 2 * least; lag <= LONGEST_LAG && lag < instance->returns.count; lag += least) {
        double distance = distance_at(instance, lag, nearest);
        if (distance < nearest / 4) {
            best = lag;
            nearest = distance;
        }
    }
    return best;
}

static int kept_count(const Returns *returns) {
    return returns->count < RETURNS_KEPT ? returns->count : RETURNS_KEPT;
}

bool returns_repeat_exactly(const Instance *instance) {
    int lag = returns_least_lag(instance, 1e-4);
    int kept = kept_count(&instance->returns);
    return lag && 4 * lag < kept && returns_close(instance, (kept - 1) / lag * lag, 1e-4) &&
           returns_close(instance, kept / 2 / lag * lag, 1e-4);
}

/* The weighted scalar product of two moves, each of `lag` crossings from the return at some age. */
static double moves_product(const Instance *instance, int first_age, int second_age, int lag) {
    const Returns *returns = &instance->returns;
    double product = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        double first = returns_point(returns, first_age - lag)[variable] -
                       returns_point(returns, first_age)[variable];
        double second = returns_point(returns, second_age - lag)[variable] -
                        returns_point(returns, second_age)[variable];
        double weight = returns->weight[variable];
        product += instance->watch.lost[variable] ? 0 : (first / weight) * (second / weight);
    }
    return product;
}

bool returns_slide(const Instance *instance, int lag) {
    int oldest = (kept_count(&instance->returns) - 1) / lag * lag;
    double travelled = 0;
    for (int age = lag; age <= oldest; age += lag) {
        double squared = moves_product(instance, age, age, lag);
        if (!(squared > 1e-10) ||
            (age > lag && !(moves_product(instance, age, age - lag, lag) > 0))) {
            return false;
        }
        travelled += sqrt(squared);
    }
    /* A short, straight way in many moves may well end at a cycle that barely attracts. */
    double chord = sqrt(moves_product(instance, oldest, oldest, oldest));
    bool creeps = oldest >= 7 * lag && chord < 0.03 && chord > 0.9 * travelled;
    return oldest >= 2 * lag && !creeps;
}

int returns_least_lag(const Instance *instance, double distance) {
    for (int lag = 1; lag <= LONGEST_LAG && lag < instance->returns.count; lag++) {
        if (returns_close(instance, lag, distance)) {
            return lag;
        }
    }
    return 0;
}
