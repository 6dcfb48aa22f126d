#include "boundary/orbit/ending.h"

#include "base/memory.h"
#include "boundary/orbit/saddle.h"
#include "boundary/orbit/stages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An imaginary part must be this many times the margin's noise, or it may be a double real root. */
static const double complex_noise_factor = 10;

/* A doubled cycle has merged with its parent if the gap between its two halves has shrunk to this
 * share of what it was, or to the steps' error. */
static const double merged_share = 0.3;
static const double merged_gap = 1e-5;

/* An orbit of a forced model with less amplitude than this is at rest. */
static const double resting_amplitude = 1e-7;

/* The relative accuracy to which a limit is followed. */
static const double algebraic_limit_tolerance = 1e-8;
static const double shooting_limit_tolerance = 5e-6;

/* A population that is being lost has fallen by this many e-folds, and still falls this fast for a
 * unit of arclength. */
static const double least_fall = 3;
static const double least_fall_rate = 0.1;

/* A cycle is near its Hopf point once its amplitude and its margin are both this small. */
static const double hopf_amplitude_share = 0.1;
static const double hopf_margin = 0.02;

/* A doubled cycle's end is foreseen from within this margin, to this relative accuracy. */
static const double parent_margin = 0.3;
static const double parent_tolerance = 2e-5;

/* A cycle whose margin is smaller than this may only be slowing down for a fold. */
static const double global_margin = 0.1;

/* Shooting loses its digits beside a saddle. This relative width is then good enough. */
static const double stalled_global_width = 2e-4;

/* A stalled branch may still be named for a limit that is this near, in units of place. */
static const double rough_reach = 0.05;

/* A population that has grown by this many e-folds is on its way to infinity. */
static const double greatest_rise = 40;

void ending_release(Ending *ending) {
    free(ending->species);
    *ending = (Ending){0};
}

bool ending_is_located(const Ending *ending) {
    return ending->evidence >= ENDING_LIMIT;
}

/* A smooth flow in the plane has one multiplier, which is positive (Liouville's formula). */
static bool is_planar_cycle(const Equation *equation) {
    return equation->type == ORBIT_CYCLE && !equation->facts.has_switches &&
           equation->present_count - equation->workspace->normal_count == 2;
}

/* The halves of a small cycle beside its Hopf point are near each other too. */
static bool is_doubled(const Equation *equation, const Orbit *orbit, double gap) {
    return equation->type != ORBIT_CYCLE || gap < merged_share * orbit_amplitude(equation, orbit);
}

/* Where the branch does not turn, it was the parent gone round twice all along. */
static bool has_halved(Equation *equation, const Orbit *start, const Orbit *orbit, bool turns) {
    double gap = orbit_half_lap_gap(equation, orbit);
    return gap < hopf_margin && is_doubled(equation, orbit, gap) &&
           (!turns || gap < fmax(merged_share * orbit_half_lap_gap(equation, start), merged_gap));
}

static bool *find_invaders(Equation *equation, const Orbit *orbit) {
    bool *species = memory_allocate((size_t)equation->size, sizeof(bool));
    residual_evaluate(equation, orbit->position, false);
    for (int i = 0; i < equation->size; i++) {
        species[i] = equation->roles[i] == ROLE_ABSENT &&
                     equation->growth[i] >= fmin(0, orbit->margin.value - orbit->margin.noise);
    }
    return species;
}

static bool is_at_rest(const Equation *equation, const Orbit *orbit) {
    return equation->type == ORBIT_EQUILIBRIUM ||
           (equation->type == ORBIT_TIMED && orbit_amplitude(equation, orbit) < resting_amplitude);
}

/* An eigenvalue passes 0, or a multiplier passes 1, or either touches that value. */
static void name_real_crossing(Equation *equation, const Orbit *start, const Orbit *orbit,
                               const Crossing *crossing, Ending *ending) {
    if (has_halved(equation, start, orbit, crossing->turns)) {
        ending->evidence = ENDING_LIMIT;
        ending->kind = KIND_DOUBLING;
        ending->period /= 2;
    } else if (crossing->turns && ending->evidence == ENDING_ZERO) {
        ending->kind = is_at_rest(equation, orbit) ? KIND_FOLD : KIND_CYCLE_FOLD;
    } else {
        ending->species = stages_find(equation, orbit);
        ending->kind = ending->species ? KIND_INVASION : KIND_BRANCH;
        /* The error of a lap can hide a fold's change of sign, so only the parent may name this. */
        if (!ending->species && crossing->turns && !orbit_is_algebraic(equation)) {
            ending->evidence = ENDING_ROUGH;
            ending->kind = KIND_OTHER;
        }
    }
}

