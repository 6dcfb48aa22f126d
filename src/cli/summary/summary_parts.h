/* What the two forms of the summary are printed from. */
#ifndef ECOSWEEP_CLI_SUMMARY_SUMMARY_PARTS_H
#define ECOSWEEP_CLI_SUMMARY_SUMMARY_PARTS_H

#include "cli/summary/summary_map.h"
#include "store/block.h"

typedef struct {
    const Reader *reader;
    const Sweep *sweep;
    const Census *census;
    const SummaryMap *map;
    const Block *instance; /* the answer, if the sweep is one finished instance; else NULL */
    int retries;
    const char *retry_solver;
} Summary;

void summary_print_text(const Summary *summary);
void summary_print_json(const Summary *summary);

#endif
