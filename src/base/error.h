/* A program's error: an exit status and one message, passed up to `main`. */
#ifndef ECOSWEEP_BASE_ERROR_H
#define ECOSWEEP_BASE_ERROR_H

#include <stdbool.h>

/* The values are the program's exit codes. */
typedef enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_STOPPED = 75,
} Status;

enum {
    ERROR_MESSAGE_SIZE = 8192
};

/* Starts as `Error error = {0}`. It owns nothing, so it can be copied or sent between ranks. */
typedef struct {
    Status status;
    char message[ERROR_MESSAGE_SIZE];
} Error;

/* Returns false, so that a failing function can end with `return error_set(...)`. */
bool error_set(Error *error, Status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
