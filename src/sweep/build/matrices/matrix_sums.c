#include "sweep/build/matrices/matrix_sums.h"

#include "base/memory.h"
#include "sweep/build/matrices/separation.h"
#include "sweep/build/symbols/entries.h"

#include <stdlib.h>

/* A small model is written out and compiled, so that vectors run across its instances. These are
 * the sizes beyond which its compiling would take more than a second or two. */
enum {
    MOST_WRITTEN_WITH_MATRIX = 16, /* variables */
    MOST_WRITTEN = 64,
    MOST_WRITTEN_NODES = 2000,
    SHORTEST_MATRIX_SUM = 8, /* terms */
};

typedef struct {
    SeparatedTerm nodes;
    unsigned row_locals;
    unsigned vector_locals; /* those of the inner part but the summed one */
    int first_row;
    Node keys;
    Node *vectors; /* 1 + the list for each choice of those locals, or 0 */
} MatrixTerm;

typedef struct MatrixSum {
    struct MatrixSum *next; /* among all of the outline's */
    Separation *separation;
    int summed; /* local */
    int sizes[MOST_SEPARATED_LOCALS];
    MatrixTerm terms[MOST_SEPARATED_TERMS];
    int term_count;
    bool is_usable;
} MatrixSum;

/* 0 for an argument of a function, which may be anything. */
static int size_of_local(const SweepFormula *formula, int reduction, int local) {
    if (local < formula->heading.count) {
        const Symbol *index = formula->subscripts ? formula->subscripts[local].index : NULL;
        return index ? index->size : 0;
    }
    const Reduction *opening = &formula->expression->reductions[reduction];
    while (opening->local != local) {
        opening--;
    }
    return formula->referents[opening->mention].symbol->size;
}

static double count_choices(const MatrixSum *sum, unsigned locals) {
    double count = 1;
    for (int local = 0; local < sum->summed; local++) {
        count *= locals >> local & 1U ? sum->sizes[local] : 1;
    }
    return count;
}

static int choice_in_hand(const MatrixSum *sum, unsigned locals, const Frame *frame) {
    int offset = 0;
    for (int local = 0; local < sum->summed; local++) {
        if (locals >> local & 1U) {
            offset = offset * sum->sizes[local] +
                     (int)frame->host.graph->terms[frame->host.locals[local]].value - 1;
        }
    }
    return offset;
}

/* It pays only if one vector serves many rows, or a long total serves many equations. */
static bool plan_term(const Outline *outline, MatrixSum *sum, SeparatedTerm nodes,
                      MatrixTerm *term) {
    unsigned others = (1U << sum->summed) - 1;
    *term =
        (MatrixTerm){.nodes = nodes,
                     .row_locals = separation_locals(sum->separation, nodes.coefficient) & others,
                     .vector_locals = separation_locals(sum->separation, nodes.inner) & others};
    double entries = count_choices(sum, term->row_locals) * sum->sizes[sum->summed];
    double vectors = count_choices(sum, term->vector_locals);
    if (term->row_locals & term->vector_locals ||
        __builtin_popcount(term->row_locals) > LIMIT_SUBSCRIPTS || entries < 1 ||
        entries > LIMIT_MATRIX_ENTRIES || vectors < 1 || vectors > LIMIT_MODEL_OPERATIONS) {
        return false;
    }
    return term->row_locals ||
           (!term->vector_locals &&
            (sum->term_count > 1 || outline->model->variable_count > MOST_WRITTEN));
}

static const Matrix *add_matrix(Outline *outline, const Entries *entries, Node entry) {
    ArrayForm *form = outline->model->arrays;
    int first_row = 0;
    for (int place = 0; place < form->count; place++) {
        const Matrix *matrix = &form->matrices[place];
        if (outline->matrix_entries[place] == entry && matrix->rows == entries->rows &&
            matrix->columns == entries->columns) {
            return matrix;
        }
        first_row += matrix->rows;
    }
    if (form->count == LIMIT_MATRICES) {
        return NULL;
    }
    form->matrices = memory_grow(form->matrices, form->count, sizeof(Matrix));
    Matrix *matrix = &form->matrices[form->count];
    *matrix = matrix_create(entries->realm.graph, entry, entries->leaves, entries->rows,
                            entries->columns);
    matrix->first_row = first_row;
    outline->matrix_entries[form->count++] = entry;
    return matrix;
}

static bool build_matrix(Outline *outline, const MatrixSum *sum, MatrixTerm *term) {
    unsigned used = term->row_locals | 1U << sum->summed;
    int sizes[LIMIT_SUBSCRIPTS + 1] = {0};
    int places[MOST_SEPARATED_LOCALS] = {0};
    int count = 0;
    for (int local = 0; local <= sum->summed; local++) {
        places[local] = count;
        sizes[count] = sum->sizes[local];
        count += (int)(used >> local & 1U);
    }
    Entries entries = entries_start(outline, sizes, count);
    Node locals[MOST_SEPARATED_LOCALS] = {0};
    for (int local = 0; local <= sum->summed; local++) {
        locals[local] = entries.subscripts[places[local]];
    }
    Node entry = separation_build(sum->separation, term->nodes.coefficient, &entries.realm, locals);
    const Matrix *matrix = entry != NODE_NONE && entries_are_defined(&entries, entry)
                               ? add_matrix(outline, &entries, entry)
                               : NULL;
    if (!matrix) {
        return false;
    }
    Graph *graph = outline->model->graph;
    Node *keys = arena_allocate(&outline->report->arena, matrix->key_count, sizeof(Node));
    for (int key = 0; key < matrix->key_count; key++) {
        keys[key] = graph_parameter(graph, matrix->keys[key]);
    }
    term->keys = graph_list(graph, keys, matrix->key_count);
    term->first_row = matrix->first_row;
    term->vectors = arena_allocate(&outline->report->arena,
                                   (size_t)count_choices(sum, term->vector_locals), sizeof(Node));
    return true;
}