Ending ending_at_crossing(Continuation *continuation, const Orbit *start,
                          const Crossing *crossing) {
    Equation *equation = continuation->equation;
    const Orbit *last = continuation->last;
    const Orbit *now = continuation->now;
    bool changes = orbit_is_unstable(last) != orbit_is_unstable(now);
    const Orbit *orbit = orbit_is_unstable(now) ? crossing->after : crossing->before;
    const Margin *margin = &orbit->margin;
    Ending ending = {
        .evidence = changes ? ENDING_ZERO : ENDING_LIMIT,
        .place = crossing->place,
        .width = crossing->width,
        .period = is_at_rest(equation, orbit) ? NAN : orbit->period,
        .margin_slope = fabs(last->margin.value / (crossing->place - orbit_place(equation, last))),
    };
    if (crossing->jumps) {
        ending.kind = KIND_SWITCH;
    } else if (changes && margin->is_invasion) {
        ending.kind = KIND_INVASION;
        ending.species = find_invaders(equation, orbit);
    } else if (changes && margin->leading.imaginary > complex_noise_factor * margin->noise) {
        bool is_hopf = equation->type == ORBIT_EQUILIBRIUM;
        ending.kind = is_hopf ? KIND_HOPF : KIND_TORUS;
        ending.period = is_hopf ? 2 * M_PI / margin->leading.imaginary : ending.period;
    } else if (changes && equation->type != ORBIT_EQUILIBRIUM && margin->leading.real < 0) {
        ending.kind = KIND_DOUBLING;
        ending.period = orbit->period;
    } else if (changes || fabs(margin->value) < global_margin * fabs(start->margin.value)) {
        name_real_crossing(equation, start, orbit, crossing, &ending);
    } else {
        /* A branch cannot turn while its margin is far from zero, so this is the steps' error. */
        ending.evidence = ENDING_ROUGH;
    }
    if (ending.kind == KIND_DOUBLING && is_planar_cycle(equation)) {
        ending = (Ending){ENDING_ROUGH, KIND_OTHER, ending.place, ending.width, .period = NAN};
    }
    return ending;
}

/* Where a quantity that is linear in the place, or falls faster, is zero, from the logarithm of its
 * ratio over the latest step. The true limit lies between the latest place and twice as far. */
static Ending extrapolate(const Continuation *continuation, Kind kind, double log_ratio) {
    const Equation *equation = continuation->equation;
    double place = orbit_place(equation, continuation->now);
    double left = (place - orbit_place(equation, continuation->last)) / expm1(-log_ratio);
    double tolerance = transect_tolerance(&equation->transect, place,
                                          orbit_is_algebraic(equation) ? algebraic_limit_tolerance
                                                                       : shooting_limit_tolerance);
    return (Ending){
        .evidence = fabs(left) <= tolerance ? ENDING_LIMIT : ENDING_ROUGH,
        .kind = kind,
        .place = place + left,
        .width = 2 * fmax(fabs(left), tolerance),
        .period = is_at_rest(equation, continuation->now) ? NAN : continuation->now->period,
    };
}

static Ending foresee_loss(const Continuation *continuation, const Orbit *start) {
    const Equation *equation = continuation->equation;
    Ending ending = {0};
    for (int k = 0; k < equation->present_count; k++) {
        int i = equation->unknowns[k];
        double peak = continuation->now->maximum[i];
        if (equation->facts.is_population[i] && peak < start->maximum[i] - least_fall &&
            peak < continuation->last->maximum[i] &&
            continuation->now->tangent[i] < -least_fall_rate * equation->scales[i]) {
            if (!ending.species) {
                ending =
                    extrapolate(continuation, KIND_INVASION, peak - continuation->last->maximum[i]);
                ending.species = memory_allocate((size_t)equation->size, sizeof(bool));
            }
            ending.species[i] = true;
        }
    }
    return ending;
}

/* The square of the amplitude is linear in the place near a Hopf point. */
static Ending foresee_hopf(const Continuation *continuation, const Orbit *start) {
    const Equation *equation = continuation->equation;
    double amplitude = orbit_amplitude(equation, continuation->now);
    double ratio = amplitude / orbit_amplitude(equation, continuation->last);
    if (ratio >= 1 || amplitude > hopf_amplitude_share * orbit_amplitude(equation, start) ||
        fabs(continuation->now->margin.value) > hopf_margin) {
        return (Ending){0};
    }
    Ending ending = extrapolate(continuation, KIND_HOPF, 2 * log(ratio));
    ending.evidence = ENDING_LIMIT;
    return ending;
}

