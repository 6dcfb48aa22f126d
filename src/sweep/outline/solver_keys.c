#include "sweep/outline/solver_keys.h"

#include <math.h>

static const char *const methods[] = {"auto", "rk4", "hpm", "stiff", NULL};

const SolverKey solver_keys[] = {
    {"tolerance", offsetof(SolverSettings, tolerance), false, 1e-7, 1, NULL},
    {"max_steps", offsetof(SolverSettings, max_steps), true, 2e6, 1e15, NULL},
    {"step", offsetof(SolverSettings, step), false, 0, INFINITY, NULL},
    {"end_time", offsetof(SolverSettings, end_time), false, 0, INFINITY, NULL},
    {"patience", offsetof(SolverSettings, patience), false, 1, INFINITY, NULL},
    {"method", offsetof(SolverSettings, method), .choices = methods},
    {0},
};

double solver_key_value(const SolverKey *key, const SolverSettings *settings) {
    const void *field = (const char *)settings + key->offset;
    if (key->choices) {
        return *(const SolverMethod *)field;
    }
    return key->is_whole ? (double)*(const int64_t *)field : *(const double *)field;
}

void solver_key_set(const SolverKey *key, SolverSettings *settings, double value) {
    void *field = (char *)settings + key->offset;
    if (key->choices) {
        *(SolverMethod *)field = (SolverMethod)value;
    } else if (key->is_whole) {
        *(int64_t *)field = (int64_t)value;
    } else {
        *(double *)field = value;
    }
}
