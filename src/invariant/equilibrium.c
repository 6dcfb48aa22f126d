#include "invariant/equilibrium.h"

#include "thresholds/common.h"
#include "thresholds/community.h"
#include "thresholds/equilibrium.h"

#include <math.h>

size_t equilibrium_room(const Dynamics *dynamics) {
    size_t count = dynamics->count;
    return reduction_room(dynamics) + (2 * count * count + 5 * count) * sizeof(double) +
           count * (sizeof(int) + 2 * sizeof(bool));
}

Equilibrium equilibrium_within(void *room, const Dynamics *dynamics) {
    size_t count = dynamics->count;
    Equilibrium equilibrium = {.dynamics = dynamics,
                               .point = (double *)((char *)room + reduction_room(dynamics)),
                               .reduction = reduction_within(room, dynamics)};
    equilibrium.scale = equilibrium.point + count;
    equilibrium.rates = equilibrium.scale + count;
    equilibrium.matrix = equilibrium.rates + dynamics_jacobian_size(dynamics);
    equilibrium.eigenvalues = (Eigenvalue *)(equilibrium.matrix + count * count);
    equilibrium.active = (int *)(equilibrium.eigenvalues + count);
    equilibrium.lost = (bool *)(equilibrium.active + count);
    equilibrium.zeroed = equilibrium.lost + count;
    return equilibrium;
}

static void list_active(Equilibrium *rest, bool without_zeroed) {
    rest->active_count = 0;
    for (int variable = 0; variable < rest->dynamics->count; variable++) {
        if (dynamics_has(rest->dynamics, variable) && !rest->lost[variable] &&
            !(without_zeroed && rest->zeroed[variable]) &&
            !reduction_is_dependent(&rest->reduction, variable)) {
            rest->active[rest->active_count++] = variable;
        }
    }
}

double equilibrium_slope(const Equilibrium *equilibrium, const double *jacobian,
                         const double *point, int row, int column) {
    const Reduction *reduction = &equilibrium->reduction;
    const double *slopes = jacobian + (size_t)row * equilibrium->dynamics->count;
    double slope = slopes[column];
    for (int law = 0; law < reduction->count; law++) {
        double follows = reduction_slope(reduction, law, point, column);
        slope += follows == 0 ? 0 : slopes[reduction->dependents[law]] * follows;
    }
    return slope;
}

void equilibrium_probe(const Equilibrium *equilibrium, double *point, double *rates) {
    bool possible = reduction_complete(&equilibrium->reduction, point);
    dynamics_rates(equilibrium->dynamics, equilibrium->time, point, rates);
    for (int variable = 0; !possible && variable < equilibrium->dynamics->count; variable++) {
        rates[variable] = NAN;
    }
}

/* As `equilibrium_slope`, for the whole matrix at once. */
static void add_dependents(Equilibrium *rest, int law) {
    const Reduction *reduction = &rest->reduction;
    size_t count = rest->dynamics->count;
    const double *slopes = rest->rates + count + reduction->dependents[law];
    for (int column = 0; column < rest->active_count; column++) {
        double follows = reduction_slope(reduction, law, rest->point, rest->active[column]);
        for (int row = 0; follows != 0 && row < rest->active_count; row++) {
            rest->matrix[row * rest->active_count + column] +=
                slopes[rest->active[row] * count] * follows;
        }
    }
}

static void scale_matrix(Equilibrium *rest) {
    size_t count = rest->dynamics->count;
    int size = rest->active_count;
    const int *active = rest->active;
    for (int row = 0; row < size; row++) {
        const double *slopes = rest->rates + count * (1 + active[row]);
        for (int column = 0; column < size; column++) {
            rest->matrix[row * size + column] = slopes[active[column]];
        }
    }
    for (int law = 0; law < rest->reduction.count; law++) {
        add_dependents(rest, law);
    }
    double largest = 0;
    for (int row = 0; row < size; row++) {
        double share = 1 / rest->scale[active[row]];
        double in_row = 0;
        for (int column = 0; column < size; column++) {
            double *cell = &rest->matrix[row * size + column];
            *cell = *cell * rest->scale[active[column]] * share;
            in_row = larger(in_row, fabs(*cell));
        }
        largest = larger(largest, in_row);
    }
    rest->matrix_size = largest;
}

