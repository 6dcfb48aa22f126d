/* The one place where a user's file becomes text, whatever system saved it. */
#ifndef ECOSWEEP_SWEEP_TEXT_SOURCE_H
#define ECOSWEEP_SWEEP_TEXT_SOURCE_H

#include "sweep/text/report.h"

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends. The source lives in the
 * report's arena. NULL on error. */
Source *source_decode(Report *report, const char *bytes, size_t length, const char *label);

/* `named_at` is where another file asks for this one, which must then be a regular file; it has no
 * source for a path from the command line, which may be a pipe. NULL on error. */
const Source *source_read(Report *report, const char *path, Place named_at);

/* `path` as seen from the folder of the file that names it. */
const char *source_path_beside(Report *report, const Source *source, const char *path);

#endif
