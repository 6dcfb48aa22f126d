/* Files that the build puts into the program, so that it needs no folder of its own. */
#ifndef ECOSWEEP_BASE_EMBEDDED_H
#define ECOSWEEP_BASE_EMBEDDED_H

/* A table of these, made by `ecosweep_embed` in CMake, ends with a NULL name. */
typedef struct {
    const char *name; /* without its folder */
    const char *text;
} EmbeddedFile;

#endif
