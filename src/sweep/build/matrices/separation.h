/* Splits the term of a sum over j into products f(i)·c(i,j)·g(j), where the coefficient c does not
 * change along a path. The sum is then f times a row of the matrix c times the vector g. */
#ifndef ECOSWEEP_SWEEP_BUILD_MATRICES_SEPARATION_H
#define ECOSWEEP_SWEEP_BUILD_MATRICES_SEPARATION_H

#include "sweep/outline/frame.h"

enum {
    MOST_SEPARATED_TERMS = 16,
    MOST_SEPARATED_LOCALS = 16,
};

/* Nodes of the separation's own graph. */
typedef struct {
    Node outer;       /* has no j */
    Node coefficient; /* may be 1 */
    Node inner;       /* may have other indices, as N[j,p] does */
} SeparatedTerm;

typedef struct {
    SeparatedTerm terms[MOST_SEPARATED_TERMS];
    int count;
} SeparatedTerms;

typedef struct Separation Separation;

/* False if the sum has no such form. `*separation` is made either way. */
bool separation_find(const Frame *frame, int reduction, Separation **separation,
                     SeparatedTerms *terms);
void separation_destroy(Separation *separation);

/* Bit k is set if the node depends on local k. */
unsigned separation_locals(Separation *separation, Node node);

/* One of its nodes in a realm, with these nodes of that realm for the locals. NODE_NONE on error.
 */
Node separation_build(const Separation *separation, Node node, Realm *realm, const Node *locals);

#endif
