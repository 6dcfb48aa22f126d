/* One instance on its way through a pool: the only place where an integrator meets a classifier. */
#ifndef ECOSWEEP_POOL_JOB_H
#define ECOSWEEP_POOL_JOB_H

#include "classify/classifier.h"
#include "integrate/readout.h"
#include "integrate/skim.h"
#include "pool/ticket.h"

typedef struct Job {
    Integrator integrator; /* first, so that a queue's integrator is its job */
    Classifier *classifier;
    Verdict verdict;
    bool decided; /* though it may have yet to reach the end time */
    Result result;
    Readout readout;
    Skim skim;
    double *initial;
    /* Fixed steps that went astray are run again under step control, with these settings, to see
     * whether the path is truly unbounded. If it is not, this is the outcome. */
    SolverSettings rerun;
    Outcome astray_outcome;
    Ticket ticket;
    struct Job *next_spare;
} Job;

Job *job_create(const Kernel *kernel, Arena *arena);

/* These say where it goes next. At STAGE_DONE its result is written. */
Stage job_begin(Job *job, const SolverSettings *solver, const double *parameters,
                const double *initial);
Stage job_review(Job *job, Segment *segment);

#endif
