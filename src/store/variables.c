#include "store/variables.h"

#include "dynamics/result.h"

#include <string.h>

static const char *outcome_flag(int value) {
    return value < OUTCOME_COUNT ? outcome_names[value] : NULL;
}

static const char *reason_flag(int value) {
    return value < REASON_COUNT ? reason_facts[value].name : NULL;
}

#define FIELD(field, type, extent, audience, long_name, flag_name)                                 \
    { #field, long_name, type, extent, FROM_RESULT, audience, offsetof(Result, field), flag_name }
#define CODE(field, long_name, flag_name)                                                          \
    FIELD(field, STORED_BYTE, EACH_INSTANCE, FOR_ALL, long_name, flag_name)
#define ONE(field, type, long_name) FIELD(field, type, EACH_INSTANCE, FOR_ALL, long_name, NULL)
#define EACH(field, type, long_name) FIELD(field, type, EACH_SPECIES, FOR_ALL, long_name, NULL)
#define OBSERVED(field, long_name)                                                                 \
    FIELD(field, STORED_DOUBLE, EACH_OBSERVABLE, FOR_OBSERVABLES, long_name, NULL)

/* The columns of a CSV table come in this order, so add to the end. */
const StoredVariable stored_variables[] = {
    CODE(outcome, "long-run outcome", outcome_flag),
    CODE(reason, "why the outcome is undecided or failed", reason_flag),
    EACH(survives, STORED_BYTE, "0 if the variable tends to zero, else 1"),
    EACH(state, STORED_DOUBLE, "limit of the state, or the last state"),
    EACH(minimum, STORED_DOUBLE, "minimum on the attractor"),
    EACH(maximum, STORED_DOUBLE, "maximum on the attractor"),
    EACH(mean, STORED_DOUBLE, "mean on the attractor"),
    EACH(growth_rate, STORED_DOUBLE, "long-run rate of ln N"),
    ONE(eigenvalue_real, STORED_DOUBLE, "real part of the leading eigenvalue"),
    ONE(eigenvalue_imag, STORED_DOUBLE, "imaginary part of the leading eigenvalue"),
    ONE(period, STORED_DOUBLE, "least period of the cycle"),
    ONE(lyapunov, STORED_DOUBLE, "largest Lyapunov exponent"),
    ONE(decision_time, STORED_DOUBLE, "model time until the decision"),
    ONE(steps, STORED_INTEGER, "steps until the decision"),
    ONE(stiff, STORED_BYTE, "1 if the implicit stepper took part, else 0"),
    ONE(hpm_gap, STORED_DOUBLE, "largest relative gap between an RK4 step and the HPM series"),
    ONE(hpm_residual, STORED_DOUBLE, "largest relative defect of the HPM series"),
    ONE(recursive_residual, STORED_DOUBLE, "relative defect of the recursive approximation"),
    ONE(recursive_horizon, STORED_DOUBLE, "time until the recursive approximation is 1% off RK4"),
    {"attractor", "which of its point's attractors the start reaches, or 0", STORED_SHORT,
     EACH_INSTANCE, FROM_NUMBERING, FOR_SEVERAL_STARTS, 0, NULL},
    {"attractors", "number of attractors that the starts reach", STORED_SHORT, EACH_POINT,
     FROM_NUMBERING, FOR_SEVERAL_STARTS, 0, NULL},
    FIELD(mean_error, STORED_DOUBLE, EACH_SPECIES, FOR_SEVERAL_STARTS,
          "error of the mean; infinite along a neutral family", NULL),
    {"equilibria", "number of isolated equilibria with no negative abundance", STORED_INTEGER,
     EACH_POINT, FROM_SEARCH, FOR_EQUILIBRIA, 0, NULL},
    {"stable_equilibria", "number of stable equilibria", STORED_INTEGER, EACH_POINT, FROM_SEARCH,
     FOR_EQUILIBRIA, 0, NULL},
    {"richness", "number of surviving species", STORED_INTEGER, EACH_INSTANCE, FROM_SURVIVORS,
     FOR_INDICES, 0, NULL},
    OBSERVED(observed_mean, "mean of an observable on the attractor"),
    OBSERVED(observed_minimum, "minimum of an observable on the attractor"),
    OBSERVED(observed_maximum, "maximum of an observable on the attractor"),
};

enum {
    COUNT = sizeof stored_variables / sizeof stored_variables[0]
};

const int stored_variable_count = COUNT;

const char *const *stored_variable_names(void) {
    static const char *names[COUNT + 1];
    for (int variable = 0; variable < COUNT; variable++) {
        names[variable] = stored_variables[variable].name;
    }
    return names;
}

const StoredVariable *stored_variable_named(const char *name) {
    for (int variable = 0; variable < COUNT; variable++) {
        if (strcmp(stored_variables[variable].name, name) == 0) {
            return &stored_variables[variable];
        }
    }
    return NULL;
}

bool stored_variable_is_list(const StoredVariable *variable) {
    return variable->extent == EACH_SPECIES || variable->extent == EACH_OBSERVABLE;
}

size_t stored_type_size(StoredType type) {
    static const size_t sizes[] = {[STORED_BYTE] = sizeof(uint8_t),
                                   [STORED_SHORT] = sizeof(uint16_t),
                                   [STORED_INTEGER] = sizeof(int64_t),
                                   [STORED_DOUBLE] = sizeof(double)};
    return sizes[type];
}
