/* Printing for people. Text that came from a file never sends control codes to the terminal. */
#ifndef ECOSWEEP_CLI_OUTPUT_TERMINAL_H
#define ECOSWEEP_CLI_OUTPUT_TERMINAL_H

#include "base/error.h"

#include <stdbool.h>
#include <stdio.h>

/* As fprintf, but every control character other than a newline comes out as a visible escape. */
void terminal_print(FILE *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A line on standard error that opens with "warning: ", from the launcher's first rank only. */
void terminal_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The error's message, if it has one, likewise. */
void terminal_report(const Error *error);

/* These read the launcher's environment, so they work before MPI_Init and without it. A later task
 * that srun starts with no MPI is neither: it is a process of its own that keeps quiet. */
bool terminal_is_first_rank(void);
bool terminal_is_later_mpi_rank(void);

/* True on a terminal, unless NO_COLOR is set. */
bool terminal_has_colour(FILE *stream);

int terminal_columns(FILE *stream);

/* The columns that UTF-8 text takes, for lining up tables. */
int terminal_text_width(const char *text);

#endif
