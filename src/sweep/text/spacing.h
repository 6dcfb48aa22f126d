/* YAML allows only plain spaces where people also put tabs and non-breaking spaces. libyaml is
 * given a copy with plain spaces, and its lines and columns are traced back to the user's text. */
#ifndef ECOSWEEP_SWEEP_TEXT_SPACING_H
#define ECOSWEEP_SWEEP_TEXT_SPACING_H

#include "sweep/text/report.h"

/* A position in both texts. It is also the state of the copying. */
typedef struct {
    Place place;
    size_t line; /* in the copy, from 0 */
    size_t column;
    size_t tab_width;
    bool is_indenting;
} Spacing;

Spacing spacing_start(Place start);

/* Copies whole characters while they fit, and returns the number of bytes. It stops before a
 * control character, and so returns 0 there and at the end. */
size_t spacing_copy(Spacing *spacing, char *buffer, size_t size);

/* Moves forward to a line and column of the copy; it never moves back. */
Place spacing_find(Spacing *spacing, size_t line, size_t column);

#endif
