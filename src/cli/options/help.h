/* What the program says about itself, all from the table of commands. */
#ifndef ECOSWEEP_CLI_OPTIONS_HELP_H
#define ECOSWEEP_CLI_OPTIONS_HELP_H

#include "cli/options/command.h"

#include <stdio.h>

/* `commands` ends with NULL. */
void help_print_overview(FILE *stream, const Command *const *commands);
void help_print_command(const Command *command);
void help_print_version(void);

#endif