static double scaled_rate(const Equilibrium *rest, int row) {
    return rest->rates[rest->active[row]] / rest->scale[rest->active[row]];
}

/* Only the shift has held that part of Newton's step back. */
static bool is_unrestored(const Equilibrium *rest, double shift, const double *step, int row) {
    return fabs(shift * step[row] - scaled_rate(rest, row)) <
           NEAR_POINT * fabs(scaled_rate(rest, row));
}

/* Where nothing restores a variable, a rate that is only rounding would carry it far. */
static bool step_without_rounding(const Equilibrium *rest, double shift, double *step) {
    SCRATCH(rates, rest->dynamics->count);
    SCRATCH(magnitudes, rest->dynamics->count);
    dynamics_terms(rest->dynamics, rest->time, rest->point, rates, magnitudes);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        bool is_idle = fabs(rates[variable]) <= EXACT_RESIDUAL * magnitudes[variable] &&
                       is_unrestored(rest, shift, step, row);
        step[row] = is_idle ? 0 : scaled_rate(rest, row);
    }
    return equilibrium_resolve(rest, shift, step);
}

static bool newton_step(const Equilibrium *rest, double *step) {
    for (int row = 0; row < rest->active_count; row++) {
        step[row] = scaled_rate(rest, row);
    }
    double shift = larger(NEWTON_SHIFT / rest->time, LEAST_SHIFT * rest->matrix_size);
    if (!equilibrium_resolve(rest, shift, step)) {
        return false;
    }
    for (int row = 0; row < rest->active_count; row++) {
        if (is_unrestored(rest, shift, step, row)) {
            return step_without_rounding(rest, shift, step);
        }
    }
    return true;
}

/* One Newton step on N·g rather than on g sends a dying population most of the way to zero. */
static bool guess_lost(Equilibrium *rest) {
    SCRATCH(step, rest->active_count);
    scale_matrix(rest);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        if (dynamics_is_population(rest->dynamics, variable) &&
            rest->rates[variable] * rest->time < -SLIGHT_FALL) {
            rest->matrix[row * rest->active_count + row] += rest->rates[variable];
        }
    }
    if (!newton_step(rest, step)) {
        return false;
    }
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        rest->lost[variable] = dynamics_is_population(rest->dynamics, variable) &&
                               step[row] < -DYING_STEP &&
                               rest->rates[variable] * rest->time < -CLEAR_DRIFT;
        if (!rest->lost[variable] && !(fabs(step[row]) <= NEWTON_REACH)) {
            return false;
        }
    }
    return true;
}

/* Where ratios of lost populations matter, they go down at the rates that they have now. */
static bool sink_lost(Equilibrium *rest, const double *rates) {
    const Dynamics *dynamics = rest->dynamics;
    double slowest = INFINITY;
    for (int variable = 0; variable < dynamics->count; variable++) {
        slowest = rest->lost[variable] ? smaller(slowest, -rates[variable]) : slowest;
    }
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (rest->lost[variable]) {
            rest->point[variable] -= dynamics->routines->is_singular_at_zero
                                         ? BOTTOMLESS_DEPTH * -rates[variable] / slowest
                                         : BOTTOMLESS_DEPTH;
        }
    }
    return slowest < INFINITY;
}

static bool residual_is_rounding(const Equilibrium *rest) {
    for (int row = 0; row < rest->active_count; row++) {
        const double *slopes = rest->rates + rest->dynamics->count * (1 + rest->active[row]);
        double magnitude = 0;
        for (int column = 0; column < rest->active_count + rest->reduction.count; column++) {
            int other = column < rest->active_count
                            ? rest->active[column]
                            : rest->reduction.dependents[column - rest->active_count];
            magnitude += fabs(slopes[other]) *
                         (fabs(rest->point[other]) + dynamics_is_population(rest->dynamics, other));
        }
        if (!(fabs(rest->rates[rest->active[row]]) <= EXACT_RESIDUAL * magnitude)) {
            return false;
        }
    }
    return true;
}

