/* JSON on standard output. Each call adds one value to the innermost open object or array. */
#ifndef ECOSWEEP_CLI_OUTPUT_JSON_H
#define ECOSWEEP_CLI_OUTPUT_JSON_H

#include <stdbool.h>

/* Starts as `Json json = {0}`. */
typedef struct {
    int depth;
    bool has_value; /* in what is open now */
} Json;

/* `key` is NULL within an array, and for the outermost value. A bracket is { or [, and } or ]. */
void json_open(Json *json, const char *key, char bracket);
void json_close(Json *json, char bracket);

void json_text(Json *json, const char *key, const char *text); /* null for NULL */
void json_number(Json *json, const char *key, double value);   /* null unless finite */
void json_boolean(Json *json, const char *key, bool value);

#endif
