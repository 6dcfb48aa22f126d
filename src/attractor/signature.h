/* Whether two paths have reached the same attractor.
 *
 * An attractor is known by its outcome, its survivors, its period, and each variable's mean and
 * range. None of these depends on the phase at which a path came onto it. Each figure is widened by
 * its accuracy into an interval, and two attractors are the same if all of their intervals meet. */
#ifndef ECOSWEEP_ATTRACTOR_SIGNATURE_H
#define ECOSWEEP_ATTRACTOR_SIGNATURE_H

#include "dynamics/result.h"
#include "sweep/sweep.h"

typedef struct {
    double low;
    double high;
} Interval;

typedef struct {
    Interval mean;
    Interval maximum;
    Interval minimum;
    bool survives;
    bool varies; /* along a neutral family, so that its figures tell nothing apart */
} Figures;

/* It holds no pointer, so its `signature_size` bytes can be copied or sent between ranks. */
typedef struct {
    int variable_count;
    uint8_t outcome;
    bool is_doubtful; /* the evidence leaves open that it is one of a neutral family */
    uint64_t starts;  /* the number of paths that it stands for */
    Interval period;
    Figures variables[];
} Signature;

/* The fields of Result that a signature is made from. The list ends with NULL. */
extern const char *const signature_fields[];

/* For results at the same parameters. False if either is pending, undecided or failed. */
bool signature_same_attractor(const Result *first, const Result *second, const Sweep *sweep);

size_t signature_size(int variable_count);

/* False if the result is pending, undecided or failed. The sweep's solver sets the accuracy. */
bool signature_read(Signature *signature, const Result *result, const Sweep *sweep);

bool signature_meets(const Signature *first, const Signature *second);

/* The same outcome and the same survivors. */
bool signature_shares_region(const Signature *first, const Signature *second);

/* Widens `signature` to cover `other` too. */
void signature_join(Signature *signature, const Signature *other);

/* Makes it meet every signature of its region. */
void signature_make_family(Signature *signature);

/* Negative if `first` comes first: by increasing means, variable by variable, then maxima, then
 * period. With `has_ties`, intervals that meet count as equal, and the order is not transitive. */
int signature_compare(const Signature *first, const Signature *second, bool has_ties);

#endif
