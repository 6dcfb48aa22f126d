#include "invariant/roots/stability.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const stability_names[STABILITY_COUNT] = {"stable", "unstable", "neutral", "singular"};

/* The rounding that an entry of the Jacobian is taken to have, against the size of its terms. */
static const double ENTRY_ROUNDING = 2e-13;

enum {
    SHAKES = 2,
    MEAN_PERIODS = 64,
    MEAN_SAMPLES = 8191,
    SWITCHED_MEAN_SAMPLES = 524287, /* a jump leaves an error of about one sample */
};

typedef struct {
    const Problem *problem;
    Face *face;
    const Root *root;
    int count;
    int size;         /* of those that are no totals */
    double *jacobian; /* the start of the one block that holds all of these */
    double *magnitudes;
    double *other;
    double *other_magnitudes;
    double *doubt; /* in each entry of the Jacobian */
    double *point;
} Judge;

static bool is_absent(const Judge *judge, int i) {
    return judge->root->state[i] == 0 && system_is_population(judge->problem->system, i);
}

/* An absent population's row holds only its rate of invasion, which is thus an eigenvalue. The rest
 * are those of the others' block. The matrix is overwritten. */
static bool eigenvalues_of(const Judge *judge, double *matrix, Eigenvalue *eigenvalues) {
    int count = judge->count;
    int absent = 0;
    int cell = 0;
    for (int i = 0; i < count; i++) {
        if (problem_is_total(judge->problem, i)) {
            continue;
        }
        if (is_absent(judge, i)) {
            eigenvalues[absent++] = (Eigenvalue){matrix[i * count + i], 0};
            continue;
        }
        for (int j = 0; j < count; j++) {
            if (!is_absent(judge, j) && !problem_is_total(judge->problem, j)) {
                matrix[cell++] = matrix[i * count + j];
            }
        }
    }
    return linear_algebra_eigenvalues(matrix, judge->size - absent, eigenvalues + absent);
}

/* The largest change in the Jacobian from one side of the root to the other, `distance` away. */
static double jump_across(Judge *judge, double distance) {
    int count = judge->count;
    const double *state = judge->root->state;
    const double *scales = judge->problem->scales;
    double *sides[] = {judge->other, judge->doubt};
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < count; i++) {
            double size = state[i] != 0 ? fabs(state[i]) : scales[i];
            double shift = (side ? distance : -distance) * size * sin(1.0 + i * i);
            judge->point[i] = is_absent(judge, i) ? 0 : state[i] + shift;
        }
        face_jacobian(judge->face, 0, judge->point, sides[side], judge->other_magnitudes);
    }
    double jump = 0;
    for (int cell = 0; cell < count * count; cell++) {
        double change = fabs(sides[1][cell] - sides[0][cell]);
        bool real = change > 1e-9 * judge->other_magnitudes[cell];
        jump = real ? fmax(jump, change * scales[cell % count] / scales[cell / count]) : jump;
    }
    return jump;
}

/* Whether the rates themselves jump beside the root. Only absent populations cannot go below it. */
static bool sits_on_switch(const Judge *judge) {
    const Problem *problem = judge->problem;
    const double *state = judge->root->state;
    int count = judge->count;
    Evaluable *rates = problem_evaluable(problem, problem->system->rates, count);
    bool jumps = false;
    for (int side = -1; side <= 1; side += 2) {
        for (int scale = 0; scale < 2; scale++) {
            for (int i = 0; i < count; i++) {
                double size = state[i] != 0 ? fabs(state[i]) : problem->scales[i];
                double shift = (scale ? 1e-12 : 1e-9) * size * sin(1.0 + i * i);
                judge->point[i] = state[i] + (is_absent(judge, i) ? fabs(shift) : side * shift);
            }
            evaluable_evaluate(rates, 0, judge->point, scale ? judge->other : judge->doubt);
        }
        evaluable_magnitudes(rates, judge->other_magnitudes);
        for (int i = 0; i < count; i++) {
            jumps |= !problem_is_total(problem, i) &&
                     fabs(judge->other[i]) >
                         fabs(judge->doubt[i]) / 2 + 1e-9 * judge->other_magnitudes[i];
        }
    }
    evaluable_destroy(rates);
    return jumps;
}

/* At a corner of abs, min or max, the jump does not shrink with the distance. */
static bool sits_on_corner(Judge *judge) {
    return face_has_corners(judge->face) &&
           (jump_across(judge, 1e-12) > jump_across(judge, 1e-9) / 2 || sits_on_switch(judge));
}

