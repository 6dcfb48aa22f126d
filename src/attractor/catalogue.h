/* The attractors that one point's starts reach. Signatures that meet are joined until no two do, so
 * the catalogue does not depend on the order in which they come, nor its memory on their number. */
#ifndef ECOSWEEP_ATTRACTOR_CATALOGUE_H
#define ECOSWEEP_ATTRACTOR_CATALOGUE_H

#include "attractor/signature.h"

/* When a catalogue is full, attractors that share a region become one family. If that makes no
 * room, the last number stands for all further attractors. */
enum {
    CATALOGUE_LIMIT = 4096
};

/* Starts as `Catalogue catalogue = {0}`. */
typedef struct {
    Signature **entries;
    int count;
} Catalogue;

/* Leaves it empty. */
void catalogue_release(Catalogue *catalogue);

/* Takes a copy. */
void catalogue_add(Catalogue *catalogue, const Signature *signature);

/* After the last start: joins the members of unproved families, and puts the entries in order. */
void catalogue_finish(Catalogue *catalogue);

/* The attractor's number from 1, for a signature that was added before `catalogue_finish`. */
int catalogue_number(const Catalogue *catalogue, const Signature *signature);

#endif
