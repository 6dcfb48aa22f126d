/* What asks this process to store its finished work and end. */
#ifndef ECOSWEEP_DRIVER_STOP_H
#define ECOSWEEP_DRIVER_STOP_H

/* From now on USR1, TERM, INT and HUP ask for a stop, however often they come. So does the end of
 * the launcher, if there is one, and the passing of `max_time` seconds, which may be infinite. */
void stop_watch(double max_time);

/* Lets Ctrl-C end the process again, once nothing can be lost. */
void stop_allow_interrupt(void);

/* NULL, or what asked for the stop, as in "stopped by ...". */
const char *stop_cause(void);

#endif
