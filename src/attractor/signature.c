#include "attractor/signature.h"

#include "base/compare.h"
#include "base/memory.h"

#include <stdlib.h>

/* Half the width of an interval, as shares of a variable's size and of its range. */
typedef struct {
    double of_size;
    double of_range;
} Accuracy;

/* Newton's method gives a hyperbolic equilibrium to rounding over its least eigenvalue, and a root
 * of multiplicity m only to the mth root of rounding. */
static const Accuracy hyperbolic_accuracy = {5e-7, 0};
static const Accuracy degenerate_accuracy = {5e-5, 0};
static const double unit_multiplier_accuracy = 1e-12;

/* A cycle is accepted once its figures have converged to about 1e-4. */
static const Accuracy cycle_accuracy = {1e-5, 1e-3};
static const double period_accuracy = 1e-3;

/* A torus is watched for some hundred turns, of which the last is incomplete. */
static const Accuracy torus_accuracy = {1e-5, 1e-2};

/* The mean of chaos is noisy. Its standard error is itself estimated, from a few dozen blocks that
 * are not quite independent, so it gets a wide factor and a floor. */
static const double standard_errors = 4;
static const Accuracy chaos_accuracy = {1e-5, 2e-3};
static const Accuracy chaos_accuracy_without_errors = {1e-5, 4e-2};

/* The errors of steps add up along a cycle, to this many tolerances. */
static const double tolerances_in_a_cycle = 100;

/* A fixed step samples a cycle's peaks coarsely. */
static const double fixed_step_accuracy = 5e-3;

const char *const signature_fields[] = {"outcome", "survives",   "minimum", "maximum",
                                        "mean",    "mean_error", "period",  "eigenvalue_real",
                                        NULL};

size_t signature_size(int variable_count) {
    return sizeof(Signature) + (size_t)variable_count * sizeof(Figures);
}

static Interval around(double value, double half_width) {
    return (Interval){value - half_width, value + half_width};
}

static bool is_at_rest(uint8_t outcome) {
    return outcome == OUTCOME_EQUILIBRIUM || outcome == OUTCOME_EXTINCT;
}

static double mean_error(const Result *result, int variable) {
    return result->mean_error ? result->mean_error[variable] : NAN;
}

static double integration_error(const Sweep *sweep) {
    const SolverSettings *solver = &sweep->solver;
    return solver->step > 0 ? fixed_step_accuracy : tolerances_in_a_cycle * solver->tolerance;
}

/* Negative at a hyperbolic equilibrium, and zero or NaN at any other. */
static double margin(const Result *result, const Sweep *sweep) {
    if (!sweep->model->is_map) {
        return result->eigenvalue_real;
    }
    double excess = fabs(result->eigenvalue_real) - 1;
    return fabs(excess) < unit_multiplier_accuracy ? 0 : excess;
}

static Accuracy accuracy_of(const Result *result, int variable, const Sweep *sweep) {
    if (is_at_rest(result->outcome)) {
        return margin(result, sweep) < 0 ? hyperbolic_accuracy : degenerate_accuracy;
    }
    if (result->outcome == OUTCOME_CHAOS) {
        return mean_error(result, variable) > 0 ? chaos_accuracy : chaos_accuracy_without_errors;
    }
    return result->outcome == OUTCOME_CYCLE ? cycle_accuracy : torus_accuracy;
}

static bool varies(const Result *result, int variable, const Sweep *sweep) {
    double error = mean_error(result, variable);
    if (isinf(error) || result->outcome == OUTCOME_HETEROCLINIC) {
        return true;
    }
    /* With no word from the engine, a zero eigenvalue is most often a line of equilibria, and a
     * variable beside a runaway may be anywhere on its way. */
    return isnan(error) && (is_at_rest(result->outcome) ? margin(result, sweep) == 0
                                                        : result->outcome == OUTCOME_UNBOUNDED);
}

static bool is_phase(const Model *model, int variable) {
    return model->phase_periods && model->phase_periods[variable] != NODE_NONE;
}

/* A total only counts, and a phase that moves is the same after any number of turns. */
static bool is_bookkeeping(const Result *result, int variable, const Model *model) {
    return (model->is_total && model->is_total[variable]) ||
           (is_phase(model, variable) && !is_at_rest(result->outcome));
}

static Figures read_figures(const Result *result, int variable, const Sweep *sweep) {
    if (!result->survives[variable] || is_bookkeeping(result, variable, sweep->model)) {
        return (Figures){0};
    }
    double mean = result->mean[variable];
    double lowest = result->minimum[variable];
    double highest = result->maximum[variable];
    if (!isfinite(mean + lowest + highest)) {
        Interval beyond = {INFINITY, INFINITY};
        return (Figures){beyond, beyond, beyond, true, true};
    }
    Accuracy accuracy = accuracy_of(result, variable, sweep);
    double range = highest - lowest;
    double width = accuracy.of_size * larger(fabs(lowest), fabs(highest)) +
                   (accuracy.of_range + integration_error(sweep)) * range;
    double error = mean_error(result, variable);
    width += isfinite(error) ? standard_errors * error : 0;
    Figures figures = {around(mean, width), around(highest, width), around(lowest, width), true,
                       varies(result, variable, sweep)};
    /* The extremes of chaos are rare events, so a longer path can find a far wider range. */
    if (result->outcome == OUTCOME_CHAOS) {
        figures.maximum.high += range;
        figures.minimum.low -= range;
    }
    return figures;
}

