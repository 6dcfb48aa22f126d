/* What `trace` prints: CSV on standard output, and reports on standard error. */
#ifndef ECOSWEEP_CLI_TRACE_OUTPUT_H
#define ECOSWEEP_CLI_TRACE_OUTPUT_H

#include "trace/method.h"

typedef struct {
    const Problem *problem;
    const Method *methods[2]; /* the second is NULL without --compare */
    TraceSettings settings;
    const char *const *shown_names;
    double every;
    bool stages;
} TraceRequest;

/* Each prints only finite numbers. On failure the rows so far stand. */
bool trace_output_path(const TraceRequest *request, Error *error);
bool trace_output_series(const TraceRequest *request, Error *error);
bool trace_output_crossings(const TraceRequest *request, Error *error);

#endif
