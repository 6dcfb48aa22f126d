/* The ranks of a run. Only the thread that started the team calls MPI. */
#ifndef ECOSWEEP_DRIVER_TEAM_H
#define ECOSWEEP_DRIVER_TEAM_H

#include "base/error.h"

#include <mpi.h>

typedef struct {
    MPI_Comm communicator;
    int rank;
    int ranks;
    int threads; /* of this rank */
    int total_threads;
    int crowded_cores; /* if some rank is bound to fewer cores than it has threads, those; else 0 */
} Team;

/* True under mpirun, or srun with an MPI plugin. It works before `team_start`. */
bool team_has_launcher(void);

/* True if the launcher is known to end all ranks when one dies. By default, srun does not. */
bool team_launcher_sees_deaths(void);

/* Starts MPI, once in a process. The team must be finished even on false. */
bool team_start(Team *team, Error *error);

/* Waits for every rank, so what was printed before it survives a launcher that kills the others
 * when the first one exits. If MPI then fails to end, the process exits with `status`. */
void team_finish(Team *team, Status status);

/* Sleeps until the request can be completed. False if that many seconds pass first. */
bool team_wait(MPI_Request request, double seconds);

/* Collective. False on all ranks if `ok` is false on any, and then all have the first one's error.
 * A rank that waits here leaves its core to the others. */
bool team_agree(const Team *team, bool ok, Error *error);

#endif
