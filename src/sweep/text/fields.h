/* Reading the maps of a document. A null value counts as an empty map. */
#ifndef ECOSWEEP_SWEEP_TEXT_FIELDS_H
#define ECOSWEEP_SWEEP_TEXT_FIELDS_H

#include "sweep/text/document.h"

/* Refuses what is no map, and the slips that YAML reads as extra keys, such as {b: 0,5}. `what`
 * names the map in messages and `example` shows one of its entries. */
bool fields_check_map(Report *report, const Value *map, const char *what, const char *example);

/* For a map with fixed keys, in any letter case. `keys` ends with NULL; `values` starts zeroed and
 * gets the value of each key that is present. Unknown and duplicate keys are errors. */
bool fields_read(Report *report, const Value *map, const char *what, const char *example,
                 const char *const *keys, const Value **values);

/* The place of a text among `choices`, in any letter case; -1 on error. */
int fields_choose(Report *report, const Value *value, const char *what, const char *const *choices);

/* `true` or `false`, in any of YAML's spellings. An absent value leaves `truth` as it is. */
bool fields_read_truth(Report *report, const Value *value, const char *what, bool *truth);

/* The items of a list. Any other value counts as a list of itself, and NULL as an empty one. */
size_t fields_item_count(const Value *value);
const Value *fields_item(const Value *value, size_t item);

/* Reports that `key` was written before, at `first`. Returns false. */
bool fields_fail_duplicate(Report *report, const Value *key, Place first);

#endif
