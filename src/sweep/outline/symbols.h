/* The names of an outline: variables, definitions, parameters, indices and functions, which share
 * one namespace. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_SYMBOLS_H
#define ECOSWEEP_SWEEP_OUTLINE_SYMBOLS_H

#include "sweep/outline/outline.h"

enum {
    ANY_SYMBOL = 1U << SYMBOL_VARIABLE | 1U << SYMBOL_DEFINITION | 1U << SYMBOL_PARAMETER
};

/* A new symbol, which replaces any other of that name. NULL on error. */
Symbol *symbols_declare(Outline *outline, SymbolKind kind, const char *name, Place place);

/* The same for any text as its name, as an exception needs. */
Symbol *symbols_add(Outline *outline, SymbolKind kind, const char *name, Place place);

bool symbols_check_name(Report *report, const char *name, Place place);

Symbol *symbols_find(const Outline *outline, const char *name);

/* The parameter or start that an axis, a table's column or a --set key names: b, parameter_b,
 * initial_x, initial.x, x(0) or x. NULL if there is none. */
Symbol *symbols_find_quantity(const Outline *outline, const char *name);

/* The nearest other name among the symbols whose kind has its bit in `kinds`, or NULL. */
const char *symbols_nearest(const Outline *outline, const char *typed, unsigned kinds);

/* Ends a message about a name that is not of that kind: the nearest that is, or a short list. */
const char *symbols_advice(const Outline *outline, const char *typed, SymbolKind kind);

/* "'b'", or for a variable "the start of 'x'". */
const char *symbol_subject(const Outline *outline, const Symbol *symbol);

/* "a variable", "an index". */
const char *symbol_kind_name(SymbolKind kind);

bool symbol_is_array(const Symbol *symbol);

/* True if its setting gives many elements, by a list or a table. */
bool symbol_is_listed(const Symbol *symbol);

/* True if it is one value, and its setting is a list, a range or a column. */
bool symbol_varies(const Symbol *symbol);

/* True if its setting is a list, or a range with points. */
bool symbol_is_axis(const Symbol *symbol);

#endif
