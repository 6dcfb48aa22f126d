/* A sweep file in the making, which the reader of each format fills in.
 *
 * The first refusal is kept, and every function still returns something usable after it. So a
 * reader need only look for a refusal before it loops or follows definitions. */
#ifndef ECOSWEEP_IMPORT_DRAFT_DRAFT_H
#define ECOSWEEP_IMPORT_DRAFT_DRAFT_H

#include "base/arena.h"
#include "import/draft/remark.h"

#include <stdbool.h>

enum {
    /* Formulas are walked by recursion, through the definitions that they use. */
    DRAFT_DEPTH_LIMIT = 4000,
    /* Sums, arrays and substitutions can make much work of a short file. */
    DRAFT_WORK_LIMIT = 20000000,
};

typedef struct Tree Tree;

typedef enum {
    ENTRY_VARIABLE,
    ENTRY_FUNCTION,
    ENTRY_DEFINITION,
    ENTRY_PARAMETER,
    ENTRY_OMITTED,
} EntryKind;

typedef struct Entry {
    EntryKind kind;
    const char *name;    /* as wanted; it is made legal and unique when the file is written */
    bool is_made_up;     /* the name is ours, and gives way to the file's own */
    const char *heading; /* a comment for the lines above, or NULL */
    const char *comment; /* or NULL */
    size_t offset;
    const Tree *value;  /* a variable's equation, a function's body, and so on */
    const Tree *start;  /* of a variable */
    const Tree *period; /* of a variable that is an angle, else NULL */
    const char **arguments;
    int argument_count;
    const char *formula; /* in place of `value`, for a function of its arguments alone */

    /* What a walk over the formulas found here, valid while `walk` is the draft's. */
    unsigned walk;
    const Tree *found;
    int depth;

    struct Entry *next;
} Entry;

typedef struct {
    Entry *variable;
    const Tree *value;
} Assignment;

typedef struct Event {
    const char *comment;
    const Tree **times; /* or else a condition */
    int time_count;
    const Tree *condition;
    bool fires_at_start;
    Assignment *assignments;
    int assignment_count;
    struct Event *next;
} Event;

/* Starts zeroed. The arena owns everything. */
typedef struct {
    Arena arena;
    const char *file_name;
    const char *description; /* or NULL */
    const char *notes;       /* a comment for the top of the file, or NULL */
    bool is_map;
    Entry *entries, *last_entry;
    Event *events, *last_event;

    size_t offset; /* of what is being read, for a refusal that has no better place */
    Remark fault;
    Remark *warnings;
    int warning_count;
    size_t work;
    unsigned walk;
} Draft;

Entry *draft_add(Draft *draft, EntryKind kind, const char *name, size_t offset);
Entry *draft_add_made_up(Draft *draft, EntryKind kind, const char *name, size_t offset);
Event *draft_add_event(Draft *draft, Event event);

/* Returns false. */
bool draft_refuse(Draft *draft, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool draft_is_refused(const Draft *draft);

/* One that repeats an earlier place is dropped. */
void draft_warn(Draft *draft, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Counts steps against the limit. False once the draft is refused, for any cause. */
bool draft_work(Draft *draft, size_t steps);

char *draft_format(Draft *draft, const char *format, ...)
    __attribute__((format(printf, 2, 3), returns_nonnull));

/* Room for one more item in a list of `count` that has only ever grown by this call. */
void *draft_grow(Draft *draft, void *list, size_t count, size_t size)
    __attribute__((returns_nonnull));

#endif
