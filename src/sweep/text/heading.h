/* The key of an entry, such as x, holling(u, half), a[i,j] or m[3]. */
#ifndef ECOSWEEP_SWEEP_TEXT_HEADING_H
#define ECOSWEEP_SWEEP_TEXT_HEADING_H

#include "sweep/text/document.h"

enum {
    HEADING_LIMIT = 4096 /* bytes */
};

typedef struct {
    const char *name;    /* the whole key, unless it is a name and one pair of brackets */
    const Value **parts; /* what stands between the commas */
    int count;
    bool is_square;
} Heading;

/* `text` is the key's, or the part of it that matters. The heading lives in the report's arena. */
Heading heading_read(Report *report, const Value *key, const char *text);

/* In one standard spacing. */
const char *heading_text(Report *report, const Heading *heading);

#endif
