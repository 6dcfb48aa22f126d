#include "numeric/gauss.h"

#include "base/wide.h"

#include <math.h>
#include <stddef.h>

/* So many columns are eliminated in one pass over the rest of the matrix. */
enum {
    PANEL = 4
};

typedef struct {
    double *entries;
    int rows;
    ptrdiff_t columns;
    int count;
} Tableau;

static double *row_of(const Tableau *tableau, int row) {
    return tableau->entries + row * tableau->columns;
}

static bool choose_pivot(const Tableau *tableau, int column, int first) {
    int best = column;
    double size = fabs(row_of(tableau, column)[column]);
    for (int row = column + 1; row < tableau->count; row++) {
        double other = fabs(row_of(tableau, row)[column]);
        best = other > size ? row : best;
        size = other > size ? other : size;
    }
    double *upper = row_of(tableau, column);
    double *lower = row_of(tableau, best);
    for (int place = first; best != column && place < tableau->columns; place++) {
        double held = upper[place];
        upper[place] = lower[place];
        lower[place] = held;
    }
    return size > 0 && size < INFINITY;
}

/* Leaves each row's multipliers in the panel's columns. */
static bool factor_panel(const Tableau *tableau, int first, int end) {
    for (int column = first; column < end; column++) {
        if (!choose_pivot(tableau, column, first)) {
            return false;
        }
        const double *pivot = row_of(tableau, column);
        double share = 1 / pivot[column];
        int rest = end - column - 1;
        const double held[PANEL - 1] = {rest > 0 ? pivot[column + 1] : 0,
                                        rest > 1 ? pivot[column + 2] : 0,
                                        rest > 2 ? pivot[column + 3] : 0};
        for (int row = column + 1; row < tableau->rows; row++) {
            double *own = row_of(tableau, row) + column;
            double factor = *own *= share;
#pragma GCC unroll 4
            for (int place = 0; place < PANEL - 1; place++) {
                if (place < rest) {
                    own[place + 1] -= factor * held[place];
                }
            }
        }
    }
    return true;
}

WIDE_FUNCTION static void update_rest(const Tableau *tableau, int first, int end) {
    int length = (int)tableau->columns - end;
    const double *pivots = row_of(tableau, first) + end;
    for (int row = first + 1; row < tableau->rows; row++) {
        double *own = row_of(tableau, row) + end;
        const double *factors = row_of(tableau, row) + first;
        int count = (row < end ? row : end) - first;
        int place = 0;
        if (count == PANEL && factors[0] != 0 && factors[PANEL - 1] != 0) {
            const double held[PANEL] = {factors[0], factors[1], factors[2], factors[3]};
            const ptrdiff_t stride = tableau->columns;
            for (; place + WIDE_COUNT <= length; place += WIDE_COUNT) {
                const double *above = pivots + place;
                *(Wide *)(own + place) -=
                    (held[0] * *(const Wide *)above + held[1] * *(const Wide *)(above + stride)) +
                    (held[2] * *(const Wide *)(above + 2 * stride) +
                     held[3] * *(const Wide *)(above + 3 * stride));
            }
        }
        for (int pivot = 0; pivot < count; pivot++) {
            if (factors[pivot] != 0) {
                wide_add_multiple(own + place, -factors[pivot],
                                  pivots + pivot * tableau->columns + place, length - place);
            }
        }
    }
}

bool gauss_reduce(double *matrix, int rows, int columns, int count) {
    Tableau tableau = {.rows = rows, .columns = columns, .count = count};
    tableau.entries = matrix;
    for (int first = 0; first < count; first += PANEL) {
        int end = first + PANEL < count ? first + PANEL : count;
        if (!factor_panel(&tableau, first, end)) {
            return false;
        }
        update_rest(&tableau, first, end);
    }
    return true;
}

WIDE_FUNCTION static bool substitute_back(const double *augmented, int size, double *solution) {
    for (int row = size - 1; row >= 0; row--) {
        const double *own = augmented + (ptrdiff_t)row * (size + 1);
        solution[row] =
            (own[size] - wide_dot(own + row + 1, solution + row + 1, size - row - 1)) / own[row];
        if (!isfinite(solution[row])) {
            return false;
        }
    }
    return true;
}

bool gauss_solve(double *augmented, int size, double *solution) {
    return gauss_reduce(augmented, size, size + 1, size) &&
           substitute_back(augmented, size, solution);
}

/* It is if every pivot is positive, with no exchanges. Only the upper triangle is kept up. */
WIDE_FUNCTION bool gauss_is_positive(double *matrix, int size) {
    for (int column = 0; column < size; column++) {
        const double *pivot = matrix + (ptrdiff_t)column * size;
        if (!(pivot[column] > 0)) {
            return false;
        }
        for (int row = column + 1; row < size; row++) {
            if (pivot[row] != 0) {
                wide_add_multiple(matrix + (ptrdiff_t)row * size + row, -pivot[row] / pivot[column],
                                  pivot + row, size - row);
            }
        }
    }
    return true;
}
