#include "classify/observe/fates.h"

#include "thresholds/aperiodic.h"
#include "thresholds/common.h"

#include <float.h>
#include <math.h>

void fates_allocate(Fates *fates, int count, Arena *arena) {
    fates->lost = arena_allocate(arena, count, sizeof(bool));
    fates->growth_rates = arena_numbers(arena, count);
}

/* ln of a variable's greatest size over some blocks. */
static double top_of(const Lyapunov *lyapunov, int variable, int first, int end) {
    bool is_population = dynamics_is_population(lyapunov->returns->dynamics, variable);
    double top = -INFINITY;
    for (const Interval *block = lyapunov->blocks + first; block < lyapunov->blocks + end;
         block++) {
        top =
            larger(top, larger(block->high[variable], is_population ? top : -block->low[variable]));
    }
    return is_population ? top : log(larger(top, 1e-300));
}

/* One that is no population stops falling when it meets its rounding, or is rescaled. */
static bool has_vanished(const Lyapunov *lyapunov, Span span, int variable, double late) {
    const Dynamics *dynamics = lyapunov->returns->dynamics;
    if (dynamics_is_population(dynamics, variable)) {
        return false;
    }
    double peak = dynamics_log_peak(dynamics, variable);
    if (dynamics->changes_sign[variable]) {
        return late < peak - ROUNDING_DEPTH;
    }
    return peak - top_of(lyapunov, variable, span.first, span.end) > OUT_OF_REACH &&
           (late < UNDERFLOW_DEPTH ||
            lyapunov->returns->section->stepping->scale_exponents[variable] > 2);
}

static void review_variable(Fates *fates, const Lyapunov *lyapunov, int variable) {
    Span span = fates->span;
    int third = (span.end - span.first) / 3;
    double squares = 0;
    double fall = 0;
    for (int block = span.first + 1; block < span.end; block++) {
        double drop = top_of(lyapunov, variable, block - 1, block) -
                      top_of(lyapunov, variable, block, block + 1);
        fall += drop;
        squares += drop * drop;
    }
    double error = sqrt(larger(squares - fall * fall / (span.end - span.first - 1), 0));
    double late = top_of(lyapunov, variable, span.end - third, span.end);
    double change = fabs(late - top_of(lyapunov, variable, span.first, span.first + third));
    bool trends = fabs(fall) > CLEAR_TREND && fabs(fall) > TREND_ERRORS * error;
    fates->lost[variable] = has_vanished(lyapunov, span, variable, late) || (trends && fall > 0);
    if (fates->lost[variable]) {
        double between = span.duration - lyapunov->blocks[span.end - 1].duration;
        fates->growth_rates[variable] = smaller(-fall / between, -DBL_MIN);
    } else if (trends) {
        fates->growth_rates[variable] = -fall / span.duration;
        fates->settled = false;
    } else if (change > HELD_SIZE || (fabs(fall) > DOUBT_ERRORS * error && change > STILL_SIZE)) {
        fates->settled = false;
    }
}

void fates_review(Fates *fates, const Lyapunov *lyapunov) {
    const Dynamics *dynamics = lyapunov->returns->dynamics;
    fates->span = lyapunov_settled_span(lyapunov);
    fates->settled = true;
    for (int variable = 0; variable < dynamics->count; variable++) {
        fates->lost[variable] = false;
        fates->growth_rates[variable] = 0;
        if (dynamics_has(dynamics, variable)) {
            review_variable(fates, lyapunov, variable);
        }
    }
}
