#include "cli/summary/checks.h"

#include "cli/output/terminal.h"
#include "cli/summary/figures.h"
#include "sweep/locate.h"

#include <math.h>
#include <stdlib.h>

/* The errors of steps add up, so a greater gap can move a state in its second digit. */
static const double largest_harmless_gap = 1e-4;

typedef struct {
    bool is_worrying;
    const char *advice;
} Judgement;

static Judgement judge_gap(double gap, const SolverSettings *solver) {
    if (!(gap > largest_harmless_gap)) {
        return (Judgement){false, "fine: every checked step agrees with the HPM series"};
    }
    return (Judgement){
        true, solver->step > 0 ? "steps are coarse there; lower or drop solver.step, and see "
                                 "whether the results change"
                               : "steps are coarse there; lower solver.tolerance, and see whether "
                                 "the results change"};
}

static Judgement judge(const Census *census, Check check) {
    static const char *const advice[CHECK_COUNT] = {
        [CHECK_HPM_RESIDUAL] = "no worry at any size: it rates the series, and hpm_gap the steps",
        [CHECK_RECURSIVE_RESIDUAL] = "no worry at any size: no outcome rests on the recursive "
                                     "approximation",
        [CHECK_RECURSIVE_HORIZON] = "no outcome rests on it; trust `trace --method recursive` only "
                                    "up to this time",
    };
    return check == CHECK_HPM_GAP ? judge_gap(census->worst[check].value, &census->sweep->solver)
                                  : (Judgement){false, advice[check]};
}

/* The residuals are left to the JSON: they can be huge on a map that is entirely right. */
void checks_print_text(const Census *census) {
    static const Check shown[] = {CHECK_HPM_GAP, CHECK_RECURSIVE_HORIZON};
    const char *heading = judge(census, CHECK_HPM_GAP).is_worrying
                              ? "\nWorst checks: one needs a look\n"
                              : "\nWorst checks: nothing to worry about\n";
    for (size_t place = 0; place < sizeof shown / sizeof *shown; place++) {
        const Worst *worst = &census->worst[shown[place]];
        if (!isnan(worst->value)) {
            char *where = locate_describe(census->sweep, worst->index);
            terminal_print(stdout, "%s  %-*s %.3g%s%s\n    %s\n", heading, FIGURES_VARIABLE_WIDTH,
                           worst->variable, worst->value, *where ? " at " : "", where,
                           judge(census, shown[place]).advice);
            free(where);
            heading = "";
        }
    }
}

void checks_print_json(Json *json, const Census *census) {
    json_open(json, "checks", '{');
    for (int check = 0; check < CHECK_COUNT; check++) {
        if (!isnan(census->worst[check].value)) {
            Judgement judgement = judge(census, (Check)check);
            json_open(json, census->worst[check].variable, '{');
            json_boolean(json, "worry", judgement.is_worrying);
            json_text(json, "advice", judgement.advice);
            json_close(json, '}');
        }
    }
    json_close(json, '}');
}