static bool plan_sum(const Frame *frame, int reduction, MatrixSum *sum) {
    Outline *outline = frame->realm->outline;
    SeparatedTerms terms = {0};
    if (!separation_find(frame, reduction, &sum->separation, &terms)) {
        return false;
    }
    sum->summed = frame->formula->expression->reductions[reduction].local;
    for (int local = 0; local <= sum->summed; local++) {
        sum->sizes[local] = size_of_local(frame->formula, reduction, local);
    }
    sum->term_count = terms.count;
    bool is_good = true;
    for (int place = 0; is_good && place < terms.count; place++) {
        is_good = plan_term(outline, sum, terms.terms[place], &sum->terms[place]);
    }
    for (int place = 0; is_good && place < terms.count; place++) {
        is_good = build_matrix(outline, sum, &sum->terms[place]);
    }
    return is_good;
}

static Node build_vector(Frame *frame, const MatrixSum *sum, const MatrixTerm *term) {
    int count = sum->sizes[sum->summed];
    Node *entries = memory_allocate(count, sizeof(Node));
    bool is_good = true;
    for (int column = 0; is_good && column < count; column++) {
        frame->host.locals[sum->summed] = graph_constant(frame->host.graph, column + 1);
        entries[column] =
            separation_build(sum->separation, term->nodes.inner, frame->realm, frame->host.locals);
        is_good = entries[column] != NODE_NONE;
    }
    Node vector = is_good ? graph_list(frame->host.graph, entries, count) : NODE_NONE;
    free(entries);
    return vector;
}

static Node build_sum(Frame *frame, MatrixSum *sum) {
    Graph *graph = frame->host.graph;
    Node total = NODE_ZERO;
    for (const MatrixTerm *term = sum->terms; term < sum->terms + sum->term_count; term++) {
        Node *vector = &term->vectors[choice_in_hand(sum, term->vector_locals, frame)];
        *vector = *vector ? *vector : 1 + build_vector(frame, sum, term);
        sum->is_usable = *vector != 0;
        Node outer = sum->is_usable ? separation_build(sum->separation, term->nodes.outer,
                                                       frame->realm, frame->host.locals)
                                    : NODE_NONE;
        if (outer == NODE_NONE) {
            return NODE_NONE;
        }
        Node row =
            graph_constant(graph, term->first_row + choice_in_hand(sum, term->row_locals, frame));
        Node product = graph_apply(graph, OPERATION_ROW, term->keys, *vector - 1, row);
        total = graph_add(graph, total, graph_multiply(graph, outer, product));
    }
    return total;
}

/* Whatever goes wrong here, the sum is then written out, which finds any mistake that is real. */
bool matrix_sums_reduce(Frame *frame, int reduction, Node *result) {
    Outline *outline = frame->realm->outline;
    Model *model = outline->model;
    const Reduction *own = &frame->formula->expression->reductions[reduction];
    if (own->function->binary != graph_add || model->variable_count <= MOST_WRITTEN_WITH_MATRIX ||
        frame->formula->referents[own->mention].symbol->size < SHORTEST_MATRIX_SUM) {
        return false;
    }
    ReductionMemo *memo = frame_memo(frame, reduction);
    if (!memo->matrix_sum) {
        model->arrays = model->arrays ? model->arrays : memory_allocate(1, sizeof(ArrayForm));
        memo->matrix_sum = arena_allocate(&outline->report->arena, 1, sizeof(MatrixSum));
        memo->matrix_sum->next = outline->matrix_sums;
        outline->matrix_sums = memo->matrix_sum;
        memo->matrix_sum->is_usable = plan_sum(frame, reduction, memo->matrix_sum);
    }
    *result = memo->matrix_sum->is_usable ? build_sum(frame, memo->matrix_sum) : NODE_NONE;
    if (*result == NODE_NONE && outline->report->error->status) {
        entries_forgive(outline);
    }
    return *result != NODE_NONE;
}

void matrix_sums_complete(Outline *outline) {
    Model *model = outline->model;
    bool is_large = model->has_indices && (model->variable_count > MOST_WRITTEN ||
                                           (model->variable_count > MOST_WRITTEN_WITH_MATRIX &&
                                            model->graph->count > MOST_WRITTEN_NODES));
    if (!is_large && !(model->arrays && model->arrays->count)) {
        array_form_destroy(model->arrays);
        model->arrays = NULL;
        return;
    }
    model->arrays = model->arrays ? model->arrays : memory_allocate(1, sizeof(ArrayForm));
    model->arrays->listed = memory_copy(outline->listed, outline->listed_size, sizeof(double));
    array_form_complete(model->arrays);
    model->graph->arrays = model->arrays;
}

void matrix_sums_release(Outline *outline) {
    for (MatrixSum *sum = outline->matrix_sums; sum; sum = sum->next) {
        separation_destroy(sum->separation);
    }
}
