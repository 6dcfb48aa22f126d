/* The map that `summary` draws in the terminal, and the keys that tie it to the table of regions.
 * Two axes give a map, and further axes are held at their middle. One axis gives a strip or, with a
 * sample, the stacked shares. */
#ifndef ECOSWEEP_CLI_SUMMARY_SUMMARY_MAP_H
#define ECOSWEEP_CLI_SUMMARY_SUMMARY_MAP_H

#include "store/census/census.h"

/* The key of a region too rare for a letter of its own. */
#define SUMMARY_MAP_RARE '+'

/* What the characters written over the regions stand for. */
typedef enum {
    MARKS_NONE,
    MARKS_MULTISTABLE,
    MARKS_ATTRACTOR,
    MARKS_RICHNESS,
} Marks;

typedef struct {
    const Sweep *sweep;
    bool has_colour;
    int across; /* the axes, or -1 */
    int up;
    int columns;
    int rows;
    int layers;    /* probes in the height of a character: two where colour can halve it */
    Probe *probes; /* for the census to answer; from the top left, layer by layer */
    int probe_count;
    Marks meaning;
    char *marks; /* for each probe: a character, or 0 */
} SummaryMap;

/* A sweep with no axis that varies gets no probes, and prints no map. */
SummaryMap summary_map_plan(const Sweep *sweep);
void summary_map_release(SummaryMap *map);
void summary_map_print(const SummaryMap *map, const Census *census);

/* True if the map stacks the shares of the sample along its one axis. */
bool summary_map_is_stack(const SummaryMap *map);

/* The character that stands for a region, and the same as a patch of three columns. */
char summary_map_key(const Census *census, int region);
void summary_map_print_key(const Census *census, int region);

#endif
