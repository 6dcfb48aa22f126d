#include "store/writing/resume.h"

#include "attractor/points.h"
#include "base/memory.h"
#include "dynamics/result.h"
#include "store/dataset.h"
#include "store/reading/reader.h"
#include "store/writing/layout.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = 1 << 18
};

typedef struct {
    const char *path;
    const Sweep *sweep;
    char solver[LAYOUT_RETRY_SOLVER_SIZE]; /* the sweep's settings, as a retry records them */
    int retries;
    char *last_solver;       /* of the file's last retry */
    char *solver_difference; /* from the file's first run, or NULL */
    bool has_numbering;
    hid_t file;
    hid_t outcome;
} Resume;

static void describe_solver(const SolverSettings *solver, char *text) {
    char step[64] = "";
    char end_time[64] = "";
    if (solver->step > 0) {
        snprintf(step, sizeof step, ", step: %.15g", solver->step);
    }
    if (solver->end_time > 0) {
        snprintf(end_time, sizeof end_time, ", end_time: %.15g", solver->end_time);
    }
    snprintf(text, LAYOUT_RETRY_SOLVER_SIZE,
             "{tolerance: %.15g, max_steps: %" PRId64 ", patience: %.15g%s%s}", solver->tolerance,
             solver->max_steps, solver->patience, step, end_time);
}

static bool read_history(Resume *resume, Backlog *backlog, Error *error) {
    Reader *reader = reader_open(resume->path, error);
    if (!reader) {
        return false;
    }
    char *difference = sweep_difference(reader_sweep(reader), resume->sweep, false);
    bool same = !difference || error_set(error, STATUS_BAD_INPUT,
                                         "cannot resume %s, which holds a different sweep: %s",
                                         resume->path, difference);
    free(difference);
    resume->solver_difference = sweep_difference(reader_sweep(reader), resume->sweep, true);
    resume->retries = (int)reader_number_attribute(reader, LAYOUT_RETRIES, 0);
    resume->last_solver = reader_text_attribute(reader, LAYOUT_RETRY_SOLVER);
    resume->has_numbering = reader_has(reader, "attractor") || reader_has(reader, "attractors");
    for (int pass = 0; pass < PASS_COUNT; pass++) {
        backlog->pending_points[pass] = reader_pending_points(reader, (Pass)pass);
    }
    reader_close(reader);
    return same;
}

/* Ranks write on their own, which is safe only where every value already has its place. */
static bool is_laid_out(const Resume *resume) {
    bool ok = resume->last_solver != NULL;
    for (int entry = 0; ok && entry < stored_variable_count; entry++) {
        if (dataset_is_expected(resume->file, resume->sweep, &stored_variables[entry])) {
            hid_t dataset = dataset_open(resume->file, resume->sweep, &stored_variables[entry]);
            ok = H5Dget_offset(dataset) != HADDR_UNDEF;
            H5Dclose(dataset);
        }
    }
    return ok;
}

static bool open_file(Resume *resume, bool to_write, Error *error) {
    hid_t access = dataset_serial_access();
    resume->file = H5Fopen(resume->path, to_write ? H5F_ACC_RDWR : H5F_ACC_RDONLY, access);
    H5Pclose(access);
    resume->outcome = H5Dopen2(resume->file, stored_variables[0].name, H5P_DEFAULT);
    if (resume->outcome < 0) {
        return error_set(error, STATUS_FAILED, "cannot open %s again", resume->path);
    }
    return is_laid_out(resume) ||
           error_set(error, STATUS_BAD_INPUT,
                     "cannot resume %s: another program has compressed or rewritten it",
                     resume->path);
}

