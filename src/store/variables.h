/* The one table of what a result file can hold. */
#ifndef ECOSWEEP_STORE_VARIABLES_H
#define ECOSWEEP_STORE_VARIABLES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    STORED_BYTE,
    STORED_SHORT,   /* 16 bits, unsigned */
    STORED_INTEGER, /* 64 bits */
    STORED_DOUBLE,
} StoredType;

/* What a variable has one value for. */
typedef enum {
    EACH_INSTANCE,
    EACH_SPECIES,    /* of each instance */
    EACH_OBSERVABLE, /* likewise */
    EACH_POINT,
} Extent;

typedef enum {
    FROM_RESULT,    /* the field of Result that has its name */
    FROM_SURVIVORS, /* counted as the result is stored */
    FROM_NUMBERING, /* the pass that tells attractors apart, once every instance is stored */
    FROM_SEARCH,    /* the pass that looks for equilibria */
} Origin;

/* The sweeps that store a variable without naming it. All but FOR_ALL came after the first release,
 * so a file may lack them, and their names give way to its axes. */
typedef enum {
    FOR_ALL,
    FOR_SEVERAL_STARTS,
    FOR_INDICES,
    FOR_OBSERVABLES,
    FOR_EQUILIBRIA,
} Audience;

typedef struct {
    const char *name;
    const char *long_name;
    StoredType type;
    Extent extent;
    Origin origin;
    Audience audience;
    size_t offset; /* of its field in Result, which is a pointer if it has several values */
    /* For a code: the name of each value from 0 up, and then NULL. Otherwise NULL itself. */
    const char *(*flag_name)(int value);
} StoredVariable;

/* `outcome` is first. */
extern const StoredVariable stored_variables[];
extern const int stored_variable_count;

/* Their names, ending with NULL. */
const char *const *stored_variable_names(void);

/* NULL if there is none of that name. */
const StoredVariable *stored_variable_named(const char *name);

/* True if each instance has a list of its values. */
bool stored_variable_is_list(const StoredVariable *variable);

size_t stored_type_size(StoredType type);

#endif