/* A smooth window makes the mean of a periodic or quasi-periodic entry exact to rounding, with no
 * need to know the periods. */
static bool average(Judge *judge, double from, double length, double *mean) {
    int cells = judge->count * judge->count;
    double total = 0;
    memset(mean, 0, cells * sizeof(double));
    int samples = judge->problem->jumps_in_time ? SWITCHED_MEAN_SAMPLES : MEAN_SAMPLES;
    for (int sample = 1; sample < samples; sample++) {
        double place = (double)sample / samples;
        double weight = exp(-4 / (place * (1 - place))) + DBL_MIN;
        if (!face_jacobian(judge->face, from + place * length, judge->root->state, judge->other,
                           judge->other_magnitudes)) {
            return false;
        }
        total += weight;
        for (int cell = 0; cell < cells; cell++) {
            mean[cell] += weight / total * (judge->other[cell] - mean[cell]);
        }
    }
    return true;
}

/* The mean Jacobian gives the true exponents if the entries that change are rates of invasion, or
 * belong to a block of one variable. Sets `averaged`, and is false if the mean will not do. */
static bool allow_for_forcing(Judge *judge, bool *averaged) {
    const Problem *problem = judge->problem;
    int count = judge->count;
    int present = 0;
    bool block_changes = false;
    for (int index = 0; index < problem_test_time_count(problem); index++) {
        face_jacobian(judge->face, problem_test_time(problem, index), judge->root->state,
                      judge->other, judge->other_magnitudes);
        for (int cell = 0; cell < count * count; cell++) {
            bool changes = !(fabs(judge->other[cell] - judge->jacobian[cell]) <=
                             ENTRY_ROUNDING * judge->magnitudes[cell]);
            *averaged |= changes;
            block_changes |=
                changes && !is_absent(judge, cell / count) && !is_absent(judge, cell % count);
        }
    }
    if (!*averaged) {
        return true;
    }
    for (int i = 0; i < count; i++) {
        present += !is_absent(judge, i) && !problem_is_total(problem, i);
    }
    double length = MEAN_PERIODS * fmax(problem->forcing_period, problem->slow_time);
    if (problem->model->is_map || (block_changes && present > 1) ||
        !average(judge, length, length, judge->jacobian) ||
        !average(judge, 2 * length, 1.3 * length, judge->doubt)) {
        return false;
    }
    bool settled = true;
    for (int cell = 0; cell < count * count; cell++) {
        judge->doubt[cell] = fabs(judge->doubt[cell] - judge->jacobian[cell]);
        settled &=
            judge->doubt[cell] <= 1e-4 * fmax(judge->magnitudes[cell], fabs(judge->jacobian[cell]));
    }
    return settled;
}

/* The Jacobian as it might have come out with other rounding, in `other`. */
static void shake(Judge *judge, int round, bool averaged) {
    int count = judge->count;
    for (int i = 0; i < count; i++) {
        judge->point[i] = judge->root->state[i];
        judge->point[i] += judge->root->blur[i] * cos((round + 1.0) * (i * i + 2));
    }
    if (averaged ||
        !face_jacobian(judge->face, 0, judge->point, judge->other, judge->other_magnitudes)) {
        memcpy(judge->other, judge->jacobian, sizeof(double) * count * count);
    }
    for (int cell = 0; cell < count * count; cell++) {
        double doubt =
            ENTRY_ROUNDING * judge->magnitudes[cell] + (averaged ? judge->doubt[cell] : 0);
        judge->other[cell] += doubt * cos(round + 0.7 * cell * cell);
    }
}

/* A map's multiplier is 1 plus an eigenvalue of its changes. It is put on the unit circle, or at 0,
 * if rounding could have moved it from there. */
static Eigenvalue multiplier_of(Eigenvalue change, double doubt) {
    double real = fabs(1 + change.real) > doubt ? 1 + change.real : 0;
    double modulus = hypot(real, change.imaginary);
    double divisor = fabs(modulus - 1) <= doubt && modulus > 0 ? modulus : 1;
    return (Eigenvalue){real / divisor, change.imaginary / divisor};
}

