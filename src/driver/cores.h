/* The cores that a rank really has. */
#ifndef ECOSWEEP_DRIVER_CORES_H
#define ECOSWEEP_DRIVER_CORES_H

#include <mpi.h>
#include <stdbool.h>

/* For a process on its own: those it may run on, within Slurm's and a container's allowance. */
int cores_available(void);

/* OMP_NUM_THREADS if that is set. Otherwise the available cores, where a core that several ranks
 * may run on is shared out among them. Collective. */
int cores_choose_threads(MPI_Comm communicator);

/* The cores that this rank is bound to, if they are fewer than `threads` while the machine has
 * more; else 0. */
int cores_crowded(int threads);

#endif
