#include "model/evaluator/schedule.h"

#include "base/memory.h"
#include "base/scratch.h"
#include "base/wide.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RANK_PARTS = 7,
    SHAPE_COUNT = 1000003,
};

/* Steps that agree in all its parts form a run. */
typedef struct {
    int parts[RANK_PARTS];
    int place;
} Rank;

enum {
    PART_LATE,
    PART_DEPTH,
    PART_OPERATION,
    PART_SHAPE, /* a hash of its operations, so that one term of every species lies in one run */
    PART_MATRIX,
    PART_KEYS,
    PART_VECTOR,
};

Access access_of(const int *places, int count) {
    bool is_in_order = count > 0;
    bool is_same = count > 1;
    for (int place = 1; place < count; place++) {
        is_in_order &= places[place] == places[0] + place;
        is_same &= places[place] == places[0];
    }
    if (is_same) {
        return ACCESS_SAME;
    }
    return is_in_order ? ACCESS_IN_ORDER : ACCESS_SCATTERED;
}

void access_gather(Access access, const double *source, const int *places, int count,
                   double *target) {
    if (access == ACCESS_IN_ORDER) {
        memcpy(target, source + *places, count * sizeof(double));
        return;
    }
    for (int place = 0; place < count; place++) {
        target[place] = source[places[place]];
    }
}

static int compare_ranks(const void *first_pointer, const void *second_pointer) {
    const Rank *first = first_pointer;
    const Rank *second = second_pointer;
    for (int part = 0; part < RANK_PARTS; part++) {
        if (first->parts[part] != second->parts[part]) {
            return first->parts[part] - second->parts[part];
        }
    }
    return first->place - second->place;
}

static Rank *rank_steps(const ArrayForm *arrays, const Term *steps, int count, int first_late) {
    Rank *ranks = memory_allocate(count, sizeof(Rank));
    for (int place = 0; place < count; place++) {
        const Term *step = &steps[place];
        int *parts = ranks[place].parts;
        ranks[place].place = place;
        parts[PART_OPERATION] = (int)step->operation;
        parts[PART_LATE] = step->operation == OPERATION_VARIABLE && step->index >= first_late;
        for (int side = 0; side < operation_facts[step->operation].arity; side++) {
            const int *operand = ranks[step->operand[side]].parts;
            parts[PART_LATE] |= operand[PART_LATE];
            parts[PART_SHAPE] =
                (parts[PART_SHAPE] * 37 + operand[PART_SHAPE] * 41 + operand[PART_OPERATION] + 1) %
                SHAPE_COUNT;
            parts[PART_DEPTH] = operand[PART_DEPTH] < parts[PART_DEPTH] ? parts[PART_DEPTH]
                                                                        : operand[PART_DEPTH] + 1;
        }
        if (step->operation == OPERATION_LIST) {
            parts[PART_SHAPE] = 0;
        } else if (step->operation == OPERATION_ROW) {
            parts[PART_MATRIX] = array_form_find(arrays, (int)steps[step->operand[2]].value);
            parts[PART_KEYS] = step->operand[0];
            parts[PART_VECTOR] = step->operand[1];
        }
    }
    qsort(ranks, count, sizeof(Rank), compare_ranks);
    return ranks;
}

static void reorder(Term *steps, const Rank *ranks, int count, int *outputs, int output_count) {
    Term *old = memory_copy(steps, count, sizeof(Term));
    int *place_of = memory_resize(NULL, count, sizeof(int));
    for (int place = 0; place < count; place++) {
        steps[place] = old[ranks[place].place];
        place_of[ranks[place].place] = place;
        for (int side = 0; side < operation_facts[steps[place].operation].arity; side++) {
            steps[place].operand[side] = place_of[steps[place].operand[side]];
        }
    }
    for (int output = 0; output < output_count; output++) {
        outputs[output] = place_of[outputs[output]];
    }
    free(place_of);
    free(old);
}

/* `entries` starts zeroed, and step 0 is the constant 0. See graph_list. */
static void flatten(const Term *steps, int list, int count, int *entries) {
    if (count == 1) {
        *entries = list;
    } else if (steps[list].operation == OPERATION_LIST) {
        int half = (count + 1) / 2;
        flatten(steps, steps[list].operand[0], half, entries);
        flatten(steps, steps[list].operand[1], count - half, entries + half);
    }
}

