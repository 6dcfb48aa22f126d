/* What happens at a boundary. docs/boundaries.md defines each. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_KIND_H
#define ECOSWEEP_BOUNDARY_ORBIT_KIND_H

#include <stdbool.h>

typedef enum {
    KIND_OTHER,
    KIND_INVASION,
    KIND_BRANCH,
    KIND_HOPF,
    KIND_FOLD,
    KIND_DOUBLING,
    KIND_TORUS,
    KIND_CYCLE_FOLD,
    KIND_GLOBAL,
    KIND_SWITCH,
    KIND_BASIN,
    KIND_COUNT,
} Kind;

const char *kind_name(Kind kind);

/* True if another attractor can grow out of the old one there, with no jump. */
bool kind_has_successor(Kind kind);

#endif
