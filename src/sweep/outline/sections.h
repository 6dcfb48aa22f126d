/* Turns the entries of one layer into symbols. A section may be NULL. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_SECTIONS_H
#define ECOSWEEP_SWEEP_OUTLINE_SECTIONS_H

#include "sweep/outline/outline.h"

bool sections_add_indices(Outline *outline, const Value *section); /* before the others */
bool sections_add_equations(Outline *outline, const Value *section);
bool sections_add_definitions(Outline *outline, const Value *section);
bool sections_add_parameters(Outline *outline, const Value *section);
bool sections_add_starts(Outline *outline, const Value *section);

#endif
