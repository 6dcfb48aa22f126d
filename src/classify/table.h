/* The outcome tests, with their states for one path, and how they are asked. */
#ifndef ECOSWEEP_CLASSIFY_TABLE_H
#define ECOSWEEP_CLASSIFY_TABLE_H

#include "classify/steering.h"

enum {
    MOST_TESTS = 32 /* each has a bit of the masks below */
};

typedef struct {
    Steering *steering;
    void *states[MOST_TESTS];
    uint32_t listeners[OCCASION_COUNT];       /* bit r is set if row r has that hook */
    uint32_t applying[FORCING_APERIODIC + 1]; /* likewise, if it is for that kind of forcing */
    uint32_t begun;                           /* and if its state is that of this path */
    unsigned beginnings;                      /* of the observations, when that was last so */
    Reply reply;                              /* blank between hooks; most leave it so */
    bool vetoed;                              /* the last occasion */
    int trial_owner;                          /* a row */
} TestTable;

void table_allocate(TestTable *table, Steering *steering, Verdict *verdict, Arena *arena);

/* Silences every test but those whose names occur in `names`. */
void table_keep_only(TestTable *table, const char *names);

/* Asks each test in turn, until one decides, vetoes or moves the path. True if one decides. */
bool table_consult(TestTable *table, Occasion occasion);

/* Asks only the test whose trial is under way. */
bool table_ask_trial_owner(TestTable *table, Occasion occasion);

#endif
