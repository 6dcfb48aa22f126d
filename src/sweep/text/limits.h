/* What a sweep may hold. docs/sweep-files.md states the same figures. */
#ifndef ECOSWEEP_SWEEP_TEXT_LIMITS_H
#define ECOSWEEP_SWEEP_TEXT_LIMITS_H

#include <stdint.h>

enum {
    MEBIBYTE = 1 << 20,
    LIMIT_FILE_BYTES = 256 * MEBIBYTE,
    LIMIT_MODEL_FILES = 16, /* in one chain of `model` entries */
    LIMIT_YAML_NESTING = 32,
    LIMIT_YAML_VALUES = 10000000, /* with every alias written out */
    LIMIT_YAML_ALIASES = 10000,
    LIMIT_EXPRESSION_BYTES = 4 * MEBIBYTE, /* all together */
    LIMIT_NAMES = 100000,                  /* of every kind together */
    LIMIT_DERIVED_STEPS = 50000,           /* operations done for each instance */
    LIMIT_INDEX_SIZE = 100000,
    LIMIT_EVENTS = 10000,
    LIMIT_EQUATIONS = 1024, /* that are written one by one */
    LIMIT_SUBSCRIPTS = 6,
    LIMIT_ARRAY_ENTRIES = 9000000,   /* of one array; and of all that are listed or drawn */
    LIMIT_MATRIX_ENTRIES = 25000000, /* of the coefficients of one sum */
    LIMIT_MATRICES = 64,
    LIMIT_MODEL_OPERATIONS = 400000,    /* that functions and reductions add to the equations */
    LIMIT_SETTING_OPERATIONS = 4000000, /* that they add to the parameters and starts */
    LIMIT_BUILDING_STEPS = 50000000,
    LIMIT_BUILDING_DEPTH = 1000,   /* functions, elements and reductions within one another */
    LIMIT_AXES = 30,               /* HDF5 has 32 dimensions, and we need two */
    LIMIT_POINTS = 1000000000,     /* of one axis, or of the sample */
    LIMIT_LISTED_VALUES = 1000000, /* in all lists and the table */
    LIMIT_TABLE_COLUMNS = 100000,
    LIMIT_TITLE_BYTES = MEBIBYTE, /* above a table's header */
    LIMIT_WARNINGS = 20,
};

#define LIMIT_INSTANCES UINT64_C(10000000000000)

#endif
