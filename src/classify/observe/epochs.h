/* The path at a few times, each at least twice the one before, and the course of each variable
 * through them. On that scale a power of t is a straight line. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_EPOCHS_H
#define ECOSWEEP_CLASSIFY_OBSERVE_EPOCHS_H

#include "dynamics/request.h"
#include "dynamics/segment.h"

enum {
    EPOCH_COUNT = 4
};

typedef enum {
    COURSE_IRREGULAR,
    COURSE_DRIFTING, /* one way, but toward no limit that is known yet */
    COURSE_SETTLING,
    COURSE_GROWING, /* by no less for each doubling of t, as even ln t does */
    COURSE_FADING,  /* its reciprocal grows in that way */
    COURSE_GONE,    /* so far down that the steps no longer follow it */
} CourseKind;

typedef struct {
    CourseKind kind;
    bool hastens;    /* as an exponential does, or a slow process that has only begun */
    bool is_adrift;  /* it had long been still, and has begun to wander by no more than rounding
                        explains */
    int epochs;      /* in a row, with this kind */
    double exponent; /* of t, between the last two epochs */
    double rate;     /* of ln|variable|, likewise */
    double earlier_rate;
    double remainder;  /* of a settling variable: how far, as a share, it has yet to go */
    double first_size; /* ln|variable| and t, when it took this course */
    double first_time;
} Course;

typedef struct {
    double time;
    double *value;
    double *size; /* ln|value|, which holds where that underflows */
} Epoch;

typedef struct {
    Epoch at[EPOCH_COUNT]; /* the latest first */
    int count;
    int64_t steps; /* at the latest */
    Course *courses;
} Epochs;

void epochs_allocate(Epochs *epochs, int variable_count, Arena *arena);
void epochs_begin(Epochs *epochs);

/* True if the segment ends a new epoch, and there are enough of them to give the courses. */
bool epochs_follow(Epochs *epochs, const Segment *segment, const Stepping *stepping);

/* The relative error that the steps of the segment were allowed in the variable. */
double epochs_noise(const Segment *segment, int variable);

#endif
