#include "model/graph/recursive.h"

#include "base/memory.h"
#include "model/graph/derivative.h"

#include <stdlib.h>

void recursive_rates(Graph *graph, const Node *rates, int count, Node *results) {
    Node *variables = memory_allocate(2 * (size_t)count, sizeof(Node));
    for (int variable = 0; variable < 2 * count; variable++) {
        variables[variable] = graph_variable(graph, variable);
    }
    Node *correction = results + count;
    Node *replenishment = correction + count;
    derivative_linear_part(graph, rates, count, variables, results);
    derivative_linear_part(graph, rates, count, variables + count, correction);
    for (int variable = 0; variable < count; variable++) {
        replenishment[variable] = graph_subtract(graph, results[variable], rates[variable]);
        correction[variable] = graph_add(graph, correction[variable], replenishment[variable]);
    }
    free(variables);
}
