#include "model/evaluator/matrix.h"

#include "base/memory.h"
#include "base/wide.h"
#include "model/graph/random.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* In a matrix's own steps `depends` has these flags. A step is worked out once, once for each
 * column, or down a whole column at a time, as they require. */
enum {
    BY_ROW = 1,
    BY_COLUMN = 2,
};

Matrix matrix_create(const Graph *graph, Node entry, EntryLeaves leaves, int rows, int columns) {
    NodeList list = graph_reach(graph, &entry, 1);
    int *place_of = memory_resize(NULL, graph->count, sizeof(int));
    Matrix matrix = {rows, columns, .steps = memory_allocate(list.count, sizeof(Term)),
                     .step_count = list.count};
    for (int place = 0; place < list.count; place++) {
        Node node = list.nodes[place];
        Term step = graph->terms[node];
        step.depends = (node == leaves.row ? BY_ROW : 0) | (node == leaves.column ? BY_COLUMN : 0);
        for (int side = 0; side < operation_facts[step.operation].arity; side++) {
            step.operand[side] = place_of[step.operand[side]];
            step.depends |= matrix.steps[step.operand[side]].depends;
        }
        if (step.operation == OPERATION_PARAMETER) {
            matrix.keys = memory_grow(matrix.keys, matrix.key_count, sizeof(int));
            matrix.keys[matrix.key_count] = step.index;
            step.index = matrix.key_count++;
        }
        matrix.steps[place] = step;
        place_of[node] = place;
    }
    free(place_of);
    free(list.nodes);
    return matrix;
}

void matrix_release(Matrix *matrix) {
    free(matrix->keys);
    free(matrix->steps);
    coefficients_release(&matrix->fixed);
}

/* The values of a step down a column; with a stride of 0, one value for all rows. */
typedef struct {
    double *values;
    ptrdiff_t stride;
} Strip;

typedef struct {
    const Matrix *matrix;
    const double *listed;
    const double *keys;
    Strip *strips;
} Filling;

static double leaf_value(const Filling *filling, const Term *step, int row, int column) {
    if (step->operation == OPERATION_VARIABLE) {
        return step->depends == BY_ROW ? row : step->depends == BY_COLUMN ? (double)column : NAN;
    }
    return step->operation == OPERATION_PARAMETER ? filling->keys[step->index] : step->value;
}

#define EACH_ROW(formula)                                                                          \
    for (ptrdiff_t row = 0; row < count; row++) {                                                  \
        own[row] = (formula);                                                                      \
    }
#define OPERAND(strip) ((strip).values[row * (strip).stride])

static double look_up(const double *listed, double first, double count, double place) {
    return place >= 0 && place < count ? listed[(size_t)(first + place)] : NAN;
}

static void apply_by_row(Operation operation, const Strip *operands, int count, double *own) {
    double (*function)(double) = operation_facts[operation].function;
    EACH_ROW(function ? function(OPERAND(operands[0]))
                      : operation_apply(operation, OPERAND(operands[0]), OPERAND(operands[1]),
                                        OPERAND(operands[2])))
}

/* Strips are padded to whole vectors, and a single value fills one. */
#define EACH_VECTOR(formula)                                                                       \
    for (ptrdiff_t row = 0; row < count; row += WIDE_COUNT) {                                      \
        *(Wide *)(own + row) = (formula);                                                          \
    }
#define OPERANDS(strip) (*(const Wide *)((strip).values + row * (strip).stride))

WIDE_FUNCTION static void apply(const Filling *filling, Operation operation, const Strip *operands,
                                int count, double *restrict own) {
    Strip first = operands[0];
    Strip second = operands[1];
    Strip third = operands[2];
    switch (operation) {
    case OPERATION_ADD:
        EACH_VECTOR(OPERANDS(first) + OPERANDS(second))
        break;
    case OPERATION_SUBTRACT:
        EACH_VECTOR(OPERANDS(first) - OPERANDS(second))
        break;
    case OPERATION_MULTIPLY:
        EACH_VECTOR(OPERANDS(first) * OPERANDS(second))
        break;
    case OPERATION_SELECT:
        EACH_VECTOR(WIDE_SELECT(OPERANDS(first) >= 0, OPERANDS(second), OPERANDS(third)))
        break;
    case OPERATION_STEP:
        EACH_VECTOR(WIDE_SELECT(OPERANDS(first) >= 0, (Wide){0} + 1, (Wide){0}))
        break;
    case OPERATION_RANDOM:
        EACH_ROW(random_uniform(OPERAND(first), OPERAND(second), OPERAND(third)))
        break;
    case OPERATION_LOOKUP:
        EACH_ROW(look_up(filling->listed, OPERAND(first), OPERAND(second), OPERAND(third)))
        break;
    default:
        apply_by_row(operation, operands, count, own);
    }
}