/* Near its parent, both the margin of a doubled cycle and the square of the gap between its halves
 * are linear in the place. Where they point to one place, that saves creeping up to it. */
static Ending foresee_parent(const Continuation *continuation) {
    const Equation *equation = continuation->equation;
    double margin = continuation->now->margin.value;
    double margin_ratio = margin / continuation->last->margin.value;
    double gap_ratio = continuation->half_lap_gap / continuation->last_half_lap_gap;
    if (!(gap_ratio < 1 && margin_ratio > 0 && margin_ratio < 1 && margin > -parent_margin &&
          is_doubled(equation, continuation->now, continuation->half_lap_gap))) {
        return (Ending){0};
    }
    Ending ending = extrapolate(continuation, KIND_DOUBLING, log(margin_ratio));
    double left = ending.place - orbit_place(equation, continuation->now);
    double error = fmax(
        fabs(extrapolate(continuation, KIND_DOUBLING, 2 * log(gap_ratio)).place - ending.place),
        fabs(left * margin));
    double tolerance = transect_tolerance(&equation->transect, ending.place, parent_tolerance);
    ending.evidence = ENDING_LIMIT;
    ending.width = 4 * tolerance;
    ending.period /= 2;
    return error <= tolerance ? ending : (Ending){0};
}

/* The period grows as the logarithm of the distance left, or as a power of it. Either way the
 * change of the place for an e-fold of the period is about in proportion to that distance. */
static Ending foresee_saddle(const Continuation *continuation, bool has_stalled) {
    const Equation *equation = continuation->equation;
    const Orbit *now = continuation->now;
    const double *before = continuation->last->tangent + equation->size;
    const double *after = now->tangent + equation->size;
    double ratio = (after[1] / after[0]) / (before[1] / before[0]);
    if (!(after[0] > 0 && ratio > 0 && ratio < 1) || fabs(now->margin.value) < global_margin) {
        return (Ending){0};
    }
    Ending ending = extrapolate(continuation, KIND_GLOBAL, log(ratio));
    const Transect *transect = &equation->transect;
    if (has_stalled && ending.width < rough_reach &&
        ending.width * transect_slope(transect, ending.place) <
            stalled_global_width * fabs(transect_value(transect, ending.place))) {
        ending.evidence = ENDING_LIMIT;
    }
    ending.period = NAN;
    return ending;
}

static bool has_escaped(const Equation *equation, const Orbit *start, const Orbit *orbit) {
    bool has = false;
    for (int k = 0; k < equation->present_count; k++) {
        int i = equation->unknowns[k];
        has |= equation->facts.is_population[i] &&
               orbit->maximum[i] > start->maximum[i] + greatest_rise;
    }
    return has;
}

Ending ending_in_sight(Continuation *continuation, const Orbit *start, bool has_stalled) {
    Equation *equation = continuation->equation;
    const Orbit *now = continuation->now;
    Ending ending = foresee_loss(continuation, start);
    if (!ending.evidence && !orbit_is_algebraic(equation)) {
        ending = foresee_parent(continuation);
    }
    if (!ending.evidence && equation->type == ORBIT_CYCLE) {
        ending = foresee_hopf(continuation, start);
        ending = ending.evidence ? ending : foresee_saddle(continuation, has_stalled);
    }
    bool is_near = ending_is_located(&ending) ||
                   (has_stalled && ending.evidence && ending.width < rough_reach);
    Nearby nearby =
        is_near && ending.kind == KIND_GLOBAL ? saddle_find_near(equation, now) : NEAR_NOTHING;
    if (is_near && (ending.kind != KIND_GLOBAL || nearby == NEAR_SADDLE)) {
        return ending;
    }
    /* A canard, which shooting cannot follow. If it vanishes, the plane leaves it only a fold. */
    if (nearby == NEAR_FOCUS && is_planar_cycle(equation)) {
        return (Ending){ENDING_ROUGH, KIND_CYCLE_FOLD, ending.place, ending.width, .period = NAN};
    }
    ending_release(&ending);
    if (!has_stalled && !has_escaped(equation, start, now)) {
        return (Ending){.evidence = ENDING_NONE};
    }
    return (Ending){
        .evidence = ENDING_ROUGH,
        .kind = has_stalled && equation->facts.has_switches ? KIND_SWITCH : KIND_OTHER,
        .place = orbit_place(equation, now),
        .period = is_at_rest(equation, now) ? NAN : now->period,
    };
}
