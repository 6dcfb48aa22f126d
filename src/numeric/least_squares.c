#include "numeric/least_squares.h"

#include "base/memory.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In a matrix whose terms add up to 1 in every row, a smaller pivot is rounding. */
static const double SMALLEST_PIVOT = 1e-13;

enum {
    BALANCING_ROUNDS = 12
};

/* The vectors in `room`. */
enum {
    LEFT_REFLECTORS,
    RIGHT_REFLECTORS,
    SOLUTION,
    SPARE,
    VECTOR_COUNT,
};

LeastSquares *least_squares_create(int capacity) {
    size_t cells = (size_t)capacity * capacity;
    LeastSquares system = {
        .matrix = memory_allocate(cells, sizeof(double)),
        .magnitudes = memory_allocate(cells, sizeof(double)),
        .columns = memory_allocate(capacity, sizeof(double)),
        .rows = memory_allocate(capacity, sizeof(double)),
        .order = memory_allocate(capacity, sizeof(size_t)),
        .room = memory_allocate(VECTOR_COUNT * (size_t)capacity, sizeof(double)),
    };
    return memory_copy(&system, 1, sizeof system);
}

void least_squares_destroy(LeastSquares *system) {
    if (system) {
        free(system->matrix);
        free(system->magnitudes);
        free(system->columns);
        free(system->rows);
        free(system->order);
        free(system->room);
        free(system);
    }
}

static gsl_vector room_vector(const LeastSquares *system, int which) {
    return gsl_vector_view_array(system->room + which * system->size, system->size).vector;
}

/* Weights that make the magnitudes add up to 1 along each row, or with the strides swapped along
 * each column. Taken in turn they tend to a scaling that no change of units affects. */
static void weigh(const LeastSquares *system, double *weights, int stride, const double *others,
                  int other_stride) {
    for (int i = 0; i < system->size; i++) {
        double sum = 0;
        for (int j = 0; j < system->size; j++) {
            sum += system->magnitudes[i * stride + j * other_stride] * others[j];
        }
        weights[i] = isnormal(sum) ? 1 / sum : weights[i];
    }
}

void least_squares_factor(LeastSquares *system, bool balance) {
    int size = system->size;
    system->rank = 0;
    if (size == 0) {
        return;
    }
    for (int i = 0; i < size; i++) {
        system->rows[i] = 1;
    }
    weigh(system, system->rows, size, system->columns, 1);
    for (int round = 0; balance && round < BALANCING_ROUNDS; round++) {
        weigh(system, system->columns, 1, system->rows, size);
        weigh(system, system->rows, size, system->columns, 1);
    }
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            system->matrix[i * size + j] *= system->rows[i] * system->columns[j];
        }
    }
    gsl_matrix matrix = gsl_matrix_view_array(system->matrix, size, size).matrix;
    gsl_vector left = room_vector(system, LEFT_REFLECTORS);
    gsl_vector right = room_vector(system, RIGHT_REFLECTORS);
    gsl_vector spare = room_vector(system, SPARE);
    gsl_permutation order = {size, system->order};
    /* GSL cannot factor a matrix of rank zero. */
    if (fmax(gsl_matrix_max(&matrix), -gsl_matrix_min(&matrix)) > SMALLEST_PIVOT) {
        gsl_linalg_COD_decomp_e(&matrix, &left, &right, &order, SMALLEST_PIVOT, &system->rank,
                                &spare);
    }
}

void least_squares_solve(LeastSquares *system, double *vector) {
    int size = system->size;
    if (system->rank == 0) {
        memset(vector, 0, size * sizeof(double));
        return;
    }
    for (int i = 0; i < size; i++) {
        vector[i] *= system->rows[i];
    }
    gsl_matrix matrix = gsl_matrix_view_array(system->matrix, size, size).matrix;
    gsl_vector given = gsl_vector_view_array(vector, size).vector;
    gsl_vector left = room_vector(system, LEFT_REFLECTORS);
    gsl_vector right = room_vector(system, RIGHT_REFLECTORS);
    gsl_vector solution = room_vector(system, SOLUTION);
    gsl_vector spare = room_vector(system, SPARE);
    gsl_permutation order = {size, system->order};
    gsl_linalg_COD_lssolve(&matrix, &left, &right, &order, system->rank, &given, &solution, &spare);
    for (int i = 0; i < size; i++) {
        vector[i] = solution.data[i] * system->columns[i];
    }
}
