/* Characters for the terminal map that say more than its regions can. */
#ifndef ECOSWEEP_CLI_SUMMARY_MAP_MARKS_H
#define ECOSWEEP_CLI_SUMMARY_MAP_MARKS_H

#include "cli/summary/summary_map.h"

/* Marks the multistable points, with the attractor's number where the map shows single starts or
 * their shares. The file must have `attractors`, and the census must have answered the probes. */
bool map_marks_show_attractors(SummaryMap *map, Reader *reader, Error *error);

/* Puts each point's mean richness in the place of its region. */
bool map_marks_show_richness(SummaryMap *map, Reader *reader, Error *error);

#endif
