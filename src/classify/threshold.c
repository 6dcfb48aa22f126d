#include "classify/threshold.h"

#include "classify/instance.h"
#include "classify/rest_point.h"
#include "classify/spectrum.h"

#include <string.h>

/* Whether a population is far below its peak, or its terms are lost in the rounding of the others.
 */
static bool is_faint(const Instance *instance, double time, int variable,
                     const double *magnitudes) {
    const RestPoint *rest = &instance->workspace->rest;
    double *const *vectors = instance->workspace->vectors;
    if (!instance_is_population(instance, variable)) {
        return false;
    }
    if (rest->point[variable] < log(instance->peak[variable]) - 20) {
        return true;
    }
    double *halved = memcpy(vectors[0], rest->point, instance->count * sizeof(double));
    halved[variable] -= M_LN2;
    instance_rates_with_magnitudes(instance, time, halved, vectors[1], vectors[2]);
    for (int row = 0; row < rest->active_count; row++) {
        int other = rest->active[row];
        if (fabs(vectors[2][other] - magnitudes[other]) > 1e-13 * magnitudes[other]) {
            return false;
        }
    }
    return true;
}

/* For a lost population on its threshold: how its growth rate would answer to its own presence,
 * once the others had settled, from −1 to 1. Below zero it limits itself; zero is a tie. */
static double feedback_of(const Instance *instance, double time, int variable) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    int count = instance->count;
    double *trial = memcpy(workspace->vectors[0], rest->point, count * sizeof(double));
    double *effect = workspace->vectors[1];
    const double *jacobian = workspace->rates + count;
    trial[variable] = log(instance->peak[variable]) - 30;
    instance_call(instance, ROUTINE_JACOBIAN, time, trial, workspace->rates);
    for (int row = 0; row < rest->active_count; row++) {
        effect[row] =
            jacobian[rest->active[row] * count + variable] / rest->scale[rest->active[row]];
    }
    if (rest_point_factor_shifted(instance, 1e-12 * rest->matrix_size)) {
        linear_algebra_solve(workspace->algebra, effect);
    }
    double total = jacobian[variable * count + variable];
    double size = fabs(total);
    double reach_of_effect = longest(effect, rest->active_count);
    for (int row = 0; row < rest->active_count; row++) {
        double slope =
            jacobian[variable * count + rest->active[row]] * rest->scale[rest->active[row]];
        total += slope * effect[row];
        size += fabs(slope) * reach_of_effect;
    }
    return size > 0 ? total / size : 0;
}

bool threshold_settle_faint(const Instance *instance, double time) {
    const RestPoint *rest = &instance->workspace->rest;
    double *const *vectors = instance->workspace->vectors;
    double *decline = vectors[5];
    double *start = vectors[6];
    double *settled = vectors[7];
    bool any_faint = false;
    instance_rates_with_magnitudes(instance, time, rest->point, vectors[0], vectors[4]);
    for (int variable = 0; variable < instance->count; variable++) {
        bool lost = rest->lost[variable];
        bool faint = !lost && instance_has(instance, variable) &&
                     is_faint(instance, time, variable, vectors[4]);
        settled[variable] = lost ? smaller(rest->rates[variable], -1 / time) : 0;
        decline[variable] = faint ? -1 / time : settled[variable];
        start[variable] = lost ? instance->workspace->point[variable] : rest->point[variable];
        any_faint |= faint;
    }
    if (!any_faint) {
        return true;
    }
    bool found = rest_point_find(instance, (RestSearch){time, start, decline});
    for (int variable = 0; found && variable < instance->count; variable++) {
        if (decline[variable] < settled[variable] &&
            spectrum_growth_is_rounding(instance, time, variable)) {
            double feedback = feedback_of(instance, time, variable);
            if (feedback > 1e-7) {
                return false;
            }
            settled[variable] = feedback < -1e-7 ? decline[variable] : 0;
        }
    }
    return rest_point_find(instance, (RestSearch){time, start, settled});
}
