/* Text that grows as it is written. */
#ifndef ECOSWEEP_BASE_TEXT_H
#define ECOSWEEP_BASE_TEXT_H

#include <stddef.h>

/* Starts as `Text text = {0}`. After any append `bytes` ends in a NUL; release it with `free`. */
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} Text;

void text_append_bytes(Text *text, const char *bytes, size_t length);
void text_append(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A new string, which the caller frees. */
char *text_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

#endif
