/* E-fold records. One is set whenever some variable passes e times its former peak, and says how
 * each variable has moved since the one before, and whether anything could yet stop the growth. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_RECORDS_H
#define ECOSWEEP_CLASSIFY_OBSERVE_RECORDS_H

#include "classify/observe/returns.h"

/* One variable from one record to the next. */
typedef struct {
    double low;
    double high;
    double mean;
    double size;       /* ln of its typical size */
    double top;        /* ln of its greatest size */
    double coordinate; /* at the end */
    double change;     /* in `size`, from the record before */
    double rate;
} Trend;

typedef struct {
    double low;
    double high;
    double integral;
    double threshold; /* the size that sets the next record */
} Extent;

typedef struct {
    const Returns *returns;
    Trend *trends;   /* up to the last record */
    Extent *extents; /* since then */
    double duration;
    bool due; /* a threshold has been passed */
    int count;
    int unchecked; /* records in a row, alike and with nothing to stop the growth */
    bool steady;   /* the last had the rates of the one before */
    double last_time;
} Records;

void records_allocate(Records *records, const Returns *returns, Arena *arena);
void records_begin(Records *records);

/* True if the segment sets a record. */
bool records_follow(Records *records, const Segment *segment);

/* Adds steps that cannot set one. */
void records_include(Records *records, const Summary *summary);

/* Counts a time that the path has skipped, as if spent in intervals like this one. */
void records_skip(Records *records, const Interval *interval, double duration);

#endif
