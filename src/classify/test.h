/* An outcome test: a row of the table in table.c. Its hooks read the observations, and write
 * only their reply. */
#ifndef ECOSWEEP_CLASSIFY_TEST_H
#define ECOSWEEP_CLASSIFY_TEST_H

#include "classify/observations.h"
#include "classify/verdict.h"
#include "thresholds/periodic.h"

typedef enum {
    ON_STILL_START,   /* the rates at the start are tiny; `time` is its scale of time */
    ON_SEGMENT,       /* of the path */
    ON_QUICKENING,    /* a switch is crossed ever faster */
    ON_EPOCH,         /* t has doubled again, and each variable's course is known */
    ON_RECORD,        /* some variable has passed e times its former peak */
    ON_GENERATIONS,   /* each segment of a map */
    ON_TANGENT,       /* each segment of a Lyapunov estimate */
    ON_REVIEW,        /* that estimate has grown by some blocks */
    ON_RETURN,        /* a whole interval has ended on the section */
    ON_OPEN_RETURN,   /* likewise, once no test has decided on it */
    ON_CHECK,         /* at growing gaps, for what needs Newton's method */
    ON_TRIAL_RETURN,  /* this test's trial has crossed the section */
    ON_TRIAL_FAILURE, /* it cannot go on; the reply must move the path */
    ON_SLOW_TIME,     /* the steps hardly move t */
    ON_STALL,         /* the path can go no further */
    ON_GIVING_UP,     /* the steps are spent; the verdict says why there is no other */
    OCCASION_COUNT,
} Occasion;

typedef struct {
    void *state; /* the test's own */
    Verdict *verdict;
    double *room;        /* for the request's arrays: two numbers for each variable */
    Request request;     /* a trial's time and step are filled in: those of the last crossing */
    double tightening;   /* a new one, or 0 */
    double trial_steps;  /* that a trial may take */
    bool extrapolates;   /* the trial's crossings count as returns, and it may be adopted */
    double skipped_time; /* by a trial that is adopted */
    bool vetoes;         /* no later test is to see this occasion */
} Reply;

/* True if it has given a verdict. */
typedef bool (*Hook)(const Observations *seen, Reply *reply);

enum {
    FOR_UNFORCED = 1 << FORCING_NONE,
    FOR_PERIODIC = 1 << FORCING_PERIODIC,
    FOR_APERIODIC = 1 << FORCING_APERIODIC,
    FOR_ANY_FORCING = (2 << FORCING_APERIODIC) - 1,
    /* A test with neither of these is for flows. */
    ALSO_FOR_MAPS = 2 << FORCING_APERIODIC,
    ONLY_FOR_MAPS = 4 << FORCING_APERIODIC,
    ONLY_WITH_PLANES = 8 << FORCING_APERIODIC, /* invariant ones; see planes.h */
};

typedef struct {
    const char *name;
    unsigned applies; /* FOR_ flags */
    /* Its state, if it has any, is made once for `count` variables, and begun for each path. */
    void *(*create)(int count, Arena *arena);
    void (*begin)(void *state, int count);
    Hook hooks[OCCASION_COUNT];
} OutcomeTest;

/* Asks for a tolerance this many times tighter. False if it is as tight as it goes. */
static inline bool reply_tighten(Reply *reply, const Observations *seen, double factor) {
    double usual = seen->stepping->solver->tolerance * seen->tightening;
    if (seen->stepping->solver->step > 0 || usual <= 1.01 * TIGHTEST_TOLERANCE) {
        return false;
    }
    reply->tightening = seen->tightening * larger(1 / factor, TIGHTEST_TOLERANCE / usual);
    return true;
}

/* Asks for a trial from `room`. */
static inline void reply_trial(Reply *reply, double steps) {
    reply->request = (Request){MOVE_TRIAL, .point = reply->room};
    reply->trial_steps = steps;
}

static inline void verdict_on_interval(Verdict *verdict, int variable, const Interval *interval) {
    verdict_bounded(verdict, variable, interval->low[variable], interval->high[variable],
                    interval_mean(interval, variable));
}

#endif
