#include "model/model.h"

#include <stdlib.h>

static void free_names(char **names, int count) {
    for (int name = 0; names && name < count; name++) {
        free(names[name]);
    }
    free(names);
}

void model_destroy(Model *model) {
    if (model) {
        graph_destroy(model->graph);
        free_names(model->variable_names, model->variable_count);
        free_names(model->parameter_names, model->parameter_count);
        free_names(model->definition_names, model->definition_count);
        free(model->equations);
        free(model->definitions);
        free(model);
    }
}
