/* What the stages of reading one SBML model share: its ids, and where each stands in the file. */
#ifndef ECOSWEEP_IMPORT_SBML_READING_H
#define ECOSWEEP_IMPORT_SBML_READING_H

#include "base/names.h"
#include "import/draft/tree.h"
#include "import/sbml/library.h"

typedef enum {
    ROLE_SPECIES,
    ROLE_PARAMETER,
    ROLE_COMPARTMENT,
    ROLE_STOICHIOMETRY,
    ROLE_REACTION,
    ROLE_FUNCTION,
} Role;

/* Anything whose id may stand in a formula. */
typedef struct Quantity {
    Role role;
    const char *id;
    void *element; /* libSBML's object for the role */
    Entry *entry;  /* what the id means in a formula */
    bool is_used;  /* by some formula */

    const Rule_t *rule;
    const InitialAssignment_t *assignment;
    const Tree *initial; /* in the units of the id; NULL if the file gives none */
    Entry *rate;         /* its time derivative, if a formula asks for that */

    /* Of a species. */
    struct Quantity *compartment; /* NULL if the id means an amount */
    const Tree *initial_amount;   /* if the file gives that for a concentration */
    Entry *amount;                /* held in place of the concentration, if the size varies */
    const Tree *gains, *losses;   /* of amount, by reactions; losses are negative */

    struct Quantity *next;
} Quantity;

typedef struct {
    Draft *draft;
    Model_t *model;
    unsigned level;
    size_t *lines; /* the offset of each line's first word */
    size_t line_count;
    NameTable ids;
    Quantity *quantities, *last_quantity;
    struct Firing *firings; /* one for each event */
    int firing_count;
} Reading;

Reading reading_begin(Draft *draft, const char *text);
void reading_release(Reading *reading);

size_t reading_line_offset(const Reading *reading, unsigned line); /* lines count from 1 */
size_t reading_offset(const Reading *reading, const void *element);

/* Makes the element the place of any refusal that follows, and returns its offset. */
size_t reading_visit(Reading *reading, const void *element);

Quantity *reading_declare(Reading *reading, Role role, void *element, const char *id);

/* NULL, and a refusal, if no id is so named. */
Quantity *reading_find(Reading *reading, const char *id);

/* As a formula. */
const Tree *reading_use(Reading *reading, Quantity *quantity);

const char *reading_role_name(Role role);

#endif
