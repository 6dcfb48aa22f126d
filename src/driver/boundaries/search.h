/* A whole search for boundaries, over all ranks and threads. */
#ifndef ECOSWEEP_DRIVER_BOUNDARIES_SEARCH_H
#define ECOSWEEP_DRIVER_BOUNDARIES_SEARCH_H

#include "driver/boundaries/job.h"
#include "driver/team.h"

/* Collective. The rows are the same, bit for bit, on any number of ranks and threads. */
bool search_boundaries(const Team *team, const BoundaryJob *job, Boundaries *found, Error *error);

#endif
