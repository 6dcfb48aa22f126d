/* What the two forms of the summary are printed from. */
#ifndef ECOSWEEP_CLI_SUMMARY_FINDINGS_H
#define ECOSWEEP_CLI_SUMMARY_FINDINGS_H

#include "attractor/points.h"
#include "cli/summary/summary_map.h"
#include "store/census/basins.h"
#include "store/census/histogram.h"
#include "store/census/profile.h"
#include "store/reading/block.h"

/* One attractor of a sweep that has a single point. */
typedef struct {
    uint64_t starts;
    int region; /* in the census */
    double period;
    double *means;  /* of the first start that reaches it */
    bool is_family; /* the means depend on the start */
} FoundAttractor;

typedef struct {
    Reader *reader;
    const Sweep *sweep;
    Points points;
    Census *census;
    SummaryMap map;
    Block *instance; /* the answer, if the sweep is one finished instance; else NULL */
    int retries;
    char *retry_solver; /* or NULL */
    Histogram attractors;
    Histogram equilibria;
    Histogram stable_equilibria;
    FoundAttractor *listed;
    int listed_count;
    Profile *profile;  /* or NULL */
    bool is_community; /* there is a profile, and too many sets of survivors to list */
} Findings;

/* Release them even on false. */
bool findings_gather(const char *path, Findings *findings, Error *error);
void findings_release(Findings *findings);

#endif
