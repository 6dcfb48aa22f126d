/* Laying files and documents over an outline, each after those that it builds on. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_LAYERS_H
#define ECOSWEEP_SWEEP_OUTLINE_LAYERS_H

#include "sweep/outline/outline.h"

extern const char *const outline_keys[]; /* of a sweep file; ends with NULL */

/* Lays a file over the outline, after the models that it builds on. */
bool outline_add_source(Outline *outline, const Source *source);

/* `name` is a path or a built-in model. `named_at` has no source for the command line. */
const Source *outline_open(Report *report, const char *name, Place named_at);

/* Lays one document over the outline, leaving its `model` entry aside. */
bool outline_add_layer(Outline *outline, const Value *document);

#endif
