#include "trace/stepping/scheme.h"

#include "numeric/rk4.h"

void step_rates(const void *context, double time, const double *change, double *rates) {
    const Step *step = context;
    const Dynamics *dynamics = step->dynamics;
    SCRATCH(held, dynamics->count);
    for (int i = 0; i < dynamics->count; i++) {
        held[i] = step->start[i] + change[i];
    }
    dynamics_call(dynamics, step->holds_point ? ROUTINE_POINT_RATES : ROUTINE_STATE_RATES, time,
                  held, rates);
    for (int i = 0; i < dynamics->count; i++) {
        rates[i] = dynamics_is_population(dynamics, i) && !dynamics_has(dynamics, i) ? 0 : rates[i];
    }
}

static int classical_step(void *work, Step step, double *change, double *error) {
    (void)work;
    int count = step.dynamics->count;
    SCRATCH(none, count);
    SCRATCH(rates, count);
    memset(none, 0, count * sizeof(double));
    step_rates(&step, step.time, none, rates);
    rk4_step((Rk4System){step_rates, &step, count}, step.time, step.length, none, rates, change,
             error);
    return 0;
}

const Scheme scheme_rk4 = {.step = classical_step, .spacing = 1.0 / 8};

/* By the backward difference of fourth order, so that nothing is evaluated past the step's end. */
void scheme_defect(const Scheme *scheme, void *work, Step step, double *defect) {
    static const double weights[] = {25.0 / 12, -4, 3, -4.0 / 3, 1.0 / 4};
    int count = step.dynamics->count;
    SCRATCH(change, count);
    SCRATCH(error, count);
    scheme->step(work, step, change, error);
    step_rates(&step, step.time + step.length, change, defect);
    double spacing = scheme->spacing * step.length;
    for (int i = 0; i < count; i++) {
        defect[i] =
            spacing > 0 ? weights[0] * change[i] / spacing - defect[i] : error[i] / step.length;
    }
    for (size_t back = 1; spacing > 0 && back < sizeof weights / sizeof *weights; back++) {
        step.length -= spacing;
        scheme->step(work, step, change, error);
        for (int i = 0; i < count; i++) {
            defect[i] += weights[back] * change[i] / spacing;
        }
    }
}
