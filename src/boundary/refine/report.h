/* Turns what a bracket has shown into rows. */
#ifndef ECOSWEEP_BOUNDARY_REFINE_REPORT_H
#define ECOSWEEP_BOUNDARY_REFINE_REPORT_H

#include "boundary/refine/bracket.h"

/* A row for where one side's attractor ends, with the region of `beyond` on the far side. */
void report_ending(const Inquiry *inquiry, const Bracket *bracket, int side, const LongRun *beyond);

/* A row that only labels have placed. `runs` are on its lower and upper side. */
void report_change(const Inquiry *inquiry, const LongRun *const runs[2], Kind kind, double place,
                   double width);

/* The region that grows out of a side's attractor where it ends, as a new copy of that one. */
LongRun *report_successor(const Side *side);

#endif
