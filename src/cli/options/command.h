/* The commands. Each lives in a file of its name, and `main` lists them. */
#ifndef ECOSWEEP_CLI_OPTIONS_COMMAND_H
#define ECOSWEEP_CLI_OPTIONS_COMMAND_H

#include "base/error.h"
#include "sweep/sweep.h"

enum {
    COMMAND_OPTION_LIMIT = 24
};

typedef struct {
    const char *name;  /* without its dashes; NULL ends a list */
    char letter;       /* the short form, or 0 */
    const char *value; /* what --help calls it, or NULL for a switch; only TEXT may be empty */
    const char *help;
} Option;

/* A command line, already checked against the command's options. */
typedef struct Arguments Arguments;

typedef struct {
    const char *name;
    const char *operand; /* as --help shows it, in brackets if optional: SWEEP, [NAME] */
    const char *summary; /* one line */
    const char *details; /* more for --help, with examples; or NULL */
    Option options[COMMAND_OPTION_LIMIT];
    bool uses_all_ranks; /* if not, the first rank under a launcher does it alone */
    /* On false `main` prints the error's message, unless it is empty, and exits with its status. */
    bool (*run)(const Arguments *arguments, Error *error);
} Command;

extern const Command command_run, command_check, command_summary, command_trace, command_equilibria,
    command_plot, command_boundaries, command_instance, command_export, command_convert,
    command_models, command_evaluate, command_orbits;

const char *arguments_operand(const Arguments *arguments); /* NULL if optional and absent */
bool arguments_has(const Arguments *arguments, const char *name);
const char *arguments_text(const Arguments *arguments, const char *name); /* the last, or NULL */

/* Every value of a repeatable option, in order. */
const char *const *arguments_all(const Arguments *arguments, const char *name, int *count);

/* These leave `value` as it is if the option is absent. */
bool arguments_positive(const Arguments *arguments, const char *name, double *value, Error *error);
bool arguments_whole(const Arguments *arguments, const char *name, long lowest, long highest,
                     long *value, Error *error);

/* The sweep that the operand names, with each --set applied. Its warnings are printed. */
Sweep *arguments_sweep(const Arguments *arguments, Error *error);

#endif
