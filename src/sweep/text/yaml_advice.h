/* libyaml's faults in the words of someone who writes sweep files. */
#ifndef ECOSWEEP_SWEEP_TEXT_YAML_ADVICE_H
#define ECOSWEEP_SWEEP_TEXT_YAML_ADVICE_H

#include "sweep/text/report.h"

#include <yaml.h>

/* Reports why the parser of the text from `start` stopped. Returns false. */
bool yaml_advice_report(Report *report, Place start, const yaml_parser_t *parser);

#endif
