#include "trace/comparison.h"

#include "base/memory.h"
#include "numeric/brent.h"

#include <math.h>
#include <stdlib.h>

static const double PARTING_GAP = 0.01;

Comparison *comparison_create(Tracer *reference, Tracer *other, int count) {
    const double *start = tracer_row(reference)->state;
    Comparison comparison = {reference, other, count,
                             .lowest = memory_copy(start, count, sizeof(double)),
                             .highest = memory_copy(start, count, sizeof(double))};
    return memory_copy(&comparison, 1, sizeof comparison);
}

void comparison_destroy(Comparison *comparison) {
    if (comparison) {
        free(comparison->lowest);
        free(comparison->highest);
        free(comparison);
    }
}

static double relative_gap(const Comparison *comparison, int i) {
    const TraceRow *reference = tracer_row(comparison->reference);
    const TraceRow *other = tracer_row(comparison->other);
    double lowest = comparison->lowest[i];
    double highest = comparison->highest[i];
    if (lowest <= 0 && highest >= 0) {
        double gap = fabs(other->state[i] - reference->state[i]);
        return gap > 0 ? gap / fmax(highest, -lowest) : 0;
    }
    double ratio = exp(other->logarithms[i] - reference->logarithms[i]);
    return fabs((signbit(other->state[i]) == signbit(reference->state[i]) ? ratio : -ratio) - 1);
}

/* Held to 1, which is far past parting and keeps it finite. */
static Gap widest_relative_gap(const Comparison *comparison) {
    Gap widest = {.time = tracer_row(comparison->reference)->time};
    for (int i = 0; i < comparison->count; i++) {
        double size = fmin(relative_gap(comparison, i), 1);
        if (size > widest.size) {
            widest.size = size;
            widest.variable = i;
        }
    }
    return widest;
}

static bool revisit(Comparison *comparison, double time, Error *error) {
    return tracer_revisit(comparison->reference, time, error) &&
           tracer_revisit(comparison->other, time, error);
}

static double excess_at(double time, void *context) {
    Error ignored = {0};
    return revisit(context, time, &ignored) ? widest_relative_gap(context).size - PARTING_GAP : NAN;
}

bool comparison_advance(Comparison *comparison, double time, Error *error) {
    const TraceRow *reference = tracer_row(comparison->reference);
    double before = reference->time;
    tracer_mark(comparison->reference);
    tracer_mark(comparison->other);
    if (!revisit(comparison, time, error)) {
        return false;
    }
    for (int i = 0; i < comparison->count; i++) {
        double value = reference->state[i];
        double size = fabs(tracer_row(comparison->other)->state[i] - value);
        if (size > comparison->largest.size) {
            comparison->largest = (Gap){size, time, i};
        }
        /* A population that has underflowed has not reached zero. */
        if (value != 0 || isinf(reference->logarithms[i])) {
            comparison->lowest[i] = fmin(comparison->lowest[i], value);
            comparison->highest[i] = fmax(comparison->highest[i], value);
        }
    }
    if (comparison->parting.size > 0 || widest_relative_gap(comparison).size <= PARTING_GAP) {
        return true;
    }
    if (!revisit(comparison, brent_root(excess_at, comparison, before, time), error)) {
        return false;
    }
    comparison->parting = widest_relative_gap(comparison);
    comparison->parting.size = PARTING_GAP;
    return revisit(comparison, time, error);
}
