#include "attractor/batches.h"

Batches batches_plan(const Points *points, uint64_t longest_run) {
    Batches batches = {.coarse = *points, .inner_count = 1, .inner_points = 1};
    Points *coarse = &batches.coarse;
    if (coarse->rank == 0) {
        coarse->shape[coarse->rank++] = 1;
    }
    int cut = coarse->rank - 1;
    for (; cut > 0 && coarse->shape[cut] <= longest_run / batches.inner_count; cut--) {
        batches.inner_count *= coarse->shape[cut];
        batches.inner_points *= coarse->is_start[cut] ? 1 : coarse->shape[cut];
    }
    batches.cut_length = coarse->shape[cut];
    batches.piece_length = longest_run / batches.inner_count;
    coarse->rank = cut + 1;
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the loop keeps inner_count within a run. */
    coarse->shape[cut] = (batches.cut_length + batches.piece_length - 1) / batches.piece_length;
    coarse->count = coarse->start_count = 1;
    for (int dimension = 0; dimension <= cut; dimension++) {
        *(coarse->is_start[dimension] ? &coarse->start_count : &coarse->count) *=
            coarse->shape[dimension];
    }
    return batches;
}

BatchRun batches_run(const Batches *batches, uint64_t batch, uint64_t run) {
    const Points *coarse = &batches->coarse;
    uint64_t pieces = coarse->shape[coarse->rank - 1];
    uint64_t place = points_instance(coarse, batch, run);
    uint64_t along = place % pieces * batches->piece_length;
    uint64_t length = batches->cut_length - along;
    length = length < batches->piece_length ? length : batches->piece_length;
    bool cuts_starts = coarse->is_start[coarse->rank - 1];
    uint64_t outer_point = cuts_starts ? batch : batch / pieces * batches->cut_length + along;
    return (BatchRun){
        .first = (place / pieces * batches->cut_length + along) * batches->inner_count,
        .count = length * batches->inner_count,
        .first_point = outer_point * batches->inner_points,
        .point_count = (cuts_starts ? 1 : length) * batches->inner_points,
    };
}

uint64_t batches_find(const Batches *batches, uint64_t point) {
    const Points *coarse = &batches->coarse;
    uint64_t outer_point = point / batches->inner_points;
    if (coarse->is_start[coarse->rank - 1]) {
        return outer_point;
    }
    return outer_point / batches->cut_length * coarse->shape[coarse->rank - 1] +
           outer_point % batches->cut_length / batches->piece_length;
}