/* True once the rates vanish or the steps do; the rates and matrix are then those of the point. */
static bool converge(Equilibrium *rest, bool evaluated) {
    SCRATCH(step, rest->active_count);
    double previous = 2 * NEWTON_REACH;
    int short_steps = 0;
    for (int iteration = 0;; iteration++) {
        if (!reduction_complete(&rest->reduction, rest->point)) {
            return false;
        }
        if (iteration || !evaluated) {
            dynamics_jacobian(rest->dynamics, rest->time, rest->point, rest->rates);
        }
        scale_matrix(rest);
        rest->multiple |= iteration > SIMPLE_ROOT_ITERATIONS;
        if (residual_is_rounding(rest) || short_steps == 3 || iteration == NEWTON_ITERATIONS) {
            return true;
        }
        if (!newton_step(rest, step)) {
            return false;
        }
        double length = longest(step, rest->active_count);
        if (!(length <= larger(NEWTON_CONTRACTION * previous, MULTIPLE_ROOT_BLUR))) {
            return false;
        }
        /* Equal steps run along a line of equilibria, pushed by a rate that is only rounding. */
        if (fabs(length / previous - 1) < NEAR_POINT &&
            equilibrium_holds_at(rest, rest->time, ROUNDING_SHARE)) {
            return true;
        }
        /* Steps that grow again after so many are rounding too, however long they are. */
        short_steps += length < SHORT_NEWTON_STEP || (rest->multiple && length > previous);
        previous = length;
        for (int row = 0; row < rest->active_count; row++) {
            rest->point[rest->active[row]] += step[row] * rest->scale[rest->active[row]];
        }
    }
}

/* Sets to zero the variables that Newton's method took nearly there, if their rates then vanish. */
static bool zero_vanishing(Equilibrium *rest, const double *from) {
    const Dynamics *dynamics = rest->dynamics;
    int zeroed = 0;
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        double bound =
            larger(VANISHING_SHARE * fabs(from[variable]), VANISHING_SIZE * rest->scale[variable]);
        rest->zeroed[variable] =
            !dynamics_is_population(dynamics, variable) && fabs(rest->point[variable]) <= bound;
        zeroed += rest->zeroed[variable];
    }
    SCRATCH(trial, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    for (int before = 0; zeroed && zeroed != before;) {
        before = zeroed;
        for (int variable = 0; variable < dynamics->count; variable++) {
            trial[variable] = rest->zeroed[variable] ? 0 : rest->point[variable];
        }
        reduction_complete(&rest->reduction, trial);
        dynamics_terms(dynamics, rest->time, trial, rates, magnitudes);
        for (int variable = 0; variable < dynamics->count; variable++) {
            if (rest->zeroed[variable] &&
                !(fabs(rates[variable]) <= ROUNDING_SHARE * magnitudes[variable])) {
                rest->zeroed[variable] = false;
                zeroed--;
            }
        }
    }
    if (zeroed) {
        dynamics_copy(dynamics, rest->point, trial);
    }
    return zeroed;
}

bool equilibrium_holds_at(const Equilibrium *equilibrium, double time, double share) {
    SCRATCH(rates, equilibrium->dynamics->count);
    SCRATCH(magnitudes, equilibrium->dynamics->count);
    dynamics_terms(equilibrium->dynamics, time, equilibrium->point, rates, magnitudes);
    for (int row = 0; row < equilibrium->active_count; row++) {
        int variable = equilibrium->active[row];
        if (!(fabs(rates[variable]) <= share * magnitudes[variable])) {
            return false;
        }
    }
    return true;
}

