/* The ranks on a pass over a sweep's points. They take short steps together, and after each one
 * they all learn of an error, a stop, or that a checkpoint is due. */
#ifndef ECOSWEEP_DRIVER_PASSES_LOCKSTEP_H
#define ECOSWEEP_DRIVER_PASSES_LOCKSTEP_H

#include "attractor/points.h"
#include "driver/job.h"
#include "driver/team.h"
#include "store/writing/writer.h"

/* What the passes decide by is the same on every rank. */
typedef struct {
    const Team *team;
    const Job *job;
    Progress *progress;
    Writer *writer;
    Points points;
    uint64_t done; /* the points before this one are written */
    bool is_stopped;
    bool is_checkpoint_due;
    double step_seconds; /* of the last step, on the slowest rank */
    /* By this rank's own clock. */
    double started_at;
    double renewed_at;
    double stepped_at;
} Lockstep;

Lockstep lockstep_start(const Team *team, const Job *job, Pass pass, Progress *progress);

/* Starts the time to the next checkpoint. */
void lockstep_renew(Lockstep *lockstep);

/* Collective; as team_agree. `done` counts points for the progress shown, and may be a fraction. */
bool lockstep_end_step(Lockstep *lockstep, bool ok, double done, Error *error);

/* False once all points are done, or a stop or a checkpoint is due. */
bool lockstep_goes_on(const Lockstep *lockstep);

#endif
