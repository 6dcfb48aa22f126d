/* Time in seconds, from an arbitrary origin. */
#ifndef ECOSWEEP_DRIVER_CLOCK_H
#define ECOSWEEP_DRIVER_CLOCK_H

#include <time.h>

/* Wall time that is never set back. */
double clock_now(void);

/* The time for which this thread has had a core. */
double clock_thread_time(void);

/* That much later than now, on CLOCK_MONOTONIC. */
struct timespec clock_after(double seconds);

/* A signal may cut it short. */
void clock_sleep(double seconds);

#endif
