#include "invariant/saturation.h"

#include "invariant/spectrum.h"
#include "model/evaluator/rounding.h"
#include "thresholds/asymptote.h"
#include "thresholds/common.h"
#include "thresholds/equilibrium.h"
#include "thresholds/unbounded.h"

#include <math.h>

/* Measured rates that are nearly equal are equal: their terms balance, and must stay balanced. */
static void merge_near_rates(double *direction, int count) {
    for (int variable = 0; variable < count; variable++) {
        for (int other = 0; other < variable; other++) {
            double speed = fabs(direction[other]);
            if (fabs(fabs(direction[variable]) - speed) <= SAME_GROWTH * speed) {
                direction[variable] = copysign(speed, direction[variable]);
            }
        }
    }
}

void saturation_weigh_terms(const Dynamics *dynamics, double time, const double *state,
                            double *rates, double *magnitudes) {
    const Program *program = dynamics->routines->programs[ROUTINE_STATE_TERMS];
    SCRATCH(values, program->step_count);
    program_evaluate(program, dynamics->inputs, time, state, values, rates);
    rounding_magnitudes(program, values, magnitudes);
}

/* The part of a step that would change its course by growing, as a share of what it must outgrow:
 * the lesser term of a sum, or the argument of a function that levels off. Otherwise 0. `now` says
 * which part that is. */
static double rising_share(const Term *step, const double *now, const double *magnitudes) {
    int first = step->operand[0];
    switch (step->operation) {
    case OPERATION_ADD:
    case OPERATION_SUBTRACT: {
        int lesser = now[first] < now[step->operand[1]] ? first : step->operand[1];
        int greater = lesser == first ? step->operand[1] : first;
        return now[lesser] > 0 ? magnitudes[lesser] / magnitudes[greater] : 0;
    }
    case OPERATION_EXP:
    case OPERATION_TANH:
    case OPERATION_ATAN:
    case OPERATION_ERF:
    case OPERATION_SIN:
    case OPERATION_COS:
    case OPERATION_TAN:
        return now[first] < LEVELLED_ARGUMENT ? magnitudes[first] : 0;
    default:
        return 0;
    }
}

bool saturation_has_begun(const Dynamics *dynamics, const TermHistory *terms, double exponent) {
    const Program *program = dynamics->routines->programs[ROUTINE_STATE_TERMS];
    double newer_span = log(terms->times[0] / terms->times[1]);
    double older_span = log(terms->times[1] / terms->times[2]);
    for (const Term *step = program->steps; step < program->steps + program->step_count; step++) {
        double shares[SATURATION_EPOCHS];
        for (int age = 0; age < SATURATION_EPOCHS; age++) {
            shares[age] = rising_share(step, terms->magnitudes[0], terms->magnitudes[age]);
        }
        if (shares[0] > shares[1]) {
            double newer = log(shares[0] / shares[1]) / newer_span;
            double older = log(shares[1] / shares[2]) / older_span;
            if (newer > CLEAR_GAIN * exponent || (newer > EXPONENT_NOISE * exponent && older > 0 &&
                                                  newer > LASTING_EXPONENT * older)) {
                return true;
            }
        }
    }
    return false;
}

/* Turns a map's multipliers into rates for each generation. */
static void take_logarithms(Eigenvalue *eigenvalues, int size) {
    for (Eigenvalue *own = eigenvalues; own < eigenvalues + size; own++) {
        *own = (Eigenvalue){log(larger(hypot(own->real, own->imaginary), DBL_EPSILON)),
                            atan2(own->imaginary, own->real)};
    }
    linear_algebra_sort(eigenvalues, size);
}

/* A linear model that contracts is bounded, though its damping never gains on its other terms. */
static bool is_damped_and_linear(const Dynamics *dynamics, Ray ray) {
    SCRATCH_OF(Eigenvalue, eigenvalues, dynamics->count);
    SCRATCH(point, dynamics->count);
    double first = 0;
    for (int trial = 0; trial < 2; trial++) {
        for (int variable = 0; variable < dynamics->count; variable++) {
            point[variable] =
                dynamics_coordinate(dynamics, variable, ray.state[variable] * (1 + trial));
        }
        int size = spectrum_at(dynamics, ray.time * (1 + trial * 0.618), point, eigenvalues);
        if (dynamics->routines->is_map) {
            take_logarithms(eigenvalues, size);
        }
        if (!size || eigenvalues[0].real >= -ROUNDING_SHARE * (fabs(eigenvalues[0].imaginary) -
                                                               eigenvalues[size - 1].real)) {
            return false;
        }
        double modulus = hypot(eigenvalues[0].real, eigenvalues[0].imaginary);
        if (trial && fabs(modulus / first - 1) > SAME_RATE) {
            return false;
        }
        first = modulus;
    }
    return true;
}

bool saturation_lies_ahead(const Dynamics *dynamics, Ray ray) {
    const Program *program = dynamics->routines->programs[ROUTINE_STATE_TERMS];
    SCRATCH(far, dynamics->count);
    SCRATCH(rates, dynamics->count);
    SCRATCH(now, program->step_count);
    SCRATCH(ahead, program->step_count);
    merge_near_rates(ray.direction, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        far[variable] =
            ray.state[variable] * exp(OUT_OF_REACH * larger(ray.direction[variable], -2));
    }
    saturation_weigh_terms(dynamics, ray.time, ray.state, rates, now);
    bool aperiodic = dynamics->forcing.kind == FORCING_APERIODIC;
    saturation_weigh_terms(dynamics, aperiodic ? ray.time * exp(OUT_OF_REACH) : ray.time, far,
                           rates, ahead);
    for (int place = 0; place < program->step_count; place++) {
        const Term *step = &program->steps[place];
        if (rising_share(step, now, ahead) > NOTICEABLE_GAIN * rising_share(step, now, now)) {
            return true;
        }
    }
    /* Jumps can outweigh any damping between them, and steady exponential growth shows that they
     * do. */
    const Jumps *jumps = dynamics->routines->jumps;
    if (jumps && ray.is_exponential && (jumps->event_count || dynamics->forcing.period > 0)) {
        return false;
    }
    /* Under forcing, one instant's rate says nothing of the mean. */
    bool seasonal = dynamics->forcing.shortest_period < INFINITY;
    for (int variable = 0; !seasonal && variable < dynamics->count; variable++) {
        double outward =
            dynamics_is_population(dynamics, variable) ? 1 : copysign(1, far[variable]);
        /* Between terms that grow in balance, the far rate is only as good as that balance. */
        int output = program->outputs[variable];
        double doubt = ahead[output] > 2 * now[output] ? STEADY_GROWTH : ROUNDING_SHARE;
        if (dynamics->routines->is_map) {
            rates[variable] -= dynamics_is_population(dynamics, variable) ? 1 : far[variable];
        }
        if (ray.direction[variable] > 0 && ray.keeps_sign[variable] &&
            outward * rates[variable] < -doubt * ahead[output]) {
            return true;
        }
    }
    return is_damped_and_linear(dynamics, ray);
}
