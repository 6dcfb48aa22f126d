#include "driver/passes/numbering.h"

#include "attractor/batches.h"
#include "attractor/catalogue.h"
#include "base/memory.h"
#include "driver/bounds.h"
#include "store/writing/evidence.h"

#include <stdlib.h>

/* These depend on no layout, so neither does a catalogue that fills up. */
enum {
    RUN_BYTES = 1 << 21,
    LONGEST_RUN = 1 << 14,
    RUNS_IN_SECTION = 8,
};

typedef struct {
    Lockstep *lockstep;
    const Sweep *sweep;
    Batches batches;
    uint64_t section_count; /* of each batch */
    MPI_Comm crew;
    uint64_t crew_size;
    uint64_t crew_count;
    uint64_t own_crew; /* crew_count for the ranks that are left over */
    uint64_t member;
    Evidence *evidence;
    Signature *signature;
    uint32_t *point_of; /* each instance of a run, counted within the batch */
    uint16_t *numbers;
    /* The batch in hand, which has no points if the crew is idle. */
    uint64_t batch;
    BatchRun first_run;
    Catalogue *catalogues;
    Catalogue *found; /* in this rank's latest section */
} Numbering;

/* Does one run of the batch in hand. */
typedef bool (*Visit)(Numbering *numbering, BatchRun run, Error *error);

static void form_crews(Numbering *numbering) {
    const Team *team = numbering->lockstep->team;
    uint64_t rank = (uint64_t)team->rank;
    uint64_t enough = (uint64_t)team->ranks / numbering->batches.coarse.count;
    numbering->crew_size = bounds_clamp(enough, 1, numbering->section_count);
    numbering->crew_count = (uint64_t)team->ranks / numbering->crew_size;
    numbering->own_crew = rank / numbering->crew_size;
    numbering->member = rank % numbering->crew_size;
    MPI_Comm_split(team->communicator, (int)numbering->own_crew, team->rank, &numbering->crew);
}

static Numbering numbering_create(Lockstep *lockstep) {
    const Sweep *sweep = lockstep->job->sweep;
    size_t signature_bytes = signature_size(sweep->model->variable_count);
    Numbering numbering = {
        .lockstep = lockstep,
        .sweep = sweep,
        .batches = batches_plan(&lockstep->points,
                                bounds_clamp(RUN_BYTES / signature_bytes, 1, LONGEST_RUN)),
        .signature = memory_allocate(1, signature_bytes),
    };
    numbering.section_count =
        (numbering.batches.coarse.start_count + RUNS_IN_SECTION - 1) / RUNS_IN_SECTION;
    BatchRun longest = batches_run(&numbering.batches, 0, 0);
    numbering.evidence = evidence_create(sweep, longest.count);
    numbering.numbers = memory_allocate(longest.count, sizeof *numbering.numbers);
    numbering.point_of = memory_allocate(longest.count, sizeof *numbering.point_of);
    for (uint64_t item = 0; item < longest.count; item++) {
        numbering.point_of[item] = (uint32_t)points_find(&lockstep->points, item);
    }
    numbering.catalogues = memory_allocate(longest.point_count, sizeof(Catalogue));
    numbering.found = memory_allocate(longest.point_count, sizeof(Catalogue));
    form_crews(&numbering);
    return numbering;
}

static void numbering_release(Numbering *numbering) {
    MPI_Comm_free(&numbering->crew);
    evidence_destroy(numbering->evidence);
    free(numbering->signature);
    free(numbering->numbers);
    free(numbering->point_of);
    free(numbering->catalogues);
    free(numbering->found);
}

static bool read_signature(Numbering *numbering, size_t item) {
    Result result = evidence_result(numbering->evidence, item);
    return signature_read(numbering->signature, &result, numbering->sweep);
}

static bool catalogue_run(Numbering *numbering, BatchRun run, Error *error) {
    for (size_t item = 0; item < run.count; item++) {
        if (read_signature(numbering, item)) {
            catalogue_add(&numbering->found[numbering->point_of[item]], numbering->signature);
        }
    }
    (void)error;
    return true;
}

static bool number_run(Numbering *numbering, BatchRun run, Error *error) {
    for (size_t item = 0; item < run.count; item++) {
        const Catalogue *catalogue = &numbering->catalogues[numbering->point_of[item]];
        numbering->numbers[item] = read_signature(numbering, item)
                                       ? (uint16_t)catalogue_number(catalogue, numbering->signature)
                                       : 0;
    }
    return writer_write_variable(numbering->lockstep->writer, stored_variable_named("attractor"),
                                 run.first, run.count, numbering->numbers, error);
}