static void open_run(Schedule *schedule, const Term *steps, int place, const Rank *rank) {
    Run run = {steps[place].operation, place, .matrix = rank->parts[PART_MATRIX]};
    if (run.operation == OPERATION_ROW) {
        const Matrix *matrix = &schedule->arrays->matrices[run.matrix];
        run.inputs = memory_allocate(matrix->key_count + matrix->columns, sizeof(int));
        flatten(steps, steps[place].operand[0], matrix->key_count, run.inputs);
        flatten(steps, steps[place].operand[1], matrix->columns, run.inputs + matrix->key_count);
    }
    schedule->runs = memory_grow(schedule->runs, schedule->run_count, sizeof run);
    schedule->runs[schedule->run_count++] = run;
    schedule->first_late_run += !rank->parts[PART_LATE];
}

Schedule *schedule_create(const ArrayForm *arrays, Term *steps, int step_count, int *outputs,
                          int output_count, int first_late) {
    Schedule *schedule = memory_allocate(1, sizeof *schedule);
    schedule->arrays = arrays;
    for (int side = 0; side < 3; side++) {
        schedule->operands[side] = memory_allocate(step_count, sizeof(int));
    }
    Rank *ranks = rank_steps(arrays, steps, step_count, first_late);
    reorder(steps, ranks, step_count, outputs, output_count);
    for (int place = 0; place < step_count; place++) {
        if (!place ||
            memcmp(ranks[place].parts, ranks[place - 1].parts, sizeof ranks->parts) != 0) {
            open_run(schedule, steps, place, &ranks[place]);
        }
        Run *run = &schedule->runs[schedule->run_count - 1];
        const Term *step = &steps[place];
        run->count++;
        schedule->operands[0][place] = step->index;
        for (int side = 0; side < operation_facts[step->operation].arity; side++) {
            schedule->operands[side][place] = step->operand[side];
        }
        if (step->operation == OPERATION_ROW) {
            schedule->operands[0][place] =
                (int)steps[step->operand[2]].value - arrays->matrices[run->matrix].first_row;
        } else if (step->operation == OPERATION_CONSTANT) {
            schedule->numbers = memory_grow(schedule->numbers, place, sizeof(double));
            schedule->numbers[place] = step->value;
        }
    }
    for (Run *run = schedule->runs; run < schedule->runs + schedule->run_count; run++) {
        run->access[0] = access_of(schedule->operands[0] + run->first, run->count);
        run->access[1] = access_of(schedule->operands[1] + run->first, run->count);
        if (run->inputs) {
            const Matrix *matrix = &arrays->matrices[run->matrix];
            run->access[1] = access_of(run->inputs + matrix->key_count, matrix->columns);
        }
    }
    free(ranks);
    return schedule;
}

void schedule_destroy(Schedule *schedule) {
    if (schedule) {
        for (int run = 0; run < schedule->run_count; run++) {
            free(schedule->runs[run].inputs);
        }
        for (int side = 0; side < 3; side++) {
            free(schedule->operands[side]);
        }
        free(schedule->runs);
        free(schedule->numbers);
        free(schedule);
    }
}

/* The keys always come from `values`, and the vector from `source`. */
static void multiply(const Schedule *schedule, const Run *run, const double *values,
                     const double *source,
                     void (*product)(const Coefficients *, const double *, double *),
                     double *target) {
    const Matrix *matrix = &schedule->arrays->matrices[run->matrix];
    SCRATCH(inputs, matrix->key_count + matrix->columns);
    access_gather(ACCESS_SCATTERED, values, run->inputs, matrix->key_count, inputs);
    access_gather(run->access[1], source, run->inputs + matrix->key_count, matrix->columns,
                  inputs + matrix->key_count);
    const Coefficients *coefficients =
        array_form_coefficients(schedule->arrays, run->matrix, inputs);
    SCRATCH(result, coefficients_result_size(coefficients));
    product(coefficients, inputs + matrix->key_count, result);
    access_gather(run->access[0], result, schedule->operands[0] + run->first, run->count,
                  target + run->first);
}

void schedule_row_magnitudes(const Schedule *schedule, const Run *run, const double *values,
                             double *magnitudes) {
    multiply(schedule, run, values, magnitudes, coefficients_multiply_sizes, magnitudes);
}