bool signature_read(Signature *signature, const Result *result, const Sweep *sweep) {
    Outcome outcome = result->outcome;
    if (outcome == OUTCOME_PENDING || outcome == OUTCOME_UNDECIDED || outcome == OUTCOME_FAILED) {
        return false;
    }
    int variable_count = sweep->model->variable_count;
    double period = outcome == OUTCOME_CYCLE ? result->period : 0;
    *signature = (Signature){
        .variable_count = variable_count,
        .outcome = is_at_rest(outcome) ? OUTCOME_EQUILIBRIUM : outcome,
        .is_doubtful =
            is_at_rest(outcome) ? !(margin(result, sweep) < 0) : outcome != OUTCOME_CYCLE,
        .starts = 1,
        .period = around(period, (period_accuracy + integration_error(sweep)) * period),
    };
    for (int variable = 0; variable < variable_count; variable++) {
        signature->variables[variable] = read_figures(result, variable, sweep);
        signature->is_doubtful |= outcome == OUTCOME_CYCLE &&
                                  signature->variables[variable].survives &&
                                  isnan(mean_error(result, variable));
    }
    return true;
}

static bool overlap(Interval first, Interval second) {
    return first.low <= second.high && second.low <= first.high;
}

static bool straddles_zero(const Figures *figures) {
    return figures->minimum.low < 0 && figures->minimum.high > 0 && figures->maximum.low < 0 &&
           figures->maximum.high > 0;
}

/* A line of equilibria may pass through zero, and so may the error of a single one. */
static bool figures_meet(const Figures *first, const Figures *second) {
    if (first->survives != second->survives) {
        return straddles_zero(first->survives ? first : second);
    }
    return first->varies || second->varies ||
           (overlap(first->mean, second->mean) && overlap(first->maximum, second->maximum) &&
            overlap(first->minimum, second->minimum));
}

/* Near a doubling, or at a loose tolerance, one cycle may close only after several turns. */
static bool periods_meet(Interval first, Interval second) {
    Interval shorter = first.low < second.low ? first : second;
    Interval longer = first.low < second.low ? second : first;
    return shorter.high >= longer.low ||
           ceil(longer.low / shorter.high) * shorter.low <= longer.high;
}

bool signature_meets(const Signature *first, const Signature *second) {
    bool meets = first->outcome == second->outcome;
    bool is_family = false;
    for (int variable = 0; meets && variable < first->variable_count; variable++) {
        meets = figures_meet(&first->variables[variable], &second->variables[variable]);
        is_family |= first->variables[variable].varies || second->variables[variable].varies;
    }
    return meets && (is_family || periods_meet(first->period, second->period));
}

bool signature_shares_region(const Signature *first, const Signature *second) {
    bool shares = first->outcome == second->outcome;
    for (int variable = 0; shares && variable < first->variable_count; variable++) {
        shares = first->variables[variable].survives == second->variables[variable].survives;
    }
    return shares;
}

static void cover(Interval *interval, Interval other) {
    *interval = (Interval){smaller(interval->low, other.low), larger(interval->high, other.high)};
}

void signature_join(Signature *signature, const Signature *other) {
    signature->starts += other->starts;
    signature->is_doubtful |= other->is_doubtful;
    cover(&signature->period, other->period);
    for (int variable = 0; variable < signature->variable_count; variable++) {
        Figures *figures = &signature->variables[variable];
        const Figures *added = &other->variables[variable];
        cover(&figures->mean, added->mean);
        cover(&figures->maximum, added->maximum);
        cover(&figures->minimum, added->minimum);
        figures->survives |= added->survives;
        figures->varies |= added->varies;
    }
}

void signature_make_family(Signature *signature) {
    for (int variable = 0; variable < signature->variable_count; variable++) {
        signature->variables[variable].varies = signature->variables[variable].survives;
    }
}

static int compare_intervals(Interval first, Interval second, bool has_ties) {
    if (has_ties && overlap(first, second)) {
        return 0;
    }
    return (first.low > second.low) - (first.low < second.low);
}

int signature_compare(const Signature *first, const Signature *second, bool has_ties) {
    const Figures *left = first->variables;
    const Figures *right = second->variables;
    int order = 0;
    for (int variable = 0; !order && variable < first->variable_count; variable++) {
        order = compare_intervals(left[variable].mean, right[variable].mean, has_ties);
    }
    for (int variable = 0; !order && variable < first->variable_count; variable++) {
        order = compare_intervals(left[variable].maximum, right[variable].maximum, has_ties);
    }
    order = order ? order : compare_intervals(first->period, second->period, has_ties);
    for (int variable = 0; !order && variable < first->variable_count; variable++) {
        order = compare_intervals(left[variable].minimum, right[variable].minimum, has_ties);
        order = order ? order : left[variable].survives - right[variable].survives;
    }
    return order ? order : first->outcome - second->outcome;
}

bool signature_same_attractor(const Result *first, const Result *second, const Sweep *sweep) {
    Signature *one = memory_allocate(1, signature_size(sweep->model->variable_count));
    Signature *other = memory_allocate(1, signature_size(sweep->model->variable_count));
    bool is_same = signature_read(one, first, sweep) && signature_read(other, second, sweep) &&
                   signature_meets(one, other);
    free(one);
    free(other);
    return is_same;
}
