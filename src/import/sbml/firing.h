/* An SBML event (section 4.12), between its reading and its place in the sweep. */
#ifndef ECOSWEEP_IMPORT_SBML_FIRING_H
#define ECOSWEEP_IMPORT_SBML_FIRING_H

#include "import/sbml/reading.h"

typedef struct {
    Quantity *target;
    const Tree *value; /* in the units of the id */
} Change;

typedef struct Firing {
    const char *id; /* or one made up */
    size_t offset;
    const Tree *trigger;
    const Tree *priority; /* or NULL */
    bool is_persistent;
    bool reads_at_trigger; /* useValuesFromTriggerTime */
    Change *changes;
    int change_count;

    Event event;      /* as the sweep will have it */
    double *instants; /* the only times at which it can fire, if those are known */
    int instant_count;
} Firing;

/* Says when the event fires: at listed times if it can, else on its condition. */
void firing_set_times(Draft *draft, Firing *firing);

/* Turns the changes into assignments to the sweep's variables. */
void firing_set_assignments(Reading *reading, Firing *firing);

#endif
