/* Other programs' model files, SBML and XPP, as the text of a sweep file. */
#ifndef ECOSWEEP_IMPORT_IMPORT_H
#define ECOSWEEP_IMPORT_IMPORT_H

#include "base/arena.h"
#include "import/draft/remark.h"

#include <stdbool.h>

typedef struct {
    const char *sweep; /* NULL if the file is refused */
    Remark fault;      /* the cause of that */
    const Remark *warnings;
    int warning_count;
    Arena arena; /* holds all of the above */
} Import;

/* By the name's ending: .xml, .sbml or .ode, in any letter case. */
bool import_recognises(const char *path);

/* `text` is the whole of a file that is recognised, as UTF-8 with \n for line ends. No other file
 * is read. Release the result. Not thread-safe. */
Import import_convert(const char *path, const char *text);

void import_release(Import *import);

#endif
