/* The homotopy perturbation series of a system, as numbers. */
#ifndef ECOSWEEP_TRACE_STEPPING_SERIES_H
#define ECOSWEEP_TRACE_STEPPING_SERIES_H

#include "base/error.h"
#include "invariant/roots/problem.h"

enum {
    SERIES_DEFAULT_TERMS = 5,
    SERIES_TERM_LIMIT = 30,
};

/* The series from the problem's start, in powers of t/unit: entry k*count + i belongs to degree k
 * and variable i. The caller frees it. NULL if it does not exist or overflows. */
double *series_at_start(const Problem *problem, int terms, double unit, Error *error);

#endif
