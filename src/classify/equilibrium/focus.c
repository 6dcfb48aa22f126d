#include "classify/equilibrium/focus.h"

bool focus_middle(const Observations *seen, double *middle) {
    const Interval *last = &seen->section.last;
    bool narrow = true;
    for (int variable = 0; variable < seen->dynamics->count; variable++) {
        middle[variable] = dynamics_has(seen->dynamics, variable)
                               ? (last->low[variable] + last->high[variable]) / 2
                               : seen->section.crossing[variable];
        narrow &= !dynamics_has_population(seen->dynamics, variable) ||
                  seen->returns.decline[variable] < 0 || interval_range(last, variable) < 1;
    }
    return narrow;
}

bool focus_find(const Observations *seen, Equilibrium *focus) {
    SCRATCH(middle, seen->dynamics->count);
    return focus_middle(seen, middle) &&
           equilibrium_find(focus, seen->section.crossed_at, middle, seen->returns.decline) &&
           focus->spectrum.leading.imaginary > 0;
}
