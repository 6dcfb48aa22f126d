/* A whole run: every pending instance of a sweep, over all ranks and threads, into one file. */
#ifndef ECOSWEEP_DRIVER_RUN_DRIVER_H
#define ECOSWEEP_DRIVER_RUN_DRIVER_H

#include "driver/job.h"
#include "driver/team.h"

/* Collective, and every rank gets the same result, error and final progress. True if the file is
 * whole. After a stop (see stop.h) all that was finished is stored, and the status says so. */
bool driver_run(const Team *team, const Job *job, Progress *progress, Error *error);

#endif
