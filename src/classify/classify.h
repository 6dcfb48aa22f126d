/* Hands each burst of an instance's path to the kinds of evidence, in order of their cost. */
#ifndef ECOSWEEP_CLASSIFY_CLASSIFY_H
#define ECOSWEEP_CLASSIFY_CLASSIFY_H

#include "classify/burst.h"

/* Forgets all evidence, and starts from the course's place. */
void classify_begin(Instance *instance);

/* For every burst. True once the result has an outcome. Otherwise the course may have moved. */
bool classify_burst(Instance *instance, const Burst *burst);

/* For bursts on the path, at intervals: the tests that need Newton's method. */
bool classify_check(Instance *instance, const Burst *burst);

/* For a detour that cannot go on. */
void classify_abandon_detour(Instance *instance, const Burst *burst);

/* Gives up for want of steps, with the reason that fits what has been seen. */
void classify_give_up(Instance *instance, double time);

#endif
