/* `special k=conv(...)` and `mmult(...)`: weighted sums over a row of variables, written out. */
#ifndef ECOSWEEP_IMPORT_XPP_NETWORK_H
#define ECOSWEEP_IMPORT_XPP_NETWORK_H

#include "import/xpp/listing.h"

typedef struct Network {
    char ends;     /* of a convolution: e(ven), p(eriodic) or 0; m for a matrix */
    long count;    /* of elements */
    long reach;    /* neighbours on each side, or a matrix's columns */
    Name *weights; /* a table */
    Name *source;  /* the first of the row that is summed */
    Entry **elements;
} Network;

/* NULL if refused. */
Network *network_open(Listing *listing, Name *name);

/* The network's table must be open. */
const Tree *network_element(Listing *listing, Name *name, long element, size_t offset);

#endif
