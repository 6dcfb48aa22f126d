#include "boundary/orbit/continuation.h"

#include "base/scratch.h"

#include <math.h>
#include <string.h>

/* Arclengths, in the scales. */
static const double first_step = 0.08;
static const double longest_step = 2;
static const double shortest_algebraic_step = 1e-9;
static const double shortest_shooting_step = 1e-6;

/* A step that turns by twice the wanted angle may have landed on another branch. */
static const double usual_angle = 0.25;

/* So may one that moves an extreme of a cycle by this share of the range, and by this many times
 * its own length: a canard changes its shape while its point hardly moves. */
static const double greatest_reshaping = 0.3;
static const double reshaping_steps = 3;

/* A cycle whose halves are nearer than the first may be a doubled one. If a step shrinks their gap
 * to the second share, it has landed on the parent, gone round twice. */
static const double doubled_gap = 0.5;
static const double collapsed_share = 0.1;

/* A gap below this may be the error of a lap. */
static const double least_shooting_gap = 1e-3;

/* A step that is taken back is tried again at this share of its length. */
static const double retracted_share = 0.25;

/* The bounds on the scale of the place. */
static const double least_place_scale = 0.1;
static const double greatest_place_scale = 1e3;

/* How far past a kink, as a share of the axis' value, the branch is looked for; and how near. */
static const double kink_width = 1e-6;
static const double kink_distance = 1e-2;

/* The relative accuracy of a located place. The second allows for the steps' error. */
static const double algebraic_tolerance = 1e-9;
static const double shooting_tolerance = 1e-5;

/* Newton's method may fail beside a singular point, so a bracket this much wider still counts. */
static const double loose_tolerances = 100;

/* A margin that keeps this share of its change over a step, within a closed bracket, has a jump. */
static const double jump_share = 0.05;

enum {
    SHOOTING_CUTS = 7, /* of one step; laps are dear, and only a kink needs more */
    ROOT_ITERATIONS = 60,
    ROOT_FAILURES = 4,
};

Continuation continuation_create(Equation *equation) {
    return (Continuation){
        .equation = equation,
        .last = orbit_create(equation),
        .now = orbit_create(equation),
        .trial = orbit_create(equation),
        .step = first_step,
        .lowest = -INFINITY,
        .highest = INFINITY,
        .angle = usual_angle,
        .advance = INFINITY,
        .half_lap_gap = NAN,
        .last_half_lap_gap = NAN,
    };
}

static void scale_tangent(const Equation *equation, Orbit *orbit, double length) {
    double factor = length / sqrt(orbit_dot(equation, orbit->tangent, orbit->tangent));
    for (int i = 0; i < equation->size + 2; i++) {
        orbit->tangent[i] *= factor;
    }
}

/* The change of the place for a unit of arclength. */
static double heading(const Equation *equation, const Orbit *orbit) {
    return orbit->tangent[equation->size + 1];
}

void continuation_aim(Continuation *continuation, double direction) {
    const Equation *equation = continuation->equation;
    double sign = heading(equation, continuation->now) * direction < 0 ? -1 : 1;
    scale_tangent(equation, continuation->now, sign);
}

void continuation_balance(Continuation *continuation) {
    Equation *equation = continuation->equation;
    double *scale = &equation->scales[equation->size + 1];
    double along = fabs(heading(equation, continuation->now));
    double across = sqrt(fmax(0, 1 - pow(along / *scale, 2)));
    *scale = fmax(least_place_scale, fmin(along / across, greatest_place_scale));
    scale_tangent(equation, continuation->now, 1);
}

static void subtract(const Equation *equation, const double *first, const double *second,
                     double *difference) {
    memset(difference, 0, ((size_t)equation->size + 2) * sizeof(double));
    for (int k = 0; k <= equation->count; k++) {
        int i = equation->unknowns[k];
        difference[i] = first[i] - second[i];
    }
}

static double distance(const Equation *equation, const double *first, const double *second) {
    SCRATCH(difference, equation->size + 2);
    subtract(equation, first, second, difference);
    return sqrt(orbit_dot(equation, difference, difference));
}

static void shift(const Equation *equation, const double *from, const double *direction,
                  double length, double *to) {
    for (int i = 0; i < equation->size + 2; i++) {
        to[i] = from[i] + length * direction[i];
    }
}

