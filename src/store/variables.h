/* The one table of what a result file holds for each instance. */
#ifndef ECOSWEEP_STORE_VARIABLES_H
#define ECOSWEEP_STORE_VARIABLES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    STORED_BYTE,
    STORED_INTEGER, /* 64 bits */
    STORED_DOUBLE,
} StoredType;

typedef struct {
    const char *name;
    const char *long_name;
    StoredType type;
    bool for_each_species;
    size_t offset; /* of its field in Result, which is a pointer if it is for each species */
    /* For a code: the name of each value from 0 up, and then NULL. Otherwise NULL itself. */
    const char *(*flag_name)(int value);
} StoredVariable;

/* `outcome` is first. */
extern const StoredVariable stored_variables[];
extern const int stored_variable_count;

/* Their names, ending with NULL. */
const char *const *stored_variable_names(void);

size_t stored_type_size(StoredType type);

#endif
