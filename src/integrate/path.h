/* One instance stepped from time to time by the engine, with no classifier: its flow map, and by
 * several tangents at once the derivative of that. */
#ifndef ECOSWEEP_INTEGRATE_PATH_H
#define ECOSWEEP_INTEGRATE_PATH_H

#include "integrate/queues.h"

typedef struct Path Path;

/* For up to `tangent_count` tangents, each of which takes a lane. The kernel must outlive it. */
Path *path_create(const Kernel *kernel, int tangent_count, OwnStepper stepper);
void path_destroy(Path *path);

/* Puts it at t = 0 with no memory of earlier runs. False if the rates have no value there. The
 * settings must outlive the run, and their end time is not used. */
bool path_begin(Path *path, const SolverSettings *solver, const double *parameters,
                const double *initial);

/* Moves it to a point at some time, with so many tangents, one after the other in `tangents`. The
 * start still says which populations are present, and sets the scales. The modes become those of
 * the point, and events at that very time count as past. */
void path_place(Path *path, double time, const double *point, const double *tangents, int count);

/* Is shown each segment of the first lane. None spans a switch or an event: it is shown before the
 * jump that ends it, with its own modes. A map's rows are generations, and have no rates. */
typedef struct {
    void (*look)(void *context, const Segment *segment);
    void *context;
} PathViewer;

typedef enum {
    PATH_ARRIVED,
    PATH_OUT_OF_STEPS,
    PATH_STUCK,
    PATH_PILED_UP, /* events or switches come ever faster */
} PathEnd;

/* The position is then the one after any events that fall at the stop. */
PathEnd path_advance(Path *path, double stop, PathViewer viewer);

/* Right after `path_place`: adds a lane that starts as the first does, but with other parameters
 * and at another time, so that one vector steps both. It takes the room of a tangent, and stops
 * `delay` after the others. False as for `path_begin`. */
bool path_add_neighbour(Path *path, const double *parameters, double time, double delay);

/* What it does with each segment, for a client that has queues of its own. At STAGE_DONE, `worst`
 * is raised to say why. */
Stage path_review(Integrator *integrator, Segment *whole, PathViewer viewer, PathEnd *worst);

/* One moment can be kept and gone back to. The same stops from there give the same results. */
void path_mark(Path *path);
void path_return(Path *path);

/* A lane's position holds the time, the point, and after that the lane's tangent. Its `jumps`
 * count the switchings and firings, and its Dynamics hold the modes: see dynamics/jumps/modes.h. */
const Integrator *path_lane(const Path *path, int lane);

#endif
