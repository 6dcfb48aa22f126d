/* Reading a sweep. This header also brings in all that a loaded sweep offers. */
#ifndef ECOSWEEP_SWEEP_SWEEP_H
#define ECOSWEEP_SWEEP_SWEEP_H

#include "base/error.h"
#include "sweep/grid/instances.h"
#include "sweep/record/difference.h"

#include <stddef.h>

/* What a sweep is read with. The result variables come from the caller, since `store/` has them. */
typedef struct {
    const char *const *overrides; /* KEY=VALUE, as given to --set */
    int override_count;
    const char *const *result_names; /* valid in `output.variables`; ends with NULL */
} SweepOptions;

/* `source` is a path or the name of a built-in model. NULL on error. */
Sweep *sweep_load(const char *source, SweepOptions options, Error *error);

/* From text, such as a result file's `sweep` attribute. `label` names it in messages. */
Sweep *sweep_load_text(const char *text, size_t length, const char *label, SweepOptions options,
                       Error *error);

/* One instance as a sweep file that gives the same result. A new string; NULL on error. */
char *sweep_instance_text(const Sweep *sweep, uint64_t index, Error *error);

void sweep_destroy(Sweep *sweep);

#endif
