/* A block of lanes for one stage, with the flights in it and those waiting for it. */
#ifndef ECOSWEEP_POOL_STATION_H
#define ECOSWEEP_POOL_STATION_H

#include "pool/flight.h"

typedef struct Station Station;

/* Is told of each flight that leaves, and where it is bound. */
typedef struct {
    void (*send)(void *context, Flight *flight, Stage stage);
    void *context;
} Dispatcher;

Station *station_create(const Kernel *kernel, Stage stage);
void station_destroy(Station *station);

void station_admit(Station *station, Flight *flight);

/* Flights in lanes and waiting. */
int station_load(const Station *station);
int station_lane_count(const Station *station);

/* Fills the free lanes, runs one burst and reviews it. Returns a rough cost, in nanoseconds. */
double station_run(Station *station, Dispatcher dispatcher);

#endif
