/* What the worst value of each check on the instances means for the user. */
#ifndef ECOSWEEP_CLI_SUMMARY_CHECKS_H
#define ECOSWEEP_CLI_SUMMARY_CHECKS_H

#include "cli/output/json.h"
#include "store/census/census.h"

void checks_print_text(const Census *census);

/* Adds the key `checks`. */
void checks_print_json(Json *json, const Census *census);

#endif
