/* The summary of a sweep of one finished instance, which is the answer itself. */
#ifndef ECOSWEEP_CLI_SUMMARY_ANSWER_H
#define ECOSWEEP_CLI_SUMMARY_ANSWER_H

#include "cli/output/json.h"
#include "cli/summary/findings.h"

void answer_print_text(const Findings *findings);

/* Adds the key `instance`, which is null for any other sweep. */
void answer_print_json(Json *json, const Findings *findings);

#endif
