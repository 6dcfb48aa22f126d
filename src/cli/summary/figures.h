/* Small pieces of the summary's text. */
#ifndef ECOSWEEP_CLI_SUMMARY_FIGURES_H
#define ECOSWEEP_CLI_SUMMARY_FIGURES_H

#include "base/amount.h"

enum {
    FIGURES_VARIABLE_WIDTH = 19 /* for the name of a stored variable */
};

/* Rounding never turns a few into none, or most into all. */
Amount figures_percent(uint64_t part, uint64_t whole);

void figures_print_padded(const char *text, int width);

#endif
