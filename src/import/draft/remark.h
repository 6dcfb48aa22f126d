#ifndef ECOSWEEP_IMPORT_DRAFT_REMARK_H
#define ECOSWEEP_IMPORT_DRAFT_REMARK_H

#include <stddef.h>

/* A refusal or a warning about a foreign file. */
typedef struct {
    size_t offset; /* in that file's text */
    const char *text;
} Remark;

#endif
