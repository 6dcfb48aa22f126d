/* When the periodic and listed events of one instance fall. Times that differ only by rounding are
 * one instant. */
#ifndef ECOSWEEP_DYNAMICS_JUMPS_TIMETABLE_H
#define ECOSWEEP_DYNAMICS_JUMPS_TIMETABLE_H

#include "dynamics/jumps/modes.h"

bool timetable_is_due(const Dynamics *dynamics, const JumpEvent *event, double time);

/* The first time after this at which an event falls or a period of the forcing ends. */
double timetable_next(const Dynamics *dynamics, double time);

/* Periods are counted from a periodic event if there is one, so that they need no other stop. */
bool timetable_ends_period(const Dynamics *dynamics, double time);

#endif
