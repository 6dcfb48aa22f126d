/* The summary's account of richness, which stands in for the regions of a large community. */
#ifndef ECOSWEEP_CLI_SUMMARY_COMMUNITY_H
#define ECOSWEEP_CLI_SUMMARY_COMMUNITY_H

#include "cli/output/json.h"
#include "cli/summary/findings.h"

/* The outcomes, and richness along each axis. For findings that are of a community. */
void community_print_tables(const Findings *findings);

/* One line, if there is a profile. */
void community_print_richness(const Findings *findings);

/* Adds the key `richness`. */
void community_print_json(Json *json, const Findings *findings);

#endif
