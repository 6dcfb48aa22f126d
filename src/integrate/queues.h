/* One thread's blocks of lanes for one kernel: a block for each stage, with the instances in it and
 * those waiting for it. */
#ifndef ECOSWEEP_INTEGRATE_QUEUES_H
#define ECOSWEEP_INTEGRATE_QUEUES_H

#include "integrate/state/stage.h"

typedef struct Queues Queues;

/* Another method in place of the kernel's RK4. It fills the rows of one lane's record as a
 * stepper's `advance` does, less the summing up. */
typedef struct {
    void (*advance)(void *context, const Segment *segment);
    void *context;
} OwnStepper;

/* Whoever owns the instances. */
typedef struct {
    /* Is told that an instance is in a new lane. May be NULL. */
    void (*loaded)(void *context, Integrator *integrator);
    /* Says where it goes after a segment. At STAGE_DONE the queues let go of it. */
    Stage (*review)(void *context, Integrator *integrator, Segment *segment);
    /* Is told that it has left unrecorded steps, for a part of the path that is watched. */
    void (*surfaced)(void *context, Integrator *integrator);
    void *context;
    OwnStepper stepper; /* or none */
} QueueClient;

Queues *queues_create(const Kernel *kernel, QueueClient client);
void queues_destroy(Queues *queues);

void queues_admit(Queues *queues, Integrator *integrator, Stage stage);

/* Runs one segment in each block that is full, or else in each that is not empty. Returns a rough
 * cost in nanoseconds, which is 0 if none ran. */
double queues_run(Queues *queues, bool only_full);

#endif