static void evaluate_step(const Filling *filling, int place, int column) {
    const Term *step = &filling->matrix->steps[place];
    double *own = filling->strips[place].values;
    int count = step->depends & BY_ROW ? filling->matrix->rows : WIDE_COUNT;
    int arity = operation_facts[step->operation].arity;
    if (!arity) {
        for (int row = 0; row < count; row++) {
            own[row] = leaf_value(filling, step, row, column);
        }
        return;
    }
    Strip operands[3];
    for (int side = 0; side < 3; side++) {
        operands[side] = filling->strips[step->operand[side < arity ? side : 0]];
    }
    apply(filling, step->operation, operands, count, own);
}

void matrix_evaluate(const Matrix *matrix, const double *listed, const double *keys,
                     void (*take)(void *context, int column, const double *entries),
                     void *context) {
    Filling filling = {matrix, listed, keys, memory_allocate(matrix->step_count, sizeof(Strip))};
    for (int place = 0; place < matrix->step_count; place++) {
        bool is_long = matrix->steps[place].depends & BY_ROW;
        filling.strips[place] = (Strip){
            memory_allocate((is_long ? matrix->rows : 0) + WIDE_COUNT, sizeof(double)), is_long};
    }
    Strip last = filling.strips[matrix->step_count - 1];
    double *entries = memory_allocate(matrix->rows, sizeof(double));
    for (int column = 0; column < matrix->columns; column++) {
        for (int place = 0; place < matrix->step_count; place++) {
            if (!column || matrix->steps[place].depends & BY_COLUMN) {
                evaluate_step(&filling, place, column);
            }
        }
        for (int row = 0; !last.stride && row < matrix->rows; row++) {
            entries[row] = *last.values;
        }
        take(context, column, last.stride ? last.values : entries);
    }
    for (int place = 0; place < matrix->step_count; place++) {
        free(filling.strips[place].values);
    }
    free(filling.strips);
    free(entries);
}

static void take_column(void *coefficients, int column, const double *entries) {
    coefficients_set_column(coefficients, column, entries);
}

static void fill(const ArrayForm *form, const Matrix *matrix, const double *keys,
                 Coefficients *coefficients) {
    coefficients->rows = matrix->rows;
    coefficients->columns = matrix->columns;
    matrix_evaluate(matrix, form->listed, keys, take_column, coefficients);
    coefficients_finish(coefficients);
}

void array_form_complete(ArrayForm *form) {
    static atomic_uint_fast64_t last_serial;
    form->serial = ++last_serial;
    for (int place = 0; place < form->count; place++) {
        Matrix *matrix = &form->matrices[place];
        if (!matrix->key_count) {
            fill(form, matrix, &(double){0}, &matrix->fixed);
        }
    }
}

void array_form_destroy(ArrayForm *form) {
    if (form) {
        for (int place = 0; place < form->count; place++) {
            matrix_release(&form->matrices[place]);
        }
        free(form->matrices);
        free(form->listed);
        free(form);
    }
}

int array_form_find(const ArrayForm *form, int row) {
    int matrix = form->count - 1;
    while (form->matrices[matrix].first_row > row) {
        matrix--;
    }
    return matrix;
}

/* A thread has an instance in hand and at times a second, such as a neighbour for a derivative. */
enum {
    KEPT_VERSIONS = 2
};

typedef struct {
    double *keys; /* NULL until it is filled */
    Coefficients coefficients;
} Version;

/* For each matrix of one form, its versions with the latest first. */
typedef struct {
    uint64_t serial;
    int count;
    Version (*versions)[KEPT_VERSIONS];
} Kept;

static _Thread_local Kept kept;
static pthread_key_t thread_end;

static void forget(void *pointer) {
    Kept *own = pointer;
    for (int matrix = 0; matrix < own->count; matrix++) {
        for (int age = 0; age < KEPT_VERSIONS; age++) {
            free(own->versions[matrix][age].keys);
            coefficients_release(&own->versions[matrix][age].coefficients);
        }
    }
    free(own->versions);
}

static void create_thread_end(void) {
    pthread_key_create(&thread_end, forget);
}

static void turn_to(const ArrayForm *form) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_thread_end);
    pthread_setspecific(thread_end, &kept);
    forget(&kept);
    kept = (Kept){form->serial, form->count, memory_allocate(form->count, sizeof *kept.versions)};
}

const Coefficients *array_form_coefficients(const ArrayForm *form, int matrix, const double *keys) {
    const Matrix *own = &form->matrices[matrix];
    if (!own->key_count) {
        return &own->fixed;
    }
    if (kept.serial != form->serial) {
        turn_to(form);
    }
    size_t size = own->key_count * sizeof(double);
    Version *versions = kept.versions[matrix];
    int age = 0;
    while (age < KEPT_VERSIONS && !(versions[age].keys && memcmp((void *)versions[age].keys,
                                                                 (const void *)keys, size) == 0)) {
        age++;
    }
    if (age == KEPT_VERSIONS) {
        Version *oldest = &versions[--age];
        oldest->keys = memcpy(memory_resize(oldest->keys, 1, size), keys, size);
        fill(form, own, keys, &oldest->coefficients);
    }
    for (; age; age--) {
        Version later = versions[age - 1];
        versions[age - 1] = versions[age];
        versions[age] = later;
    }
    return &versions->coefficients;
}