static void clear_rounding(Judge *judge, LinearStability *spectrum) {
    int count = judge->size;
    Eigenvalue *found = spectrum->eigenvalues;
    Eigenvalue *shaken = memory_allocate(count, sizeof(Eigenvalue));
    double *doubts = memory_allocate(count, sizeof(double));
    double radius = 0;
    for (int round = 0; round < SHAKES; round++) {
        shake(judge, round, spectrum->averaged);
        bool solved = eigenvalues_of(judge, judge->other, shaken);
        for (int i = 0; solved && i < count; i++) {
            double nearest = INFINITY;
            for (int j = 0; j < count; j++) {
                nearest = fmin(nearest, hypot(found[i].real - shaken[j].real,
                                              found[i].imaginary - shaken[j].imaginary));
            }
            doubts[i] = fmax(doubts[i], 2 * nearest);
            radius = fmax(radius, hypot(found[i].real, found[i].imaginary));
        }
    }
    for (int i = 0; i < count; i++) {
        double doubt = doubts[i] + 4 * DBL_EPSILON * radius;
        found[i].real = fabs(found[i].real) <= doubt ? 0 : found[i].real;
        found[i].imaginary = fabs(found[i].imaginary) <= doubt ? 0 : found[i].imaginary;
        found[i] = judge->problem->model->is_map ? multiplier_of(found[i], doubt + 4 * DBL_EPSILON)
                                                 : found[i];
    }
    free(doubts);
    free(shaken);
}

/* Its sign says whether a multiplier's mode grows or dies away. */
static double excess_of(Eigenvalue multiplier) {
    double excess = hypot(multiplier.real, multiplier.imaginary) - 1;
    return fabs(excess) > 2 * DBL_EPSILON ? excess : 0;
}

static int compare_multipliers(const void *first_pointer, const void *second_pointer) {
    const Eigenvalue *first = first_pointer;
    const Eigenvalue *second = second_pointer;
    double order = excess_of(*second) - excess_of(*first);
    order = order != 0 ? order : second->real - first->real;
    order = order != 0 ? order : second->imaginary - first->imaginary;
    return (order > 0) - (order < 0);
}

static void name_kind(LinearStability *spectrum, int dimension, bool is_map) {
    int count = spectrum->eigenvalue_count;
    Eigenvalue *values = spectrum->eigenvalues;
    if (is_map) {
        qsort(values, count, sizeof *values, compare_multipliers);
    } else {
        linear_algebra_sort(values, count);
    }
    double highest = is_map ? excess_of(values[0]) : values[0].real;
    double lowest = is_map ? excess_of(values[count - 1]) : values[count - 1].real;
    bool turns = false;
    bool has_zero = false;
    for (const Eigenvalue *value = values; value < values + count; value++) {
        turns |= value->imaginary != 0;
        has_zero |= fabs(value->real) == is_map && value->imaginary == 0;
    }
    spectrum->stability = highest > 0   ? STABILITY_UNSTABLE
                          : highest < 0 ? STABILITY_STABLE
                                        : STABILITY_NEUTRAL;
    if (dimension > 0) {
        spectrum->type = dimension == 1 ? "line" : "surface";
    } else if (highest > 0 && lowest < 0) {
        spectrum->type = "saddle";
    } else if (has_zero) {
        spectrum->type = "degenerate";
    } else if (highest == 0) {
        spectrum->type = "centre";
    } else {
        spectrum->type = turns ? "spiral" : "node";
    }
}

LinearStability stability_judge(const Problem *problem, Face *face, const Root *root) {
    int count = problem->count;
    size_t cells = (size_t)count * count;
    double *room = memory_allocate(5 * cells + count, sizeof(double));
    Judge judge = {problem,
                   face,
                   root,
                   count,
                   count,
                   room,
                   room + cells,
                   room + 2 * cells,
                   room + 3 * cells,
                   room + 4 * cells,
                   room + 5 * cells};
    for (int i = 0; i < count; i++) {
        judge.size -= problem_is_total(problem, i);
    }
    LinearStability spectrum = {STABILITY_SINGULAR, "singular",
                                .eigenvalues = memory_allocate(count, sizeof(Eigenvalue))};
    if (judge.size > 0 && face_jacobian(face, 0, root->state, judge.jacobian, judge.magnitudes) &&
        !sits_on_corner(&judge) &&
        (!problem->forced || allow_for_forcing(&judge, &spectrum.averaged))) {
        memcpy(judge.other, judge.jacobian, cells * sizeof(double));
        if (eigenvalues_of(&judge, judge.other, spectrum.eigenvalues)) {
            spectrum.eigenvalue_count = judge.size;
            clear_rounding(&judge, &spectrum);
            name_kind(&spectrum, root->dimension, problem->model->is_map);
        }
    }
    spectrum.averaged &= spectrum.eigenvalue_count > 0;
    free(room);
    return spectrum;
}
