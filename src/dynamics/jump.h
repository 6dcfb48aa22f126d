/* An instant at which the path's switches changed or its events fired. */
#ifndef ECOSWEEP_DYNAMICS_JUMP_H
#define ECOSWEEP_DYNAMICS_JUMP_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double *before; /* the point */
    double *point;  /* after it; then the tangent, if the path has one */
    double *state;  /* the same as values, which ln and exp have not rounded */
    /* A neighbour that is off by the tangent meets the guard this much later, and then has these
     * rates. The delay is zero for a jump at a set time. */
    double delay;
    double *rates;
    uint64_t causes; /* bit (e mod 63) if event e fired on a condition; bit 63 if a phase wrapped */
    int guard;       /* one that is crossed ever faster, or −1 */
    bool ends_period; /* of the forcing */
    bool breaks_path; /* who is present has changed, or the forcing has */
} Jump;

#endif
