#include "numeric/gauss.h"

#include "base/wide.h"

#include <math.h>
#include <stddef.h>

/* A panel's columns are eliminated in one pass over a row. In a matrix that outgrows the cache, a
 * block's are eliminated in one pass over the matrix, a strip of columns at a time. */
enum {
    PANEL = 4,
    BLOCK = 32,
    STRIP = 128,
    CACHED_COLUMNS = 320,
};

typedef struct {
    double *entries;
    int rows;
    ptrdiff_t columns;
    int count;
} Tableau;

static int least(int first, int second) {
    return first < second ? first : second;
}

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
static bool factor_panel(const Tableau *tableau, int block, int first, int end) {
    for (int column = first; column < end; column++) {
        if (!choose_pivot(tableau, column, block)) {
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

/* Takes up to a panel of pivot rows from part of one row. */
static inline __attribute__((always_inline)) void subtract_panel(double *own, const double *factors,
                                                                 int count, const double *pivots,
                                                                 ptrdiff_t stride, int length) {
    if (count < PANEL || factors[0] == 0 || factors[PANEL - 1] == 0) {
        for (int pivot = 0; pivot < count; pivot++) {
            if (factors[pivot] != 0) {
                wide_add_multiple(own, -factors[pivot], pivots + pivot * stride, length);
            }
        }
        return;
    }
    const double held[PANEL] = {factors[0], factors[1], factors[2], factors[3]};
    int place = 0;
    for (; place + WIDE_COUNT <= length; place += WIDE_COUNT) {
        const double *above = pivots + place;
        *(Wide *)(own + place) -=
            (held[0] * *(const Wide *)above + held[1] * *(const Wide *)(above + stride)) +
            (held[2] * *(const Wide *)(above + 2 * stride) +
             held[3] * *(const Wide *)(above + 3 * stride));
    }
    for (; place < length; place++) {
        const double *above = pivots + place;
        own[place] -= (held[0] * above[0] + held[1] * above[stride]) +
                      (held[2] * above[2 * stride] + held[3] * above[3 * stride]);
    }
}

/* Applies the pivots from `first` to `end` to the columns from `left` to `right`. */
WIDE_FUNCTION static void update(const Tableau *tableau, int first, int end, int left, int right) {
    for (int row = first + 1; row < tableau->rows; row++) {
        double *own = row_of(tableau, row);
        int last = least(row, end);
        for (int pivot = first; pivot < last; pivot += PANEL) {
            subtract_panel(own + left, own + pivot, least(last - pivot, PANEL),
                           row_of(tableau, pivot) + left, tableau->columns, right - left);
        }
    }
}

bool gauss_reduce(double *matrix, int rows, int columns, int count) {
    Tableau tableau = {.rows = rows, .columns = columns, .count = count};
    tableau.entries = matrix;
    for (int block = 0; block < count; block += BLOCK) {
        int block_end = least(block + BLOCK, count);
        int reach = columns - block > CACHED_COLUMNS ? block_end : columns;
        for (int first = block; first < block_end; first += PANEL) {
            int end = least(first + PANEL, count);
            if (!factor_panel(&tableau, block, first, end)) {
                return false;
            }
            update(&tableau, first, end, end, reach);
        }
        for (int left = reach; left < columns; left += STRIP) {
            update(&tableau, block, block_end, left, least(left + STRIP, columns));
        }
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
WIDE_FUNCTION static bool has_positive_pivots(double *matrix, int size) {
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

bool gauss_is_positive(double *matrix, int size) {
    return has_positive_pivots(matrix, size);
}