/* Shooting also accepts an equilibrium as a cycle of any period, and passes through a Hopf point
 * to the same cycles half a lap on. */
static bool is_still_a_cycle(const Equation *equation, const Orbit *old, const Orbit *new) {
    double alignment = 0;
    for (int k = 0; k < equation->present_count; k++) {
        alignment += old->velocity[k] * new->velocity[k];
    }
    return alignment > 0 && orbit_amplitude(equation, new) > 0.2 * orbit_amplitude(equation, old);
}

static bool keeps_shape(const Equation *equation, const Orbit *old, const Orbit *new, double step) {
    bool keeps = true;
    for (int k = 0; k < equation->present_count; k++) {
        int i = equation->unknowns[k];
        double change =
            fmax(fabs(new->minimum[i] - old->minimum[i]), fabs(new->maximum[i] - old->maximum[i]));
        keeps &= change <= greatest_reshaping * (old->maximum[i] - old->minimum[i]) +
                               reshaping_steps * step * equation->scales[i];
    }
    return keeps;
}

/* Puts the next orbit into `trial`, and gives the angle by which the branch turned, or infinity. */
static double try_step(Continuation *continuation, double step) {
    Equation *equation = continuation->equation;
    const Orbit *now = continuation->now;
    Orbit *trial = continuation->trial;
    double place = orbit_place(equation, now);
    double speed = heading(equation, now);
    double limit = speed > 0 ? continuation->highest : continuation->lowest;
    bool arrives = fabs(speed) * step >= fabs(limit - place);
    step = arrives ? fabs((limit - place) / speed) : step;
    SCRATCH(predicted, equation->size + 2);
    shift(equation, now->position, now->tangent, step, predicted);
    if (arrives) {
        predicted[equation->size + 1] = limit;
    }
    memcpy(trial->position, predicted, ((size_t)equation->size + 2) * sizeof(double));
    continuation->step = step;
    if (!orbit_correct(equation, trial, arrives ? NULL : now->tangent,
                       (Neighbourhood){step, fabs(now->margin.value)}) ||
        (equation->type == ORBIT_CYCLE &&
         !(is_still_a_cycle(equation, now, trial) && keeps_shape(equation, now, trial, step)))) {
        return INFINITY;
    }
    if (arrives) {
        trial->position[equation->size + 1] = limit;
        scale_tangent(equation, trial, speed > 0 ? 1 : -1);
    }
    double noise = orbit_is_algebraic(equation) ? shortest_algebraic_step : shortest_shooting_step;
    double correction = distance(equation, trial->position, predicted);
    return fmax(acos(fmin(1, orbit_dot(equation, now->tangent, trial->tangent))),
                2 * correction / (step + 10 * noise));
}

static bool has_collapsed(Continuation *continuation) {
    Equation *equation = continuation->equation;
    if (isnan(continuation->half_lap_gap)) {
        continuation->half_lap_gap = orbit_half_lap_gap(equation, continuation->now);
    }
    continuation->last_half_lap_gap = NAN;
    double least = orbit_is_algebraic(equation) ? shortest_algebraic_step : least_shooting_gap;
    if (!(continuation->half_lap_gap < doubled_gap && continuation->half_lap_gap > least)) {
        return false;
    }
    double gap = orbit_half_lap_gap(equation, continuation->trial);
    bool has = gap < collapsed_share * continuation->half_lap_gap;
    continuation->last_half_lap_gap = continuation->half_lap_gap;
    continuation->half_lap_gap = has ? continuation->half_lap_gap : gap;
    return has;
}

/* A branch can have a corner where a switch changes, and then no step is short enough. */
static bool cross_kink(Continuation *continuation) {
    Equation *equation = continuation->equation;
    const Orbit *now = continuation->now;
    Orbit *trial = continuation->trial;
    double direction = heading(equation, now) > 0 ? 1 : -1;
    orbit_copy(equation, trial, now);
    trial->position[equation->size + 1] +=
        direction * transect_tolerance(&equation->transect, orbit_place(equation, now), kink_width);
    if (!orbit_correct(equation, trial, NULL, (Neighbourhood){0}) ||
        distance(equation, trial->position, now->position) > kink_distance) {
        return false;
    }
    scale_tangent(equation, trial, direction);
    continuation->step = kink_distance;
    return true;
}

