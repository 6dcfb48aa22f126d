/* The vector levels that a kernel can be built for. */
#ifndef ECOSWEEP_KERNEL_LEVEL_H
#define ECOSWEEP_KERNEL_LEVEL_H

#include "base/error.h"

typedef struct {
    const char *name;
    int width; /* doubles in a vector */
    const char *flags[4];
    bool (*runs_here)(void);
} Level;

/* Those of this kind of processor, widest first. The last is the plain evaluator. */
extern const Level levels[];
extern const int level_count;

static inline bool level_is_evaluator(const Level *level) {
    return level == &levels[level_count - 1];
}

/* The one that $ECOSWEEP_VECTOR names, else the widest that runs here. NULL on error. */
const Level *level_choose(Error *error);

#endif
