/* How much work the edges of chaos may take. It hides windows without end, so there is a limit. */
#ifndef ECOSWEEP_BOUNDARY_REFINE_EFFORT_H
#define ECOSWEEP_BOUNDARY_REFINE_EFFORT_H

#include <stdbool.h>

typedef struct {
    int halvings;      /* of a cell */
    double model_time; /* for following one cycle; infinite on a map with no chaos */
    bool is_thrifty;   /* cycles are stepped at a looser tolerance */
} Effort;

#endif