/* Steps just past a zero of the margin that is near, so as not to step over two of them. */
static void plan_step(Continuation *continuation, double angle) {
    double taken = continuation->step;
    double step = taken * fmax(0.5, fmin(continuation->angle / angle, 2));
    double before = continuation->last->margin.value;
    double after = continuation->now->margin.value;
    double to_zero = taken * after / (before - after);
    double cut = fmax(1.5 * to_zero, continuation->was_cut ? taken : taken / 4);
    continuation->was_cut = to_zero > 0 && cut < step;
    continuation->step = fmin(continuation->was_cut ? cut : step, longest_step);
}

static void accept_trial(Continuation *continuation) {
    Equation *equation = continuation->equation;
    Orbit *free_orbit = continuation->last;
    continuation->last = continuation->now;
    continuation->now = continuation->trial;
    continuation->trial = free_orbit;
    for (int k = 0; k < equation->present_count; k++) {
        int i = equation->unknowns[k];
        if (!equation->facts.is_population[i]) {
            equation->scales[i] = fmax(equation->scales[i], fabs(continuation->now->position[i]));
        }
    }
    scale_tangent(equation, continuation->now, 1);
}

bool continuation_step(Continuation *continuation) {
    const Equation *equation = continuation->equation;
    double shortest =
        orbit_is_algebraic(equation) ? shortest_algebraic_step : shortest_shooting_step;
    bool cuts_freely = orbit_is_algebraic(equation) || equation->facts.has_switches;
    double step = fmin(fmax(continuation->step, 4 * shortest),
                       continuation->advance / fabs(heading(equation, continuation->now)));
    for (int cuts = 0; step >= shortest && (cuts < SHOOTING_CUTS || cuts_freely); cuts++) {
        double angle = try_step(continuation, step);
        if (angle <= 2 * continuation->angle && !has_collapsed(continuation)) {
            accept_trial(continuation);
            plan_step(continuation, angle);
            return true;
        }
        step = continuation->step / 3;
    }
    if (!equation->facts.has_switches || !cross_kink(continuation)) {
        return false;
    }
    accept_trial(continuation);
    return true;
}

bool continuation_visit(Continuation *continuation, double place) {
    Equation *equation = continuation->equation;
    const double *from = continuation->last->position;
    double chord[equation->size + 2];
    subtract(equation, continuation->now->position, from, chord);
    double share = (place - from[equation->size + 1]) / chord[equation->size + 1];
    shift(equation, from, chord, fmax(0, fmin(share, 1)), continuation->trial->position);
    continuation->trial->position[equation->size + 1] = place;
    return orbit_correct(equation, continuation->trial, NULL, (Neighbourhood){0});
}

void continuation_retract(Continuation *continuation) {
    Equation *equation = continuation->equation;
    continuation->step = retracted_share * distance(equation, continuation->now->position,
                                                    continuation->last->position);
    continuation->half_lap_gap = NAN;
    orbit_copy(equation, continuation->now, continuation->last);
}

bool continuation_has_turned(const Continuation *continuation) {
    return heading(continuation->equation, continuation->last) *
               heading(continuation->equation, continuation->now) <
           0;
}

typedef struct {
    Equation *equation;
    Crossing crossing;
    bool by_margin;
    bool rises;
    double weights[2]; /* of the two ends' values, for the Illinois rule */
    int last_moved;
} Search;

static double test_value(const Search *search, const Orbit *orbit) {
    return search->by_margin ? orbit->margin.value : heading(search->equation, orbit);
}

/* A bound on how far the place can be from either end's. */
static double spread(const Search *search) {
    const Equation *equation = search->equation;
    const Orbit *before = search->crossing.before;
    const Orbit *after = search->crossing.after;
    if (!search->crossing.turns) {
        return fabs(orbit_place(equation, after) - orbit_place(equation, before));
    }
    return distance(equation, before->position, after->position) *
           fmax(fabs(heading(equation, before)), fabs(heading(equation, after)));
}

static double secant_share(const Search *search, const double weights[2]) {
    if (search->crossing.before->margin.is_switch || search->crossing.after->margin.is_switch) {
        return 0.5;
    }
    double before = weights[0] * test_value(search, search->crossing.before);
    double share = before / (before - weights[1] * test_value(search, search->crossing.after));
    return isnan(share) ? 0.5 : fmax(0, fmin(share, 1));
}

/* One step of regula falsi along the chord. It aims `offset` past the zero, toward the far end:
 * that closes the bracket, and keeps off a branch point, where Newton's matrix is singular. */
