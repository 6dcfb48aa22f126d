/* The Poincaré section, and where the path crosses it. It is a level of one variable, midway
 * between its last two extrema and crossed one way; under forcing it is the start of each period
 * (the stroboscopic section). While events fire on conditions, or phases go round, it is the place
 * just after each such jump. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_SECTION_H
#define ECOSWEEP_CLASSIFY_OBSERVE_SECTION_H

#include "classify/observe/bursts.h"
#include "classify/observe/extrema.h"
#include "dynamics/request.h"

enum {
    SECTION_NONE = -1,
    SECTION_BY_TIME = -2,
    SECTION_BY_JUMP = -3,
};

typedef struct {
    const Dynamics *dynamics;
    const Stepping *stepping;
    int variable;
    double level; /* a coordinate */
    double level_value;
    double direction;       /* in which the coordinate crosses it: 1 or −1 */
    uint64_t crossing_rows; /* bit r is set if the step to row r of the segment crosses it */
    bool has_crossing_rows;
    bool was_reset; /* in the current interval, by an event on a condition or by a phase */
    int patience;   /* extrema without a crossing, before another section is chosen */
    Extrema *extrema;
    Bursts bursts;
    Interval current;
    Interval last;
    double *crossing;        /* the point and tangent at the last one */
    double *crossing_slopes; /* of the point, if the lane had a tangent */
    double crossed_at;
    double crossing_step;
} Section;

void section_allocate(Section *section, const Dynamics *dynamics, const Stepping *stepping,
                      Arena *arena);
void section_begin(Section *section);

/* Reads the segment on from `*row`, which starts at 0, up to the next crossing. On true, `last` is
 * the interval that it ends. */
bool section_next_crossing(Section *section, const Segment *segment, int *row);

/* The same, but it finds only the point and time of the crossing. The path's interval must be
 * started again before the next call of the above. */
bool section_skim_to_crossing(Section *section, const Segment *segment, int *row);

/* For a path that is put on the section; or, with no point and a NaN time, somewhere else. */
void section_start_interval(Section *section, double time, const double *point);

/* Call when the path goes on in another kind of lane. */
void section_change_lane(Section *section);

/* Each of these is true if it has moved the section. The first chooses one, if the path oscillates
 * without crossing. The second goes to the middle of the last interval, if it is near an edge. */
bool section_choose(Section *section);
bool section_recentre(Section *section, double amplitude);

#endif
