/* One thread's work on edges. Many are open at once, so that their labels fill the pool's lanes. An
 * edge's rows depend on that edge alone. */
#ifndef ECOSWEEP_BOUNDARY_REFINE_REFINER_H
#define ECOSWEEP_BOUNDARY_REFINE_REFINER_H

#include "boundary/edge/edge.h"
#include "boundary/refine/effort.h"
#include "pool/engine.h"

typedef struct Refiner Refiner;

/* It adds to `rows`. */
Refiner *refiner_create(const Grid *grid, const Engine *engine, Effort effort, Records *rows);
void refiner_destroy(Refiner *refiner);

/* The edge must last until it is done, which is often at once. */
void refiner_add(Refiner *refiner, const Edge *edge);

/* The number of edges that wait for labels. */
int refiner_open_count(const Refiner *refiner);

/* Works on those for a short while. */
void refiner_work(Refiner *refiner);

#endif
