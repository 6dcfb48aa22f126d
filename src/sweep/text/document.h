/* A YAML document as a tree of text, each part with its place. Nothing is typed here, so `n`, `on`
 * and `1e-3` mean what the sweep makes of them. */
#ifndef ECOSWEEP_SWEEP_TEXT_DOCUMENT_H
#define ECOSWEEP_SWEEP_TEXT_DOCUMENT_H

#include "sweep/text/report.h"

typedef enum {
    VALUE_TEXT,
    VALUE_LIST,
    VALUE_MAP,
} ValueKind;

/* An alias shares its anchor's value. */
typedef struct Value {
    ValueKind kind;
    bool is_null; /* nothing, ~ or null, without quotes */
    Place place;
    size_t end;                 /* the offset after a text */
    const char *text;           /* "" for a list or map; no control characters but \n */
    const struct Value **items; /* a map has each key, which is text, before its value */
    size_t count;
} Value;

/* Reads from `start` to the end of its source, into the report's arena. NULL on error. */
const Value *document_read(Report *report, Place start);

/* A text that is `length` bytes of a source, taken as they stand. */
const Value *document_text(Report *report, Place start, size_t length);

/* A text that no source holds, and that stands for what is at `place`. */
const Value *document_word(Report *report, Place place, const char *text);

/* The entries of the map `base`, which may be NULL, with one entry added or replaced. */
const Value *document_map_with(Report *report, const Value *base, const Value *key,
                               const Value *value);

/* Where byte `offset` of a text was written, allowing for quotes and folded lines. */
Place value_place_within(const Value *value, size_t offset);

#endif
