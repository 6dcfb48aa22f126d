/* The colours of regions, from the same table as the pictures use. */
#ifndef ECOSWEEP_CLI_OUTPUT_PALETTE_H
#define ECOSWEEP_CLI_OUTPUT_PALETTE_H

#include "store/regions.h"

typedef uint32_t Colour; /* 0xRRGGBB */

Colour palette_colour(const Regions *regions, int region);

/* Black or white, whichever shows better on `background`. */
Colour palette_ink(Colour background);

/* Sets the colours of what follows on standard output, as nearly as the terminal can. */
void palette_select(Colour foreground, Colour background);
void palette_reset(void);

#endif
