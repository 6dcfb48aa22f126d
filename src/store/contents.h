/* Which variables a sweep's result file holds, under which names, and in which shapes. */
#ifndef ECOSWEEP_STORE_CONTENTS_H
#define ECOSWEEP_STORE_CONTENTS_H

#include "store/variables.h"
#include "sweep/sweep.h"

/* For a new file. One from the first release has only the variables that are FOR_ALL. */
bool contents_include(const Sweep *sweep, const StoredVariable *variable);

/* True if it holds a variable of that origin. */
bool contents_have_origin(const Sweep *sweep, Origin origin);

/* What a new variable, dimension or column is called: `name`, with `result_` before it for as long
 * as an axis or a sampled quantity has that name. The caller frees it. */
char *contents_name(const Sweep *sweep, const char *name);

/* What the variable means for this sweep's model, in a few words. */
const char *contents_long_name(const Sweep *sweep, const StoredVariable *variable);

/* The values of one instance, or of one point. */
size_t contents_width(const Sweep *sweep, const StoredVariable *variable);

/* The names along the last dimension of a list, else NULL. */
char *const *contents_labels(const Sweep *sweep, const StoredVariable *variable);

/* A variable's dimensions, as places in the list of the axes, the sample if there is one, the
 * species and the observables. There is room for HDF5's 32. */
typedef struct {
    int rank;
    int dimensions[32];
    uint64_t lengths[32];
} Shape;

Shape contents_shape(const Sweep *sweep, const StoredVariable *variable);

#endif
