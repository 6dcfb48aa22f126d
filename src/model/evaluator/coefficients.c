#include "model/evaluator/coefficients.h"

#include "base/compare.h"
#include "base/memory.h"
#include "base/scratch.h"
#include "base/wide.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* A panel is so many rows of every column in turn. Its sums stay in registers, and its entries are
 * read in the order in which they lie. */
enum {
    PANEL_VECTORS = 5,
    PANEL_ROWS = PANEL_VECTORS * WIDE_COUNT,
    SPARSE_COST = 6, /* of an entry that is reached by its row number, against one in a panel */
};

/* A column that adds less than this share of the largest is left out, if the sums then bear it. */
static const double negligible_share = 0x1p-64;

size_t coefficients_result_size(const Coefficients *matrix) {
    return (size_t)(matrix->rows + PANEL_ROWS - 1) / PANEL_ROWS * PANEL_ROWS;
}

static double *panel_at(const Coefficients *matrix, int first_row, int column) {
    return matrix->panels + (size_t)first_row * matrix->columns + (size_t)column * PANEL_ROWS;
}

static double entry_at(const Coefficients *matrix, int row, int column) {
    return panel_at(matrix, row - row % PANEL_ROWS, column)[row % PANEL_ROWS];
}

void coefficients_set_column(Coefficients *matrix, int column, const double *entries) {
    if (!matrix->panels) {
        matrix->panels = memory_allocate_aligned(coefficients_result_size(matrix) * matrix->columns,
                                                 sizeof(double));
        matrix->column_sizes = memory_resize(matrix->column_sizes, matrix->columns, sizeof(double));
        matrix->starts = memory_resize(matrix->starts, matrix->columns + 1, sizeof(int));
        matrix->starts[0] = 0;
    }
    for (int row = 0; row < matrix->rows; row += PANEL_ROWS) {
        int count = matrix->rows - row < PANEL_ROWS ? matrix->rows - row : PANEL_ROWS;
        memcpy(panel_at(matrix, row, column), entries + row, count * sizeof(double));
    }
    int filled = 0;
    for (int row = 0; row < matrix->rows; row++) {
        filled += entries[row] != 0;
    }
    matrix->starts[column + 1] = matrix->starts[column] + filled;
    matrix->column_sizes[column] = longest(entries, matrix->rows);
}

void coefficients_finish(Coefficients *matrix) {
    size_t filled = matrix->starts[matrix->columns];
    matrix->is_sparse = SPARSE_COST * filled < coefficients_result_size(matrix) * matrix->columns;
    if (!matrix->is_sparse) {
        return;
    }
    matrix->row_of = memory_resize(matrix->row_of, filled, sizeof(int));
    matrix->entries = memory_resize(matrix->entries, filled, sizeof(double));
    size_t place = 0;
    for (int column = 0; column < matrix->columns; column++) {
        for (int row = 0; row < matrix->rows; row++) {
            if (entry_at(matrix, row, column) != 0) {
                matrix->row_of[place] = row;
                matrix->entries[place++] = entry_at(matrix, row, column);
            }
        }
    }
    free(matrix->panels);
    matrix->panels = NULL;
}

void coefficients_release(Coefficients *matrix) {
    free(matrix->panels);
    free(matrix->column_sizes);
    free(matrix->starts);
    free(matrix->row_of);
    free(matrix->entries);
}

static void multiply_sparse(const Coefficients *matrix, const double *vector, bool of_sizes,
                            double *result) {
    memset(result, 0, matrix->rows * sizeof(double));
    for (int column = 0; column < matrix->columns; column++) {
        int end = vector[column] != 0 ? matrix->starts[column + 1] : 0;
        for (int place = matrix->starts[column]; place < end; place++) {
            double entry = matrix->entries[place];
            result[matrix->row_of[place]] += (of_sizes ? fabs(entry) : entry) * vector[column];
        }
    }
}

