/* Building a formula into a graph, with its calls put in place and its reductions written out.
 * Whatever returns a node returns NODE_NONE on error. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_FRAME_H
#define ECOSWEEP_SWEEP_OUTLINE_FRAME_H

#include "sweep/outline/outline.h"

typedef struct Frame Frame;

/* A graph, and what names stand for in it. */
typedef struct Realm {
    Outline *outline;
    Graph *graph;
    /* For a variable, a parameter or a definition. */
    Node (*symbol)(struct Realm *realm, Symbol *symbol, const Node *subscripts, Use use);
    /* May be NULL. False if the reduction is to be written out. */
    bool (*reduce)(Frame *frame, int reduction, Node *result);
    int node_limit;
    double *known; /* for the first `known_count` nodes; see realm_known */
    int known_count;
} Realm;

/* One formula on its way into a realm. */
struct Frame {
    ExpressionHost host;
    Realm *realm;
    const SweepFormula *formula;
    int open_locals;
};

/* What is kept of a reduction from one element to the next. */
typedef struct ReductionMemo {
    bool *is_used;      /* for each local outside it */
    const Realm *realm; /* in which it last gave `result`, with these `locals` */
    Node *locals;
    Node result;
    struct MatrixSum *matrix_sum;
} ReductionMemo;

/* A node's value if it follows from the fixed parameters alone, else NaN. */
double realm_known(Realm *realm, Node node);

/* `locals` has a node for each part of the formula's key. */
Node frame_build(Realm *realm, const SweepFormula *formula, const Node *locals);
Node frame_build_at(Realm *realm, const SweepFormula *formula, const int *subscripts);

/* A span that lies within `count` locals. */
Node frame_build_span(Realm *realm, const SweepFormula *formula, Span span, const Node *locals,
                      int count);

ReductionMemo *frame_memo(const Frame *frame, int reduction);

#endif
