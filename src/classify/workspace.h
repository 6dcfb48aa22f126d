/* One thread's scratch memory for one kernel. Nothing in it outlasts the call that uses it. */
#ifndef ECOSWEEP_CLASSIFY_WORKSPACE_H
#define ECOSWEEP_CLASSIFY_WORKSPACE_H

#include "base/arena.h"
#include "kernel/kernel.h"
#include "solve/linear_algebra.h"

enum {
    WORKSPACE_VECTORS = 8
};

/* What `rest_point_find` leaves. "Active" variables are those neither absent nor lost. */
typedef struct {
    double *point;
    bool *lost;   /* populations that are zero there */
    bool *zeroed; /* other variables that are exactly zero there */
    int *active;
    int active_count;
    double *scale;  /* of each variable */
    double *rates;  /* of every variable, then the whole Jacobian */
    double *matrix; /* the scaled Jacobian of the active variables */
    double matrix_size;
    Eigenvalue *eigenvalues; /* of that matrix */
    bool slow;               /* Newton's method crept there, as it does to a multiple root */
    bool found;
    bool on_kink;
    bool singular; /* the rates there depend on the direction of approach */
} RestPoint;

typedef struct {
    const Kernel *kernel;
    Arena arena;
    LinearAlgebra *algebra;
    double *room;       /* for the plain evaluator */
    double *magnitudes; /* two for each of its steps */
    double *point;      /* the path's, at the end of the burst in hand */
    double *rates;      /* there, then the Jacobian */
    double *matrix;
    Eigenvalue *eigenvalues;
    double *vectors[WORKSPACE_VECTORS]; /* each of 3n + 1 numbers */
    RestPoint rest;
} Workspace;

Workspace *workspace_create(const Kernel *kernel);
void workspace_destroy(Workspace *workspace);

#endif
