/* Looking names up, and finding the one that a mistyped name was meant to be. */
#ifndef ECOSWEEP_BASE_NAMES_H
#define ECOSWEEP_BASE_NAMES_H

#include <stddef.h>

/* From names to pointers; it owns neither. Starts as `NameTable table = {0}`. */
typedef struct {
    struct NameSlot *slots;
    size_t count;
    size_t capacity;
} NameTable;

void *name_table_find(const NameTable *table, const char *name); /* NULL if absent */
void name_table_set(NameTable *table, const char *name, void *value);
void name_table_release(NameTable *table);

/* Starts as `Nearest nearest = {.typed = name}`. `name` stays NULL until a candidate is close
 * enough to be a likely slip: another letter case, or about one edit in three letters. */
typedef struct {
    const char *typed;
    const char *name;
    int distance;
} Nearest;

void nearest_consider(Nearest *nearest, const char *candidate);

/* These take a list that ends with NULL. */
const char *names_nearest(const char *const *names, const char *typed); /* or NULL */
int names_find_any_case(const char *const *names, const char *typed);   /* or -1 */
char *names_join(const char *const *names);                             /* "a, b and c"; free it */

#endif
