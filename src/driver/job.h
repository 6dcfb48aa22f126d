/* What a run is asked to do, and how far it has got. */
#ifndef ECOSWEEP_DRIVER_JOB_H
#define ECOSWEEP_DRIVER_JOB_H

#include "pool/engine.h"
#include "store/writing/output.h"

typedef struct {
    uint64_t total;
    Backlog backlog;   /* when this run began */
    bool is_unguarded; /* the file system has no locks to keep a second writer out */
    uint64_t finished; /* by this run */
    double seconds;    /* since the computing began */
    /* In the end: when the first and the last rank ran out of work. */
    double first_rank_done;
    double last_rank_done;
    /* Once every instance is stored: the pass over the points that is under way, and its figures.
     */
    bool is_in_pass;
    Pass pass;
    double share_of_pass; /* that is done, from 0 to 1 */
    double pass_seconds;
    uint64_t finished_points; /* by this run, in all passes */
} Progress;

typedef struct {
    const Sweep *sweep;
    Engine *engine;
    const char *path;
    Existing existing;
    /* Called on the first rank, many times a second, from when the file is ready. */
    void (*show)(void *context, const Progress *progress);
    /* Called on one rank if another has died, just before all are aborted. */
    void (*report_loss)(void *context, const Error *error);
    void *context;
} Job;

#endif
