/* Reading a command line. What a command may then ask of it is in command.h. */
#ifndef ECOSWEEP_CLI_OPTIONS_ARGUMENTS_H
#define ECOSWEEP_CLI_OPTIONS_ARGUMENTS_H

#include "cli/options/command.h"

/* `words` follow the command's name, end with NULL, and must outlive the result. NULL on error. */
Arguments *arguments_parse(const Command *command, char *const *words, Error *error);
void arguments_destroy(Arguments *arguments);

/* True if --help or -h is among the words, whatever else is wrong with them. */
bool arguments_ask_for_help(char *const *words);

#endif
