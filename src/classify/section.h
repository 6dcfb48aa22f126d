/* Cuts an oscillating path into laps. The section is a level of one variable, midway between its
 * last two turning points and crossed one way; under forcing it is the start of each period. */
#ifndef ECOSWEEP_CLASSIFY_SECTION_H
#define ECOSWEEP_CLASSIFY_SECTION_H

#include "classify/lap.h"
#include "classify/swing.h"

enum {
    SECTION_NONE = -1,
    SECTION_BY_TIME = -2,
};

typedef struct {
    int variable;
    double level; /* a coordinate */
    double level_value;
    double direction; /* in which the coordinate crosses it: 1 or −1 */
    bool armed;       /* the path has been clearly short of the level */
    int patience;     /* turns without a crossing, before another section is chosen */
    Swing *swings;
    Lap current;
    Lap last;
    double *crossing;        /* the point and tangent at the last one */
    double *crossing_slopes; /* of the point, if the lane held one */
    double crossed_at;
    double crossing_step;
} Section;

void section_allocate(Section *section, int count, Arena *arena);
void section_begin(Instance *instance);

/* Reads the burst on from `*row`, which starts at 0, up to the next crossing. On true, `last` is
 * the lap that it ends. */
bool section_next_crossing(Instance *instance, const Burst *burst, int *row);

/* For a path that is put on the section, or somewhere else. */
void section_start_lap(Instance *instance, double time, const double *point);
void section_abandon_lap(Instance *instance);

/* Call when the path goes on in another kind of lane. */
void section_change_lane(Instance *instance);

/* Moves the level to the middle of the last lap if it is near an edge. True if it did. */
bool section_recentre(Instance *instance);

#endif
