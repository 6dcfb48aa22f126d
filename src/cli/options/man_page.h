/* The manual page, made from the table of commands so that the two cannot differ. */
#ifndef ECOSWEEP_CLI_OPTIONS_MAN_PAGE_H
#define ECOSWEEP_CLI_OPTIONS_MAN_PAGE_H

#include "cli/options/command.h"

/* As roff, on standard output. `commands` ends with NULL. */
void man_page_print(const Command *const *commands);

#endif
