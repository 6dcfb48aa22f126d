/* The whole summary, for people, on standard output. */
#ifndef ECOSWEEP_CLI_SUMMARY_SUMMARY_TEXT_H
#define ECOSWEEP_CLI_SUMMARY_SUMMARY_TEXT_H

#include "cli/summary/findings.h"

void summary_print_text(const Findings *findings);

#endif