/* Sums and products whose operands lie in order, or are one number. Returns how many it has done.
 */
WIDE_FUNCTION static int evaluate_wide(const Schedule *schedule, const Run *run, double *values) {
    const double *operands[2];
    double same[2][WIDE_COUNT];
    ptrdiff_t strides[2];
    for (int side = 0; side < 2; side++) {
        operands[side] = values + schedule->operands[side][run->first];
        strides[side] = run->access[side] == ACCESS_IN_ORDER;
        *(Wide *)same[side] = *operands[side] - (Wide){0};
        operands[side] = strides[side] ? operands[side] : same[side];
    }
    int done = 0;
    for (double *own = values + run->first; done + WIDE_COUNT <= run->count; done += WIDE_COUNT) {
        Wide first = *(const Wide *)(operands[0] + done * strides[0]);
        Wide second = *(const Wide *)(operands[1] + done * strides[1]);
        if (run->operation == OPERATION_MULTIPLY) {
            *(Wide *)(own + done) = first * second;
        } else {
            *(Wide *)(own + done) =
                run->operation == OPERATION_ADD ? first + second : first - second;
        }
    }
    return done;
}

WIDE_FUNCTION static int exponentiate(const Schedule *schedule, const Run *run, double *values) {
    double *own = values + run->first;
    access_gather(run->access[0], values, schedule->operands[0] + run->first, run->count, own);
    int done = 0;
    for (; done + WIDE_COUNT <= run->count; done += WIDE_COUNT) {
        wide_exp((Wide *)(own + done));
    }
    return done;
}

#define EACH_STEP(formula)                                                                         \
    for (int place = start; place < end; place++) {                                                \
        values[place] = (formula);                                                                 \
    }

static void evaluate_run(const Schedule *schedule, const Run *run, double *values) {
    const int *first = schedule->operands[0];
    const int *second = schedule->operands[1];
    const int *third = schedule->operands[2];
    int end = run->first + run->count;
    bool is_wide = run->count >= WIDE_COUNT && run->operation <= OPERATION_MULTIPLY &&
                   run->access[0] && run->access[1];
    int start = run->first + (is_wide ? evaluate_wide(schedule, run, values) : 0);
    switch (run->operation) {
    case OPERATION_ADD:
        EACH_STEP(values[first[place]] + values[second[place]])
        break;
    case OPERATION_SUBTRACT:
        EACH_STEP(values[first[place]] - values[second[place]])
        break;
    case OPERATION_MULTIPLY:
        EACH_STEP(values[first[place]] * values[second[place]])
        break;
    case OPERATION_DIVIDE:
        EACH_STEP(values[first[place]] / values[second[place]])
        break;
    case OPERATION_NEGATE:
        EACH_STEP(-values[first[place]])
        break;
    case OPERATION_SELECT:
        EACH_STEP(values[values[first[place]] >= 0 ? second[place] : third[place]])
        break;
    case OPERATION_EXP:
        start += exponentiate(schedule, run, values);
        /* As in a compiled kernel: lost populations underflow, and that is libm's slow path. */
        EACH_STEP(values[first[place]] <= -708 ? 0 : exp(values[first[place]]))
        break;
    default:
        EACH_STEP(operation_apply(run->operation, values[first[place]], values[second[place]],
                                  values[third[place]]))
    }
}

void schedule_evaluate(const Schedule *schedule, int first, const double *parameters, double time,
                       const double *variables, double *values) {
    for (const Run *run = schedule->runs + first; run < schedule->runs + schedule->run_count;
         run++) {
        double *own = values + run->first;
        switch (run->operation) {
        case OPERATION_CONSTANT:
            memcpy(own, schedule->numbers, run->count * sizeof(double));
            break;
        case OPERATION_PARAMETER:
        case OPERATION_VARIABLE:
            access_gather(run->access[0],
                          run->operation == OPERATION_PARAMETER ? parameters : variables,
                          schedule->operands[0] + run->first, run->count, own);
            break;
        case OPERATION_TIME:
            *own = time;
            break;
        case OPERATION_LIST:
            memset(own, 0, run->count * sizeof(double));
            break;
        case OPERATION_ROW:
            multiply(schedule, run, values, values, coefficients_multiply, values);
            break;
        default:
            evaluate_run(schedule, run, values);
        }
    }
}
