/* Which parameter or start a table's heading names. People retype headings, so `Initial X`,
 * `GROWTH_RATE` and `K (g/m2)` name a quantity too, wherever only one can be meant. */
#ifndef ECOSWEEP_SWEEP_COLUMNS_MATCH_H
#define ECOSWEEP_SWEEP_COLUMNS_MATCH_H

#include "sweep/outline/outline.h"

typedef struct {
    const Outline *outline;
    NameTable loose; /* from each loose spelling to its Match */
} Matcher;

/* The names are as `symbols_find_quantity` takes them, or of parameters that are not declared. */
typedef struct {
    const char *name;  /* NULL if the heading names nothing */
    const char *rival; /* another that it may name, or NULL */
    bool is_exact;
} Match;

Matcher matcher_create(const Outline *outline);
void matcher_release(Matcher *matcher);

Match matcher_find(const Matcher *matcher, const char *heading);

#endif
