/* The one instance that `trace` and `equilibria` study. */
#ifndef ECOSWEEP_CLI_SUBJECT_H
#define ECOSWEEP_CLI_SUBJECT_H

#include "cli/options/command.h"
#include "invariant/roots/problem.h"

typedef struct {
    Sweep *sweep;
    Problem *problem;
} Subject;

/* From the operand, which may be a result file, with --set and --at. It says on standard error
 * which instance --at picked. Release it whether or not this succeeds. */
bool subject_load(const Arguments *arguments, Subject *subject, Error *error);
void subject_release(Subject *subject);

#endif
