/* The whole summary, as JSON, on standard output. */
#ifndef ECOSWEEP_CLI_SUMMARY_SUMMARY_JSON_H
#define ECOSWEEP_CLI_SUMMARY_SUMMARY_JSON_H

#include "cli/summary/findings.h"

void summary_print_json(const Findings *findings);

#endif
