/* Random numbers with no state: Philox2x64-10 of a key and a counter (Salmon, Moraes, Dror and
 * Shaw 2011, "Parallel random numbers: as easy as 1, 2, 3"). */
#ifndef ECOSWEEP_MODEL_GRAPH_RANDOM_H
#define ECOSWEEP_MODEL_GRAPH_RANDOM_H

#include <stdint.h>

/* The first word of the block. */
uint64_t random_bits(uint64_t key, uint64_t first, uint64_t second);

/* Strictly between 0 and 1, from the bits of three numbers. A result may serve as the next key, so
 * that a chain of calls takes in any number of subscripts. NaN if one of the three is. */
double random_uniform(double key, double first, double second);

#endif
