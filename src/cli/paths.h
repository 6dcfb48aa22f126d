/* Names of files that commands work out for themselves. Each is a new string. */
#ifndef ECOSWEEP_CLI_PATHS_H
#define ECOSWEEP_CLI_PATHS_H

/* In the current folder: the sweep's base name, plus .h5. */
char *paths_default_result(const char *sweep);

/* The batch script that came with this program. */
char *paths_batch_script(void);

#endif
