#include "store/variables.h"

#include "dynamics/result.h"

static const char *outcome_flag(int value) {
    return value < OUTCOME_COUNT ? outcome_names[value] : NULL;
}

static const char *reason_flag(int value) {
    return value < REASON_COUNT ? reason_facts[value].name : NULL;
}

/* A variable has the name of its field in Result. */
#define CODE(field, long_name, flag_name)                                                          \
    { #field, long_name, STORED_BYTE, false, offsetof(Result, field), flag_name }
#define ONE(field, type, long_name)                                                                \
    { #field, long_name, type, false, offsetof(Result, field), NULL }
#define EACH(field, type, long_name)                                                               \
    { #field, long_name, type, true, offsetof(Result, field), NULL }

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

size_t stored_type_size(StoredType type) {
    return type == STORED_BYTE ? sizeof(uint8_t) : sizeof(double);
}
