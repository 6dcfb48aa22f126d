/* A rank's main thread during a run: it fetches tiles ahead of the workers, stores what they
 * finish, and watches for a stop. On the first rank it also deals tiles to all. */
#ifndef ECOSWEEP_DRIVER_TILES_COORDINATOR_H
#define ECOSWEEP_DRIVER_TILES_COORDINATOR_H

#include "driver/job.h"
#include "driver/team.h"
#include "store/writing/writer.h"

/* Collective. Returns when every rank has stored all that it finished. It keeps `progress` up to
 * date: `finished` is whole only on the first rank, and `first_rank_done` is this rank's own time.
 */
bool coordinator_run(const Team *team, const Job *job, Writer *writer, Progress *progress,
                     Error *error);

#endif
