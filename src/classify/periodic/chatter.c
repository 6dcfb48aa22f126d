/* Shows that an oscillation is only steps that go to and fro across a jump in the rates.
 *
 * One unforced variable cannot oscillate, and a true oscillation has some size. It keeps the other
 * tests from such returns, and in the end fails the instance.
 *
 * It is fooled by a true cycle round a kink that is a billionth of the variable's peak. */
#include "classify/test.h"
#include "thresholds/equilibrium.h"
#include "thresholds/periodic.h"

static bool on_return(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    int variable = seen->section.variable;
    reply->vetoes =
        seen->returns.present < 2 ||
        (dynamics->changes_sign[variable] && dynamics->routines->has_kinks &&
         interval_range(&seen->section.last, variable) < VANISHING_SIZE * dynamics->peak[variable]);
    return reply->vetoes && seen->returns.intervals > CHATTER_RETURNS &&
           verdict_unknown(reply->verdict, OUTCOME_FAILED, REASON_SINGULARITY);
}

const OutcomeTest chatter_test = {"chatter", FOR_UNFORCED, .hooks = {[ON_RETURN] = on_return}};