/* Sinks the lost populations again, to other depths and in the opposite order. */
static bool depends_on_approach(const Equilibrium *rest) {
    const Dynamics *dynamics = rest->dynamics;
    SCRATCH(trial, dynamics->count);
    SCRATCH(rates, dynamics->count);
    for (int order = -1; order <= 1; order += 2) {
        for (int variable = 0; variable < dynamics->count; variable++) {
            double depth = BOTTOMLESS_DEPTH * (3 + (double)order * variable / dynamics->count);
            trial[variable] = rest->lost[variable] ? -depth : rest->point[variable];
        }
        dynamics_rates(dynamics, rest->time, trial, rates);
        for (int variable = 0; variable < dynamics->count; variable++) {
            double gap = fabs(rates[variable] - rest->rates[variable]) / rest->scale[variable];
            if (dynamics_has(dynamics, variable) &&
                !(gap <= SAME_RATE * (rest->matrix_size + fabs(rest->rates[variable])))) {
                return true;
            }
        }
    }
    return false;
}

/* On a kink the Jacobian differs from side to side. The path's side, 1, is the one that counts. */
static void take_side(Equilibrium *rest, const double *from, double side) {
    int count = rest->dynamics->count;
    SCRATCH(trial, count);
    SCRATCH(rates, dynamics_jacobian_size(rest->dynamics));
    dynamics_copy(rest->dynamics, trial, rest->point);
    double share = side * smaller(SHORT_NEWTON_STEP / equilibrium_distance(rest, from), 1);
    for (int row = 0; row < rest->active_count; row++) {
        int variable = rest->active[row];
        trial[variable] += share * (from[variable] - trial[variable]);
    }
    dynamics_jacobian(rest->dynamics, rest->time, trial, rates);
    for (int cell = count; cell < count * (1 + count); cell++) {
        double scale = rest->scale[cell % count] / rest->scale[cell / count - 1];
        if (fabs(rates[cell] - rest->rates[cell]) * scale > NOTABLE_SLOPE * rest->matrix_size) {
            rest->rates[cell] = rates[cell];
            rest->on_kink = true;
        }
    }
}

static bool is_on_threshold(const Equilibrium *rest, int variable) {
    double size = fabs(rest->rates[variable]);
    if (size * rest->time > UNSEEN_RATE && size > NOTABLE_SLOPE * rest->matrix_size) {
        return false;
    }
    SCRATCH(rates, rest->dynamics->count);
    SCRATCH(magnitudes, rest->dynamics->count);
    dynamics_terms(rest->dynamics, rest->time, rest->point, rates, magnitudes);
    return size <= ROUNDING_SHARE * magnitudes[variable];
}

static void read_spectrum(Equilibrium *rest) {
    Spectrum spectrum = {.leading = {-INFINITY, 0}, .slowest_decay = INFINITY};
    /* Short of a multiple root, its eigenvalue is only small. */
    double rounding =
        larger(ROUNDING_SHARE * rest->matrix_size, rest->multiple ? UNSEEN_RATE / rest->time : 0);
    for (int row = 0; row < rest->active_count; row++) {
        Eigenvalue eigenvalue = rest->eigenvalues[row];
        if (fabs(eigenvalue.real) <= rounding) {
            bool turns = fabs(eigenvalue.imaginary) > 10 * rounding;
            eigenvalue = (Eigenvalue){0, turns ? fabs(eigenvalue.imaginary) : 0};
            spectrum.has_centre |= turns;
        }
        spectrum_add(&spectrum, eigenvalue);
    }
    for (int variable = 0; variable < rest->dynamics->count; variable++) {
        if (rest->lost[variable]) {
            if (is_on_threshold(rest, variable)) {
                rest->rates[variable] = 0;
                spectrum.lost_at_threshold = true;
            }
            double rate = rest->rates[variable];
            spectrum_add(&spectrum, (Eigenvalue){isnan(rate) ? INFINITY : rate, 0});
            spectrum.any_lost = true;
        }
    }
    rest->spectrum = spectrum;
}

/* Whether something is left of the variable's divisor, beside which the variable is small. */
static bool divisor_outlasts(const Equilibrium *rest, const double *from, int variable) {
    const Dynamics *dynamics = rest->dynamics;
    const int *groups = dynamics->routines->divisor_groups;
    for (int other = 0; other < dynamics->count; other++) {
        double left = fabs(dynamics_value(dynamics, other, rest->point[other]));
        if (groups[other] == groups[variable] && fabs(from[variable]) < LINE_DISTANCE * left) {
            return true;
        }
    }
    return false;
}