static bool scan_outcomes(const Resume *resume, bool reopen, Backlog *backlog) {
    uint64_t total = resume->sweep->instance_count;
    uint8_t *block = memory_allocate(BLOCK, 1);
    backlog->pending = backlog->reopened = 0;
    bool ok = true;
    for (uint64_t first = 0; ok && first < total; first += BLOCK) {
        uint64_t count = total - first < BLOCK ? total - first : BLOCK;
        uint64_t before = backlog->reopened;
        ok = dataset_read(resume->outcome, STORED_BYTE, first, count, block);
        for (uint64_t item = 0; ok && item < count; item++) {
            if (reopen && (block[item] == OUTCOME_UNDECIDED || block[item] == OUTCOME_FAILED)) {
                block[item] = OUTCOME_PENDING;
                backlog->reopened++;
            }
            backlog->pending += block[item] == OUTCOME_PENDING;
        }
        if (ok && backlog->reopened > before) {
            ok = dataset_write(resume->outcome, STORED_BYTE, first, count, block);
        }
    }
    free(block);
    return ok;
}

/* The record comes last, so that a retry killed while reopening starts again. */
static bool start_retry(const Resume *resume, Backlog *backlog) {
    int retries = resume->retries + 1;
    hid_t padded = H5Tcopy(H5T_C_S1);
    H5Tset_size(padded, sizeof resume->solver);
    bool ok = scan_outcomes(resume, true, backlog) &&
              dataset_set_attribute(resume->file, LAYOUT_RETRY_SOLVER, padded, resume->solver) &&
              dataset_set_attribute(resume->file, LAYOUT_RETRIES, H5T_NATIVE_INT, &retries) &&
              H5Fflush(resume->file, H5F_SCOPE_LOCAL) >= 0;
    H5Tclose(padded);
    return ok;
}

static bool refuse_solver(const Resume *resume, Error *error) {
    if (resume->retries > 0) {
        return error_set(error, STATUS_BAD_INPUT,
                         "cannot resume %s with solver: %s, since its last retry had solver: %s; "
                         "give those settings, or add --retry",
                         resume->path, resume->solver, resume->last_solver);
    }
    return error_set(error, STATUS_BAD_INPUT,
                     "cannot resume %s, which holds a different sweep: %s; add --retry to use new "
                     "solver settings on its undecided, failed and pending instances",
                     resume->path, resume->solver_difference);
}

static bool find_backlog(const Resume *resume, bool retry, Backlog *backlog, Error *error) {
    if (!scan_outcomes(resume, false, backlog)) {
        return error_set(error, STATUS_FAILED, "cannot read the outcomes in %s", resume->path);
    }
    bool as_first = !resume->solver_difference;
    bool as_last =
        resume->retries > 0 ? strcmp(resume->solver, resume->last_solver) == 0 : as_first;
    if (!retry) {
        return as_last || (as_first && backlog->pending == 0) || refuse_solver(resume, error);
    }
    bool is_under_way = as_last && backlog->pending > 0;
    return is_under_way || start_retry(resume, backlog) ||
           error_set(error, STATUS_FAILED, "cannot record the retry in %s", resume->path);
}

/* It comes before any instance is computed, so a kill leaves either those pending or this mark. */
static bool forget_numbering(const Resume *resume, Backlog *backlog, Error *error) {
    uint64_t points = points_of(resume->sweep).count;
    uint64_t *pending = &backlog->pending_points[PASS_ATTRACTORS];
    if (!resume->has_numbering || backlog->pending == 0 || *pending == points) {
        return true;
    }
    *pending = points;
    return passes_set_pending(resume->path, PASS_ATTRACTORS, points, error);
}

bool resume_file(const char *path, const Sweep *sweep, bool retry, Backlog *backlog, Error *error) {
    dataset_start_library();
    Resume resume = {
        .path = path, .sweep = sweep, .file = H5I_INVALID_HID, .outcome = H5I_INVALID_HID};
    describe_solver(&sweep->solver, resume.solver);
    bool ok = read_history(&resume, backlog, error) && open_file(&resume, retry, error) &&
              find_backlog(&resume, retry, backlog, error);
    H5Dclose(resume.outcome);
    H5Fclose(resume.file);
    ok = ok && forget_numbering(&resume, backlog, error);
    free(resume.last_solver);
    free(resume.solver_difference);
    return ok;
}
