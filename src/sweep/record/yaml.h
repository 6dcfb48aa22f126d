/* Writing YAML in the flow style. */
#ifndef ECOSWEEP_SWEEP_RECORD_YAML_H
#define ECOSWEEP_SWEEP_RECORD_YAML_H

#include "base/text.h"
#include "sweep/text/document.h"

/* The fewest digits that read back exactly, in a form that every YAML reader takes for a number. */
void yaml_append_number(Text *text, double number);

void yaml_append_quoted(Text *text, const char *words);

/* A name or an expression, in quotes only where some YAML reader would need them. */
void yaml_append_scalar(Text *text, const char *words);

void yaml_append_value(Text *text, const Value *value);

/* As nested lists, the last of the `rank` sizes innermost. */
void yaml_append_array(Text *text, const double *values, const int *sizes, int rank);

#endif
