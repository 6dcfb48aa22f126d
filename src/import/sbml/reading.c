#include "import/sbml/reading.h"

#include <string.h>

Reading reading_begin(Draft *draft, const char *text) {
    Reading reading = {.draft = draft};
    for (const char *line = text; line;) {
        reading.lines = draft_grow(draft, reading.lines, reading.line_count, sizeof(size_t));
        reading.lines[reading.line_count++] = (size_t)(line - text) + strspn(line, " \t");
        const char *end = strchr(line, '\n');
        line = end ? end + 1 : NULL;
    }
    return reading;
}

void reading_release(Reading *reading) {
    name_table_release(&reading->ids);
}

size_t reading_line_offset(const Reading *reading, unsigned line) {
    size_t place = line < reading->line_count ? line : reading->line_count;
    return reading->lines[place ? place - 1 : 0];
}

size_t reading_offset(const Reading *reading, const void *element) {
    return reading_line_offset(reading, libsbml.SBase_getLine(element));
}

size_t reading_visit(Reading *reading, const void *element) {
    return reading->draft->offset = reading_offset(reading, element);
}

Quantity *reading_declare(Reading *reading, Role role, void *element, const char *id) {
    Draft *draft = reading->draft;
    size_t offset = reading_visit(reading, element);
    Quantity *quantity = arena_allocate(&draft->arena, 1, sizeof *quantity);
    *quantity = (Quantity){.role = role,
                           .id = draft_format(draft, "%s", id ? id : ""),
                           .element = element,
                           .entry = draft_add(draft, ENTRY_PARAMETER, id ? id : "", offset)};
    if (!*quantity->id) {
        draft_refuse(draft, offset, "this %s has no id", reading_role_name(role));
    } else if (name_table_find(&reading->ids, quantity->id)) {
        draft_refuse(draft, offset, "the id '%s' is given twice", quantity->id);
    }
    name_table_set(&reading->ids, quantity->id, quantity);
    *(reading->last_quantity ? &reading->last_quantity->next : &reading->quantities) = quantity;
    reading->last_quantity = quantity;
    return quantity;
}

Quantity *reading_find(Reading *reading, const char *id) {
    Quantity *quantity = id ? name_table_find(&reading->ids, id) : NULL;
    if (!quantity) {
        draft_refuse(reading->draft, reading->draft->offset, "nothing in the model has the id '%s'",
                     id ? id : "");
    }
    return quantity;
}

const Tree *reading_use(Reading *reading, Quantity *quantity) {
    quantity->is_used = true;
    return tree_entry(reading->draft, quantity->entry);
}

const char *reading_role_name(Role role) {
    static const char *const names[] = {"species",       "parameter", "compartment",
                                        "stoichiometry", "reaction",  "function"};
    return names[role];
}
