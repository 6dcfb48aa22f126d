#include "dynamics/conservation.h"

#include "base/scratch.h"
#include "thresholds/common.h"
#include "thresholds/stepping.h"

#include <math.h>
#include <string.h>

void conservation_allocate(Conservation *laws, const Routines *routines, Arena *arena) {
    int coefficients = routines->programs[ROUTINE_COEFFICIENTS]->output_count;
    size_t most = (coefficients ? routines->variable_count : 0) + routines->plane_count;
    *laws = (Conservation){.weights = arena_numbers(arena, most * routines->variable_count),
                           .totals = arena_numbers(arena, most),
                           .plane_levels = arena_numbers(arena, routines->plane_count),
                           .coefficients = arena_numbers(arena, coefficients),
                           .stoichiometric_count = -1};
}

void conservation_subtract(double *row, const double *other, double multiple, int length) {
    for (int place = 0; multiple != 0 && place < length; place++) {
        double left = row[place] - multiple * other[place];
        row[place] = fabs(left) <= ROUNDING_SHARE * fabs(row[place]) ? 0 : left;
    }
}

static void evaluate(const Routines *routines, Routine routine, const double *inputs,
                     double *results) {
    SCRATCH(values, routines->programs[routine]->step_count);
    program_evaluate(routines->programs[routine], inputs, 0, NULL, values, results);
}

/* Gaussian elimination on the coefficients, with the identity beside them: a row that is never a
 * pivot ends with no coefficients, and beside those stands a law. */
static int find_null_space(const Routines *routines, const double *coefficients, double *weights) {
    int count = routines->variable_count;
    int terms = routines->term_count;
    size_t length = terms + count;
    SCRATCH(rows, count * length);
    SCRATCH_OF(bool, is_open, count);
    memset(rows, 0, count * length * sizeof(double));
    memset(is_open, 0, count * sizeof(bool));
    for (int place = 0; place < routines->programs[ROUTINE_COEFFICIENTS]->output_count; place++) {
        Incidence at = routines->incidences[place];
        rows[at.variable * length + at.term] = coefficients[place];
        rows[at.variable * length + terms + at.variable] = is_open[at.variable] = true;
    }
    for (int term = 0; term < terms; term++) {
        int pivot = -1;
        double largest = 0;
        for (int row = 0; row < count; row++) {
            if (is_open[row] && !(fabs(rows[row * length + term]) <= largest)) {
                largest = fabs(rows[row * length + term]);
                pivot = row;
            }
        }
        for (int row = 0; pivot >= 0 && row < count; row++) {
            is_open[pivot] = false;
            double multiple =
                is_open[row] ? rows[row * length + term] / rows[pivot * length + term] : 0;
            conservation_subtract(rows + row * length, rows + pivot * length, multiple,
                                  (int)length);
        }
    }
    int laws = 0;
    for (int row = 0; row < count; row++) {
        if (is_open[row]) {
            memcpy(weights + (size_t)laws++ * count, rows + row * length + terms,
                   count * sizeof(double));
        }
    }
    return laws;
}

static double total_of(const double *weights, const double *values, int count) {
    double total = 0;
    double size = 0;
    for (int variable = 0; variable < count; variable++) {
        total += weights[variable] * values[variable];
        size += fabs(weights[variable] * values[variable]);
    }
    return fabs(total) <= ROUNDING_SHARE * size ? 0 : total;
}

void conservation_begin(Conservation *laws, const Routines *routines, double *inputs,
                        const double *initial) {
    int count = routines->variable_count;
    size_t size = routines->programs[ROUTINE_COEFFICIENTS]->output_count;
    laws->count = 0;
    if (size) {
        SCRATCH(coefficients, size);
        evaluate(routines, ROUTINE_COEFFICIENTS, inputs, coefficients);
        if (laws->stoichiometric_count < 0 ||
            memcmp(coefficients, laws->coefficients, size * sizeof(double)) != 0) {
            memcpy(laws->coefficients, coefficients, size * sizeof(double));
            laws->stoichiometric_count = find_null_space(routines, coefficients, laws->weights);
        }
    }
    for (; laws->count < laws->stoichiometric_count; laws->count++) {
        laws->totals[laws->count] =
            total_of(laws->weights + (size_t)laws->count * count, initial, count);
    }
    if (routines->plane_count) {
        evaluate(routines, ROUTINE_LEVELS, inputs, laws->plane_levels);
    }
    for (int plane = 0; plane < routines->plane_count; plane++) {
        double *weights = laws->weights + (size_t)laws->count * count;
        int member_count = 0;
        for (int variable = 0; variable < count; variable++) {
            weights[variable] = routines->plane_members[plane * count + variable];
            member_count += weights[variable] != 0;
        }
        double level = laws->totals[laws->count] = laws->plane_levels[plane];
        bool is_on = member_count > 1 &&
                     fabs(total_of(weights, initial, count) - level) <= ON_PLANE * fabs(level);
        inputs[routines_plane_flags(routines) + plane] = is_on;
        laws->count += is_on;
    }
}

void conservation_eliminate(Conservation *laws, int variable_count, int variable) {
    size_t count = variable_count;
    int pivot = 0;
    while (pivot < laws->count && laws->weights[pivot * count + variable] == 0) {
        pivot++;
    }
    for (int law = pivot + 1; law < laws->count; law++) {
        double multiple =
            laws->weights[law * count + variable] / laws->weights[pivot * count + variable];
        conservation_subtract(laws->weights + law * count, laws->weights + pivot * count, multiple,
                              variable_count);
        laws->totals[law] -= multiple * laws->totals[pivot];
    }
    if (pivot < laws->count) {
        laws->count--;
        memmove(laws->weights + pivot * count, laws->weights + laws->count * count,
                count * sizeof(double));
        laws->totals[pivot] = laws->totals[laws->count];
        /* The next instance must find its laws afresh. */
        laws->stoichiometric_count = -1;
    }
}
