#include "sweep/outline/outline.h"

#include <stdlib.h>

Place use_place(Use use) {
    const SweepFormula *formula = use.formula;
    return use.mention < 0 ? formula->value->place
                           : value_place_within(formula->value,
                                                formula->expression->mentions[use.mention].offset);
}

void outline_release(Outline *outline) {
    for (int place = 0; place < outline->expression_count; place++) {
        expression_destroy(outline->expressions[place]);
    }
    for (int place = 0; place < outline->symbol_count; place++) {
        name_table_release(&outline->symbols[place]->label_table);
        free(outline->symbols[place]->dependencies);
        free(outline->symbols[place]->items);
    }
    free(outline->expressions);
    free(outline->symbols);
    free(outline->listed);
    free(outline->parameters);
    free(outline->starts);
    free(outline->requirements);
    name_table_release(&outline->table);
    name_table_release(&outline->mentioned);
}