WIDE_FUNCTION static void multiply_columns(const Coefficients *matrix, const double *vector,
                                           const int *columns, int count, double *result) {
    /* Every other product runs backward, and so starts on what is still in the cache. */
    static _Thread_local bool is_backward;
    is_backward = !is_backward;
    int last = (int)coefficients_result_size(matrix) - PANEL_ROWS;
    for (int done = 0; done <= last; done += PANEL_ROWS) {
        int row = is_backward ? last - done : done;
        const Wide *panel = (const Wide *)panel_at(matrix, row, 0);
        Wide sums[PANEL_VECTORS] = {0};
        for (int place = 0; place < count; place++) {
            const Wide *entries = panel + (ptrdiff_t)columns[place] * PANEL_VECTORS;
#pragma GCC unroll 8
            for (int part = 0; part < PANEL_VECTORS; part++) {
                sums[part] += entries[part] * vector[columns[place]];
            }
        }
#pragma GCC unroll 8
        for (int part = 0; part < PANEL_VECTORS; part++) {
            ((Wide *)(result + row))[part] = sums[part];
        }
    }
}

/* Lists the columns that add more than `least` to some row, and returns their number. */
WIDE_FUNCTION static int choose_columns(const Coefficients *matrix, const double *vector,
                                        double least, int *restrict columns) {
    const double *sizes = matrix->column_sizes;
    int count = 0;
    int column = 0;
    for (int end = matrix->columns - WIDE_COUNT; column <= end; column += WIDE_COUNT) {
        Wide adds = WIDE_SIZE(*(const Wide *)(vector + column)) * *(const Wide *)(sizes + column);
        WideBits is_small = (WideBits)(adds <= least);
#pragma GCC unroll 4
        for (int part = 0; part < WIDE_COUNT; part++) {
            columns[count] = column + part;
            count += 1 + (int)is_small[part];
        }
    }
    for (; column < matrix->columns; column++) {
        columns[count] = column;
        count += !(fabs(vector[column]) * sizes[column] <= least);
    }
    return count;
}

WIDE_FUNCTION static bool any_is_below(const double *values, int count, double bound) {
    WideBits is_below = {0};
    int place = 0;
    for (; place + WIDE_COUNT <= count; place += WIDE_COUNT) {
        is_below |= (WideBits)(WIDE_SIZE(*(const Wide *)(values + place)) < bound);
    }
    for (; place < count; place++) {
        is_below[0] |= fabs(values[place]) < bound;
    }
    return is_below[0] | is_below[1] | is_below[2] | is_below[3];
}

/* The lost are left out only where that cannot change a sum by more than its last digit, so a row
 * that holds nothing else still gets them in full. Their own rows are always worked out, which is
 * how they can invade. */
void coefficients_multiply(const Coefficients *matrix, const double *vector, double *result) {
    if (matrix->is_sparse) {
        multiply_sparse(matrix, vector, false, result);
        return;
    }
    SCRATCH_OF(int, columns, matrix->columns);
    double greatest = 0;
    /* A few of the columns are enough to set the scale. */
    for (int column = 0; column < matrix->columns; column += WIDE_COUNT) {
        greatest = larger(fabs(vector[column]) * matrix->column_sizes[column], greatest);
    }
    double least = negligible_share * smaller(greatest, DBL_MAX);
    int count = choose_columns(matrix, vector, least, columns);
    multiply_columns(matrix, vector, columns, count, result);
    double rest = least * (matrix->columns - count) * (2 / DBL_EPSILON);
    bool matters = rest > 0 && any_is_below(result, matrix->rows, rest);
    int all = matters ? choose_columns(matrix, vector, 0, columns) : count;
    if (all > count) {
        multiply_columns(matrix, vector, columns, all, result);
    }
}

WIDE_FUNCTION static void add_sizes(const Coefficients *matrix, const double *sizes,
                                    double *result) {
    for (int row = 0; row < matrix->rows; row += PANEL_ROWS) {
        for (int column = 0; column < matrix->columns; column++) {
            const Wide *entries = (const Wide *)panel_at(matrix, row, column);
            for (int part = 0; sizes[column] != 0 && part < PANEL_VECTORS; part++) {
                ((Wide *)(result + row))[part] += WIDE_SIZE(entries[part]) * sizes[column];
            }
        }
    }
}

void coefficients_multiply_sizes(const Coefficients *matrix, const double *sizes, double *result) {
    if (matrix->is_sparse) {
        multiply_sparse(matrix, sizes, true, result);
    } else {
        memset(result, 0, coefficients_result_size(matrix) * sizeof(double));
        add_sizes(matrix, sizes, result);
    }
}
