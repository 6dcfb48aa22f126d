/* The built-in models: the files of configs/models, which the build puts into the program. */
#ifndef ECOSWEEP_SWEEP_TEXT_BUILTIN_H
#define ECOSWEEP_SWEEP_TEXT_BUILTIN_H

#include "base/embedded.h"

/* Each is named as its file, with ".yaml". */
extern const EmbeddedFile builtin_models[];

/* By the model's name, in any letter case; NULL if there is none. */
const EmbeddedFile *builtin_find(const char *name);

/* The caller frees these. */
char *builtin_name(const EmbeddedFile *model);
char *builtin_advice(const char *typed); /* the nearest name, or how to list them, after "; " */

#endif
