/* What a search for boundaries is asked to do, and what it finds. */
#ifndef ECOSWEEP_DRIVER_BOUNDARIES_JOB_H
#define ECOSWEEP_DRIVER_BOUNDARIES_JOB_H

#include "boundary/edge/grid.h"
#include "boundary/edge/records.h"
#include "pool/engine.h"
#include "store/reading/reader.h"

typedef struct {
    const char *path;
    Reader *reader;
    const Grid *grid;
    const Engine *engine;
    int halvings;        /* of a cell at an edge of chaos; 0 to choose by the map's own cost */
    bool wants_branches; /* for a grid of one line */
    /* Called on the first rank, now and then, with the count of points read or edges refined. */
    void (*show)(void *context, const char *activity, uint64_t done, uint64_t total);
    void *context;
} BoundaryJob;

/* Whole on the first rank only. Free the lists' bytes. */
typedef struct {
    Records rows;
    Records branches;
    uint64_t unanswered; /* points at which every start is undecided or failed */
} Boundaries;

#endif
