#include "classify/brake.h"

#include "classify/instance.h"
#include "model/rounding.h"

/* How far ahead to look, in e-folds of the fastest variable. */
static const double look_ahead = 40;

static const double noticeable_gain = 1.02;

/* Measured rates that are nearly equal are equal: their terms balance, and must stay balanced. */
static void merge_near_rates(double *direction, int count) {
    for (int variable = 0; variable < count; variable++) {
        for (int other = 0; other < variable; other++) {
            double speed = fabs(direction[other]);
            if (fabs(fabs(direction[variable]) - speed) <= 0.2 * speed) {
                direction[variable] = copysign(speed, direction[variable]);
            }
        }
    }
}

static void weigh_terms(const Instance *instance, double time, const double *state, double *rates,
                        double *magnitudes) {
    const Program *program = instance->routines->programs[ROUTINE_STATE_TERMS];
    program_evaluate(program, instance->inputs, time, state, instance->workspace->room, rates);
    rounding_magnitudes(program, instance->workspace->room, magnitudes);
}

static bool term_is_brake(const Term *step, const double *now, const double *ahead) {
    int first = step->operand[0];
    switch (step->operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT: {
        int lesser = now[first] < now[step->operand[1]] ? first : step->operand[1];
        int greater = lesser == first ? step->operand[1] : first;
        return now[lesser] > 0 &&
               ahead[lesser] / now[lesser] > noticeable_gain * ahead[greater] / now[greater];
    }
    case OPERATION_EXP:
    case OPERATION_TANH:
    case OPERATION_SIN:
    case OPERATION_COS:
    case OPERATION_TAN:
        return now[first] < 10 && ahead[first] > noticeable_gain * now[first];
    default:
        return false;
    }
}

/* A linear model that contracts is bounded, though its damping never gains on its other terms. */
static bool is_damped_and_linear(const Instance *instance, double time, const double *state) {
    const Eigenvalue *eigenvalues = instance->workspace->eigenvalues;
    double *point = instance->workspace->vectors[0];
    double first = 0;
    for (int trial = 0; trial < 2; trial++) {
        for (int variable = 0; variable < instance->count; variable++) {
            point[variable] =
                instance_coordinate(instance, variable, state[variable] * (1 + trial));
        }
        int size = instance_spectrum(instance, time * (1 + trial * 0.618), point);
        if (!size || eigenvalues[0].real >=
                         -1e-13 * (fabs(eigenvalues[0].imaginary) - eigenvalues[size - 1].real)) {
            return false;
        }
        double modulus = hypot(eigenvalues[0].real, eigenvalues[0].imaginary);
        if (trial && fabs(modulus / first - 1) > 1e-9) {
            return false;
        }
        first = modulus;
    }
    return true;
}

bool brake_lies_ahead(const Instance *instance, double time, const double *state,
                      double *direction) {
    Workspace *workspace = instance->workspace;
    const Program *program = instance->routines->programs[ROUTINE_STATE_TERMS];
    double *far = workspace->vectors[0];
    double *rates = workspace->vectors[1];
    double *now = workspace->magnitudes;
    double *ahead = now + program->step_count;
    merge_near_rates(direction, instance->count);
    for (int variable = 0; variable < instance->count; variable++) {
        far[variable] = state[variable] * exp(look_ahead * larger(direction[variable], -2));
    }
    weigh_terms(instance, time, state, rates, now);
    bool aperiodic = instance->forcing.kind == FORCING_APERIODIC;
    weigh_terms(instance, aperiodic ? time * exp(look_ahead) : time, far, rates, ahead);
    for (int place = 0; place < program->step_count; place++) {
        if (term_is_brake(&program->steps[place], now, ahead)) {
            return true;
        }
    }
    /* Under forcing, one instant's rate says nothing of the mean. */
    bool seasonal = instance->forcing.shortest_period < INFINITY;
    for (int variable = 0; !seasonal && variable < instance->count; variable++) {
        double outward =
            instance_is_population(instance, variable) ? 1 : copysign(1, far[variable]);
        bool monotonic =
            !instance->changes_sign[variable] ||
            instance->growth.trends[variable].low * instance->growth.trends[variable].high > 0;
        /* Between terms that grow in balance, the far rate is only as good as that balance. */
        int output = program->outputs[variable];
        double doubt = ahead[output] > 2 * now[output] ? 0.02 : 1e-13;
        if (direction[variable] > 0 && monotonic &&
            outward * rates[variable] < -doubt * ahead[output]) {
            return true;
        }
    }
    return is_damped_and_linear(instance, time, state);
}
