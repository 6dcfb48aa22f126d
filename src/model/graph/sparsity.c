#include "model/graph/sparsity.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    MOST_IN_A_ROW = 64
};

void sparsity_destroy(Sparsity *sparsity) {
    if (sparsity) {
        free(sparsity->group_of);
        free(sparsity->starts);
        free(sparsity->columns);
        free(sparsity);
    }
}

static bool add_row(Sparsity *sparsity, const Graph *graph, const Node *changes, int count,
                    int row) {
    NodeList list = graph_reach_rows(graph, &changes[row], 1);
    int end = sparsity->starts[row];
    bool is_sparse = true;
    for (int place = 0; place < list.count; place++) {
        Term term = graph->terms[list.nodes[place]];
        is_sparse =
            is_sparse && !(term.operation == OPERATION_ROW && term.depends & DEPENDS_ON_VARIABLE);
        if (term.operation == OPERATION_VARIABLE && term.index >= count) {
            sparsity->columns = memory_grow(sparsity->columns, end, sizeof(int));
            sparsity->columns[end++] = term.index - count;
        }
    }
    free(list.nodes);
    sparsity->starts[row + 1] = end;
    return is_sparse && end - sparsity->starts[row] <= MOST_IN_A_ROW;
}

/* Each column in turn joins the first group that has no column in any of its rows. */
static void choose_groups(Sparsity *sparsity, int count) {
    int entries = sparsity->starts[count];
    int *latest = memory_allocate(count, sizeof(int)); /* 1 + the last entry of each column */
    int *earlier = memory_allocate(entries, sizeof(int));
    int *row_of = memory_allocate(entries, sizeof(int));
    int *barred_to = memory_allocate(count + 1, sizeof(int)); /* 1 + a column, for each group */
    for (int row = 0; row < count; row++) {
        for (int entry = sparsity->starts[row]; entry < sparsity->starts[row + 1]; entry++) {
            row_of[entry] = row;
            earlier[entry] = latest[sparsity->columns[entry]];
            latest[sparsity->columns[entry]] = entry + 1;
        }
    }
    for (int column = 0; column < count; column++) {
        for (int entry = latest[column]; entry; entry = earlier[entry - 1]) {
            int row = row_of[entry - 1];
            for (int other = sparsity->starts[row]; other < sparsity->starts[row + 1]; other++) {
                if (sparsity->columns[other] < column) {
                    barred_to[sparsity->group_of[sparsity->columns[other]]] = column + 1;
                }
            }
        }
        int *group = &sparsity->group_of[column];
        while (barred_to[*group] == column + 1) {
            ++*group;
        }
        sparsity->group_count += *group == sparsity->group_count;
    }
    free(barred_to);
    free(row_of);
    free(earlier);
    free(latest);
}

Sparsity *sparsity_create(const Graph *graph, const Node *changes, int count) {
    Sparsity *sparsity = memory_allocate(1, sizeof *sparsity);
    sparsity->group_of = memory_allocate(count, sizeof(int));
    sparsity->starts = memory_allocate(count + 1, sizeof(int));
    for (int row = 0; row < count; row++) {
        if (!add_row(sparsity, graph, changes, count, row)) {
            sparsity_destroy(sparsity);
            return NULL;
        }
    }
    choose_groups(sparsity, count);
    return sparsity;
}