static bool narrow(Search *search, double offset, Orbit *trial) {
    Equation *equation = search->equation;
    Orbit *ends[] = {search->crossing.before, search->crossing.after};
    double share = secant_share(search, search->weights);
    share = share < 0.5 ? fmin(share + offset, 0.5) : fmax(share - offset, 0.5);
    double chord[equation->size + 2];
    subtract(equation, ends[1]->position, ends[0]->position, chord);
    shift(equation, ends[0]->position, chord, share, trial->position);
    double length = sqrt(orbit_dot(equation, chord, chord));
    for (int i = 0; i < equation->size + 2; i++) {
        chord[i] /= length;
    }
    Neighbourhood near = {length, fabs(ends[1]->margin.value - ends[0]->margin.value)};
    if (!orbit_correct(equation, trial, chord, near)) {
        return false;
    }
    bool is_past = (test_value(search, trial) > 0) == search->rises;
    search->weights[is_past] = 1;
    search->weights[!is_past] *= search->last_moved == is_past ? 0.5 : 1;
    search->last_moved = is_past;
    orbit_copy(equation, ends[is_past], trial);
    return true;
}

/* A step corrects its orbit only roughly, and at a fold that error is all in the place. */
static void polish(Equation *equation, Orbit *orbit, Orbit *trial) {
    orbit_copy(equation, trial, orbit);
    if (orbit_correct(equation, trial, orbit->tangent, (Neighbourhood){0}) &&
        orbit_is_unstable(trial) == orbit_is_unstable(orbit)) {
        orbit_copy(equation, orbit, trial);
    }
}

Crossing continuation_locate(Continuation *continuation) {
    Equation *equation = continuation->equation;
    Search search = {
        .equation = equation,
        .crossing = {.before = orbit_create(equation),
                     .after = orbit_create(equation),
                     .turns = continuation_has_turned(continuation)},
        .by_margin = orbit_is_unstable(continuation->last) != orbit_is_unstable(continuation->now),
        .weights = {1, 1},
        .last_moved = -1,
    };
    search.rises = test_value(&search, continuation->now) > test_value(&search, continuation->last);
    Crossing *crossing = &search.crossing;
    orbit_copy(equation, crossing->before, continuation->last);
    orbit_copy(equation, crossing->after, continuation->now);
    if (crossing->turns && !orbit_is_algebraic(equation)) {
        polish(equation, crossing->before, continuation->trial);
        polish(equation, crossing->after, continuation->trial);
    }
    double relative = orbit_is_algebraic(equation) ? algebraic_tolerance : shooting_tolerance;
    double tolerance = 0;
    int failures = 0;
    for (int iteration = 0; iteration < ROOT_ITERATIONS && failures < ROOT_FAILURES; iteration++) {
        tolerance = transect_tolerance(&equation->transect, orbit_place(equation, crossing->before),
                                       relative);
        double share = tolerance / spread(&search);
        if (share >= 1) {
            break;
        }
        double offset = 0.3 * (crossing->turns ? sqrt(share) : share) * pow(20, failures);
        failures += !narrow(&search, offset, continuation->trial);
    }
    double from = orbit_place(equation, crossing->before);
    double to = orbit_place(equation, crossing->after);
    crossing->place = from + secant_share(&search, (double[]){1, 1}) * (to - from);
    double whole = fabs(continuation->now->margin.value - continuation->last->margin.value);
    double span =
        orbit_place(equation, continuation->now) - orbit_place(equation, continuation->last);
    double blur = crossing->turns ? 0 : crossing->after->margin.noise * fabs(span) / whole;
    crossing->width = 2 * (spread(&search) + tolerance + fmin(blur, fabs(span)));
    double left = fabs(crossing->after->margin.value - crossing->before->margin.value);
    crossing->jumps =
        crossing->after->margin.is_switch || (search.by_margin && equation->facts.has_switches &&
                                              !crossing->turns && left > jump_share * whole);
    bool is_continuous = !search.by_margin || crossing->turns ||
                         left <= jump_share * whole + crossing->after->margin.noise;
    crossing->is_closed = spread(&search) <= loose_tolerances * tolerance &&
                          (crossing->jumps || is_continuous || spread(&search) == fabs(span));
    crossing->is_tight = spread(&search) <= tolerance || orbit_is_algebraic(equation);
    return *crossing;
}
