/* A rank's OpenMP threads, each of which passes instances from the board through a pool of its own.
 * The calling thread is not one of them: it stays free for messages and the file, so that neither a
 * slow instance nor a slow disk holds up the other. */
#ifndef ECOSWEEP_DRIVER_TILES_WORKERS_H
#define ECOSWEEP_DRIVER_TILES_WORKERS_H

#include "driver/tiles/board.h"
#include "pool/engine.h"

typedef struct Workers Workers;

/* No thread has more than `most_in_flight` instances at once, which keeps one from taking all of a
 * small sweep into its lanes. NULL on error. */
Workers *workers_start(Engine *engine, Board *board, int threads, uint64_t most_in_flight,
                       Error *error);

/* Closes the board and waits for the threads, which drop the instances in flight. */
void workers_stop(Workers *workers);

#endif
