#include "model/evaluator/enclosure.h"

#include <math.h>

static const Enclosure anything = {-INFINITY, INFINITY};

static Enclosure between(double first, double second) {
    return isnan(first) || isnan(second) ? anything
                                         : (Enclosure){fmin(first, second), fmax(first, second)};
}

static Enclosure hull(Enclosure first, Enclosure second) {
    return (Enclosure){fmin(first.low, second.low), fmax(first.high, second.high)};
}

static Enclosure absolute(Enclosure value) {
    Enclosure size = between(fabs(value.low), fabs(value.high));
    size.low = value.low < 0 && value.high > 0 ? 0 : size.low;
    return size;
}

static Enclosure scaled(Enclosure value, double factor) {
    return factor == 0 ? (Enclosure){0, 0}
                       : between(value.low == 0 ? 0 : value.low * factor,
                                 value.high == 0 ? 0 : value.high * factor);
}

static Enclosure product(Enclosure first, Enclosure second) {
    return hull(scaled(first, second.low), scaled(first, second.high));
}

static Enclosure reciprocal(Enclosure value) {
    if (value.low < 0 && value.high >= 0) {
        return value.high == 0 ? (Enclosure){-INFINITY, 1 / value.low} : anything;
    }
    return between(value.low == 0 ? INFINITY : 1 / value.low, 1 / value.high);
}

/* Of a function that is monotonic where it has a value, which is from `from` to `to`. */
static Enclosure image(double (*function)(double), Enclosure value, double from, double to) {
    return between(function(fmin(fmax(value.low, from), to)),
                   function(fmin(fmax(value.high, from), to)));
}

static bool holds_phase(Enclosure angle, double phase, double period) {
    return !(phase + period * ceil((angle.low - phase) / period) > angle.high);
}

static Enclosure cosine(Enclosure angle) {
    Enclosure ends = between(cos(angle.low), cos(angle.high));
    return (Enclosure){holds_phase(angle, M_PI, 2 * M_PI) ? -1 : ends.low,
                       holds_phase(angle, 0, 2 * M_PI) ? 1 : ends.high};
}

static bool is_zero(const Program *program, int place) {
    return program->steps[place].operation == OPERATION_CONSTANT &&
           program->steps[place].value == 0;
}

/* In any of the forms that the graph gives first − second. */
static bool is_difference(const Program *program, int place, int first, int second) {
    const Term *step = &program->steps[place];
    return (step->operation == OPERATION_SUBTRACT && step->operand[0] == first &&
            step->operand[1] == second) ||
           (is_zero(program, second) && place == first) ||
           (is_zero(program, first) && step->operation == OPERATION_NEGATE &&
            step->operand[0] == second);
}

/* abs, min and max are selects whose test is made of their branches, which tightens the bounds. */
static Enclosure selection(const Program *program, const Term *step, const Enclosure *bounds) {
    Enclosure test = bounds[step->operand[0]];
    Enclosure first = bounds[step->operand[1]];
    Enclosure second = bounds[step->operand[2]];

    if (test.low >= 0 || test.high < 0) {
        return test.low >= 0 ? first : second;
    }
    const Term *other = &program->steps[step->operand[2]];
    if (step->operand[0] == step->operand[1] && other->operation == OPERATION_NEGATE &&
        other->operand[0] == step->operand[0]) {
        return absolute(test);
    }
    if (is_difference(program, step->operand[0], step->operand[1], step->operand[2])) {
        return (Enclosure){fmax(first.low, second.low), fmax(first.high, second.high)};
    }
    if (is_difference(program, step->operand[0], step->operand[2], step->operand[1])) {
        return (Enclosure){fmin(first.low, second.low), fmin(first.high, second.high)};
    }
    return hull(first, second);
}

static Enclosure power(Enclosure base, Enclosure exponent) {
    bool is_even = exponent.low == exponent.high && fmod(exponent.low, 2) == 0;
    Enclosure logarithm = image(log, is_even ? absolute(base) : base, 0, INFINITY);
    Enclosure size = image(exp, product(logarithm, exponent), -INFINITY, INFINITY);
    if (base.low < 0 && exponent.low == exponent.high && fabs(fmod(exponent.low, 2)) == 1) {
        size = hull(size, between(pow(base.low, exponent.low), pow(base.high, exponent.low)));
    }
    return size;
}

static Enclosure enclose(const Program *program, const Term *step, const Enclosure *bounds) {
    Enclosure first = bounds[step->operand[0]];
    Enclosure second = step->operand[1] == NODE_NONE ? first : bounds[step->operand[1]];
    double (*function)(double) = operation_facts[step->operation].function;
    switch (step->operation) {
    case OPERATION_ADD:
        return between(first.low + second.low, first.high + second.high);
    case OPERATION_SUBTRACT:
        return between(first.low - second.high, first.high - second.low);
    case OPERATION_NEGATE:
        return scaled(first, -1);
    case OPERATION_MULTIPLY:
        return step->operand[0] == step->operand[1] ? product(absolute(first), absolute(first))
                                                    : product(first, second);
    case OPERATION_DIVIDE:
        return product(first, reciprocal(second));
    case OPERATION_POWER:
        return power(first, second);
    case OPERATION_SELECT:
        return selection(program, step, bounds);
    case OPERATION_SIN:
        return cosine((Enclosure){first.low - M_PI_2, first.high - M_PI_2});
    case OPERATION_COS:
        return cosine(first);
    case OPERATION_TAN:
        return holds_phase(first, M_PI_2, M_PI) ? anything : image(tan, first, -INFINITY, INFINITY);
    case OPERATION_COSH:
        return image(cosh, absolute(first), 0, INFINITY);
    case OPERATION_LOG:
    case OPERATION_SQRT:
        return image(function, first, 0, INFINITY);
    case OPERATION_ASIN:
    case OPERATION_ACOS:
        return image(function, first, -1, 1);
    default:
        return function ? image(function, first, -INFINITY, INFINITY) : anything;
    }
}

void enclosure_evaluate(const Program *program, const double *parameters, Enclosure time,
                        Enclosure *bounds) {
    for (int place = 0; place < program->step_count; place++) {
        const Term *step = &program->steps[place];
        if (step->operation == OPERATION_TIME) {
            bounds[place] = time;
        } else if (step->operand[0] == NODE_NONE) {
            double value =
                step->operation == OPERATION_PARAMETER ? parameters[step->index] : step->value;
            bounds[place] = (Enclosure){value, value};
        } else {
            bounds[place] = enclose(program, step, bounds);
        }
    }
}
