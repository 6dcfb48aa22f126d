/* What names stand for in the equations and in the settings. The elements of an array are built
 * when they are first needed, so a matrix that is used only as a whole costs nothing here. */
#ifndef ECOSWEEP_SWEEP_BUILD_SYMBOLS_ELEMENTS_H
#define ECOSWEEP_SWEEP_BUILD_SYMBOLS_ELEMENTS_H

#include "sweep/outline/frame.h"

typedef enum {
    ROLE_SETTING,
    ROLE_EQUATION,
} Role;

/* Adds a parameter to the model, whose value is `slot.node`. Returns its number. */
int elements_add_parameter(Outline *outline, const char *name, Slot slot);

/* Sizes an array and places its exceptions, once all that they use is built. */
bool elements_prepare(Outline *outline, Symbol *array);

/* The array itself, or the exception that gives this element: the one with the fewest indices in
 * its key, and of those the last. NULL for a start that nothing gives. */
Symbol *elements_source(Symbol *array, Role role, const int *subscripts);

/* In the outline's equations or settings. */
Node elements_build(Realm *realm, Symbol *array, const int *subscripts, Use use);

/* The `symbol` of those two realms. */
Node elements_symbol(Realm *realm, Symbol *symbol, const Node *subscripts, Use use);

#endif
