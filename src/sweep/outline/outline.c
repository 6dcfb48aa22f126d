#include "sweep/outline/outline.h"

#include <stdlib.h>

void outline_release(Outline *outline) {
    for (int place = 0; place < outline->symbol_count; place++) {
        expression_destroy(outline->symbols[place]->equation.expression);
        expression_destroy(outline->symbols[place]->setting.expression);
    }
    free(outline->symbols);
    name_table_release(&outline->table);
    name_table_release(&outline->mentioned);
    graph_destroy(outline->graph);
}
