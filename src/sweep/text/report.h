/* Errors and warnings that point at a place in a user's text. */
#ifndef ECOSWEEP_SWEEP_TEXT_REPORT_H
#define ECOSWEEP_SWEEP_TEXT_REPORT_H

#include "base/arena.h"
#include "base/error.h"

#include <sys/types.h>

/* A file's text: valid UTF-8 with \n for line ends, and a NUL after it. */
typedef struct {
    const char *label; /* its path, or another name for messages */
    const char *text;
    size_t length;
    dev_t device; /* these tell one file from another; zero for other text */
    ino_t inode;
} Source;

typedef struct {
    const Source *source;
    size_t offset; /* in bytes */
} Place;

/* What one reading of a sweep shares. The arena holds all that is dropped when it ends. */
typedef struct {
    Arena arena;
    Error *error;
    char **warnings;
    int warning_count;
} Report;

/* Sets a bad-input error: `file:line:column: cause`, the line, and a mark under the place. Messages
 * never hold control characters other than their own line ends. Returns false. */
bool report_error(Report *report, Place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* One line. Those past LIMIT_WARNINGS are dropped. */
void report_warning(Report *report, Place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* "; did you mean 'name'?", or "" for NULL. */
const char *report_suggestion(Report *report, const char *name);

/* Suggests the nearest of `names`, which ends with NULL, or else lists them. */
const char *report_choices(Report *report, const char *const *names, const char *typed);

size_t place_line(Place place);

/* Includes the marks that reorder text on a screen, and -1 for a broken byte. */
bool character_is_control(int character);

#endif
