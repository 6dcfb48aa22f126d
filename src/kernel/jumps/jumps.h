/* A model's switches, events, thresholds and phases, as the engine meets them.
 *
 * Each surface on which something jumps has a *guard*, a quantity that is watched along the path,
 * and a *mode*, an input of the instance that says on which side the path is. The rates read the
 * modes in place of the comparisons, so they are smooth for as long as no mode is changed.
 *
 * After the signs, an instance's inputs hold a mode for each guard, then a pull for each, then a
 * limit for each, and then the times of the events. */
#ifndef ECOSWEEP_KERNEL_JUMPS_JUMPS_H
#define ECOSWEEP_KERNEL_JUMPS_JUMPS_H

#include "model/evaluator/program.h"
#include "model/model.h"

typedef enum {
    GUARD_SIGN,      /* the mode is its sign: −1, 0 or 1 */
    GUARD_FLOOR,     /* the mode is its whole part */
    GUARD_THRESHOLD, /* a variable, whose limit is its threshold; the mode is one of those below */
    GUARD_PHASE,     /* a variable, whose limit is its period */
} GuardKind;

enum {
    THRESHOLD_HELD = -1,  /* at zero */
    THRESHOLD_RISING = 0, /* from a start at zero, and not yet above it */
    THRESHOLD_ABOVE = 1,
};

typedef struct {
    GuardKind kind;
    int variable;
    bool is_timed;  /* a linear function of t alone, so that its crossings are known ahead */
    bool may_slide; /* its own mode changes its slope */
} Guard;

/* A guard routine gives these for every guard, one list after the other. The share is the weight of
 * the upper side in Filippov's rates, while the path slides. */
enum {
    GUARD_VALUE,
    GUARD_SHARE,
    GUARD_SLOPE,
    GUARD_SHARE_SLOPE,
    GUARD_OUTPUTS,
};

/* The event routine gives these for every assignment. A population becomes mantissa·exp(exponent),
 * and any other variable the mantissa. */
enum {
    SET_MANTISSA,
    SET_EXPONENT,
    SET_TANGENT,
    SET_OUTPUTS,
};

typedef struct {
    EventKind kind;
    bool at_start;
    bool only_at_start; /* later it is part of a map's generation */
    int first_time;     /* for EVENT_EVERY two of them: the first, and the interval */
    int time_count;
    int first_assignment;
    int assignment_count;
} JumpEvent;

typedef struct {
    Guard *guards; /* any whose mode another reads comes before that one */
    int guard_count;
    bool has_timed_guards;
    bool has_located_guards; /* any of the others */
    JumpEvent *events;
    int event_count;
    bool has_conditions;
    int time_count;
    int *targets; /* the variable of each assignment; in a map, the next values come last */
    int assignment_count;
    bool *may_revive; /* see Resets */
    /* These take the inputs. */
    Program *timetable; /* → the limits, then the times */
    Program *conditions; /* state, which only a map's read → whether each event's condition holds */
    /* With its switches in place: state → the rates, for a population divided by it; each event's
     * condition; each assignment. */
    Program *as_written;
} Jumps;

void jumps_destroy(Jumps *jumps);

#endif
