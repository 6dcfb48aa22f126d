/* mpirun gives its ranks a pseudo-terminal for output and a pipe for errors, wherever its own
 * streams lead. This looks past it. */
#ifndef ECOSWEEP_CLI_OUTPUT_LAUNCHER_H
#define ECOSWEEP_CLI_OUTPUT_LAUNCHER_H

#include <stdbool.h>

/* As isatty, for the place where what is written ends up. */
bool launcher_reaches_terminal(int descriptor);

/* OpenMPI 5 passes on only whole lines, so a line that redraws itself would never be seen. */
bool launcher_waits_for_lines(void);

#endif