static bool locate(Equilibrium *rest, const double *from, const double *decline) {
    const Dynamics *dynamics = rest->dynamics;
    for (int variable = 0; variable < dynamics->count; variable++) {
        rest->point[variable] = from[variable];
        rest->scale[variable] = dynamics_scale(dynamics, variable);
        rest->lost[variable] = decline && decline[variable] < 0;
        rest->zeroed[variable] = false;
    }
    if (!decline) {
        dynamics_jacobian(dynamics, rest->time, rest->point, rest->rates);
    }
    rest->reduction.count = 0;
    list_active(rest, false);
    if (!decline && !guess_lost(rest)) {
        return false;
    }
    bool any_lost = sink_lost(rest, decline ? decline : rest->rates);
    reduction_choose(&rest->reduction, rest->point, rest->lost, -1);
    list_active(rest, false);
    bool found = rest->reduction.is_consistent &&
                 converge(rest, !decline && !any_lost && !rest->reduction.count);
    if (found && zero_vanishing(rest, from)) {
        list_active(rest, true);
        found = converge(rest, false);
        list_active(rest, false);
    }
    for (int law = 0; law < rest->reduction.count; law++) {
        int variable = rest->reduction.dependents[law];
        rest->zeroed[variable] =
            !dynamics_is_population(dynamics, variable) && rest->point[variable] == 0;
    }
    if (any_lost && dynamics->routines->is_singular_at_zero) {
        rest->singular = !found || depends_on_approach(rest);
    }
    for (int variable = 0; dynamics->routines->divisor_groups && variable < dynamics->count;
         variable++) {
        if (!dynamics_is_population(dynamics, variable) && rest->zeroed[variable] &&
            dynamics_divisor_is_faint(dynamics, rest->point, variable)) {
            /* The rates there are 0/0, or depend on ratios that a step of Newton's method loses. */
            found &= divisor_outlasts(rest, from, variable);
        }
    }
    /* Short steps also occur where there is no root, so any doubt is settled by the terms' sizes.
     */
    return found &&
           (residual_is_rounding(rest) || equilibrium_holds_at(rest, rest->time, ROUNDING_SHARE));
}

/* One evaluation of the rates spares a large community most calls of Newton's method. */
static bool has_invader(const Dynamics *dynamics, double time, const double *point) {
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    dynamics_terms(dynamics, time, point, rates, magnitudes);
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has_population(dynamics, variable) && rates[variable] * time > CLEAR_DRIFT &&
            rates[variable] > STEP_NOISE * magnitudes[variable]) {
            return true;
        }
    }
    return false;
}

bool equilibrium_find(Equilibrium *equilibrium, double time, const double *from,
                      const double *decline) {
    Equilibrium *rest = equilibrium;
    const Dynamics *dynamics = rest->dynamics;
    rest->time = time;
    rest->found = rest->singular = rest->multiple = rest->on_kink = false;
    bool is_large = dynamics->count > LARGE_COMMUNITY;
    if ((is_large && !decline && has_invader(dynamics, time, from)) ||
        !locate(rest, from, decline)) {
        return false;
    }
    if (dynamics->routines->has_kinks) {
        take_side(rest, from, -1);
        take_side(rest, from, 1);
    }
    /* A variable that keeps its sign can have deep troughs, so it is measured in relative terms. */
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_is_population(dynamics, variable) && !dynamics->changes_sign[variable] &&
            rest->point[variable] * from[variable] > 0) {
            rest->scale[variable] = fabs(rest->point[variable]);
        }
    }
    scale_matrix(rest);
    rest->found = spectrum_leading(dynamics, rest->matrix, rest->active_count, rest->eigenvalues);
    if (rest->found) {
        read_spectrum(rest);
    }
    return rest->found;
}

double equilibrium_distance(const Equilibrium *equilibrium, const double *point) {
    double distance = 0;
    for (int row = 0; row < equilibrium->active_count; row++) {
        int variable = equilibrium->active[row];
        distance = larger(distance, fabs(point[variable] - equilibrium->point[variable]) /
                                        equilibrium->scale[variable]);
    }
    return distance;
}
