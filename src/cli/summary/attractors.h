/* The summary's account of the attractors and equilibria at each point. */
#ifndef ECOSWEEP_CLI_SUMMARY_ATTRACTORS_H
#define ECOSWEEP_CLI_SUMMARY_ATTRACTORS_H

#include "cli/output/json.h"
#include "cli/summary/findings.h"

void attractors_print_text(const Findings *findings);

/* Adds the keys `points`, `multistable_points`, `attractors`, `basins`, `equilibria` and
 * `stable_equilibria`. */
void attractors_print_json(Json *json, const Findings *findings);

#endif