static bool visit_section(Numbering *numbering, uint64_t section, Visit visit, Error *error) {
    uint64_t end =
        bounds_least((section + 1) * RUNS_IN_SECTION, numbering->batches.coarse.start_count);
    bool ok = true;
    for (uint64_t place = section * RUNS_IN_SECTION;
         ok && numbering->first_run.point_count > 0 && place < end; place++) {
        BatchRun run = batches_run(&numbering->batches, numbering->batch, place);
        ok = evidence_read(numbering->evidence, numbering->lockstep->writer, run.first, run.count,
                           error) &&
             visit(numbering, run, error);
    }
    return ok;
}

/* Sends what `member` has found at a point to all of its crew, which add it to their catalogues. */
static void share_found(Numbering *numbering, uint64_t point, int count, int member) {
    int size = (int)signature_size(numbering->sweep->model->variable_count);
    for (int entry = 0; entry < count; entry++) {
        Signature *signature = (uint64_t)member == numbering->member
                                   ? numbering->found[point].entries[entry]
                                   : numbering->signature;
        if (numbering->crew_size > 1) {
            MPI_Bcast(signature, size, MPI_BYTE, member, numbering->crew);
        }
        catalogue_add(&numbering->catalogues[point], signature);
    }
}

static void merge_sections(Numbering *numbering) {
    uint64_t points = numbering->first_run.point_count;
    for (int member = 0; points > 0 && (uint64_t)member < numbering->crew_size; member++) {
        for (uint64_t point = 0; point < points; point++) {
            numbering->numbers[point] = (uint16_t)numbering->found[point].count;
        }
        MPI_Bcast(numbering->numbers, (int)points, MPI_UINT16_T, member, numbering->crew);
        for (uint64_t point = 0; point < points; point++) {
            share_found(numbering, point, numbering->numbers[point], member);
        }
    }
    for (uint64_t point = 0; point < points; point++) {
        catalogue_release(&numbering->found[point]);
    }
}

/* One reading of every crew's batch, during which the count of points shown goes from `from` to
 * `to`. It ends early on a stop. */
static bool visit_batches(Numbering *numbering, Visit visit, double from, double to, Error *error) {
    Lockstep *lockstep = numbering->lockstep;
    bool ok = true;
    for (uint64_t section = 0; ok && !lockstep->is_stopped && section < numbering->section_count;
         section += numbering->crew_size) {
        double done = from + (to - from) * (double)section / (double)numbering->section_count;
        ok = visit_section(numbering, section + numbering->member, visit, error);
        ok = lockstep_end_step(lockstep, ok, done, error);
        if (visit == catalogue_run) {
            merge_sections(numbering);
        }
    }
    return ok;
}

static bool write_counts(Numbering *numbering, Error *error) {
    BatchRun run = numbering->first_run;
    for (uint64_t point = 0; point < run.point_count; point++) {
        catalogue_finish(&numbering->catalogues[point]);
        numbering->numbers[point] = (uint16_t)numbering->catalogues[point].count;
    }
    return numbering->member > 0 || run.point_count == 0 ||
           writer_write_variable(numbering->lockstep->writer, stored_variable_named("attractors"),
                                 run.first_point, run.point_count, numbering->numbers, error);
}

/* Each crew takes one batch. */
static bool number_batches(Numbering *numbering, Error *error) {
    Lockstep *lockstep = numbering->lockstep;
    const Batches *batches = &numbering->batches;
    uint64_t first = batches_find(batches, lockstep->done);
    uint64_t end = bounds_least(first + numbering->crew_count, batches->coarse.count);
    BatchRun last = batches_run(batches, end - 1, 0);
    uint64_t done = last.first_point + last.point_count;
    double halfway = (double)(lockstep->done + done) / 2;
    numbering->batch = first + numbering->own_crew;
    numbering->first_run =
        numbering->batch < end ? batches_run(batches, numbering->batch, 0) : (BatchRun){0};
    bool ok = visit_batches(numbering, catalogue_run, (double)lockstep->done, halfway, error) &&
              (lockstep->is_stopped ||
               (team_agree(lockstep->team, write_counts(numbering, error), error) &&
                visit_batches(numbering, number_run, halfway, (double)done, error)));
    lockstep->done = lockstep->is_stopped ? lockstep->done : done;
    for (uint64_t point = 0; point < numbering->first_run.point_count; point++) {
        catalogue_release(&numbering->catalogues[point]);
    }
    return ok;
}

bool numbering_advance(Lockstep *lockstep, Error *error) {
    Numbering numbering = numbering_create(lockstep);
    bool ok = true;
    while (ok && lockstep_goes_on(lockstep)) {
        ok = number_batches(&numbering, error);
    }
    numbering_release(&numbering);
    return ok;
}
