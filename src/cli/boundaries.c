#include "base/amount.h"
#include "base/memory.h"
#include "base/text.h"
#include "boundary/edge/row.h"
#include "cli/options/command.h"
#include "cli/output/boundary_csv.h"
#include "cli/output/progress.h"
#include "cli/output/terminal.h"
#include "driver/boundaries/points.h"
#include "driver/boundaries/search.h"
#include "driver/clock.h"
#include "sweep/locate.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_HALVINGS = 30
};

typedef struct {
    const char *path;
    const char *output;   /* NULL for standard output */
    const char *branches; /* or NULL */
    bool is_quiet;
    long halvings;
    Reader *reader;
    Grid *grid;
    Engine *engine;
} Request;

static bool is_same_file(const char *path, const struct stat *other) {
    struct stat facts;
    return stat(path, &facts) == 0 && facts.st_dev == other->st_dev &&
           facts.st_ino == other->st_ino;
}

/* Long work should not end in a file that cannot be written. */
static bool check_target(const char *option, const char *path, Error *error) {
    if (!path[0]) {
        return error_set(error, STATUS_BAD_INPUT, "%s needs the name of a file", option);
    }
    if (reader_recognises(path)) {
        return error_set(error, STATUS_BAD_INPUT,
                         "%s: CSV never takes the place of a result; give %s a name such as "
                         "table.csv",
                         path, option);
    }
    const char *slash = strrchr(path, '/');
    char *folder = slash ? text_format("%.*s", (int)(slash - path + 1), path) : text_format(".");
    bool ok = access(access(path, F_OK) == 0 ? path : folder, W_OK) == 0 ||
              error_set(error, STATUS_FAILED, "%s: cannot write it: %s", path, strerror(errno));
    free(folder);
    return ok;
}

static bool check_targets(const Request *request, Error *error) {
    struct stat facts;
    if (!request->output && fstat(STDOUT_FILENO, &facts) == 0 &&
        is_same_file(request->path, &facts)) {
        return error_set(error, STATUS_BAD_INPUT,
                         "%s: standard output leads into the result itself", request->path);
    }
    if (request->branches &&
        strcmp(request->branches, request->output ? request->output : "-") == 0) {
        return error_set(error, STATUS_BAD_INPUT,
                         "--branches needs a file of its own, since the boundaries go to %s",
                         request->output ? request->output : "standard output");
    }
    return (!request->output || check_target("-o", request->output, error)) &&
           (!request->branches || check_target("--branches", request->branches, error));
}

static bool check_grid(const Request *request, bool is_sliced, Error *error) {
    const Grid *grid = request->grid;
    if (grid->axis_count == 0) {
        return error_set(error, STATUS_BAD_INPUT,
                         is_sliced ? "%s: a boundary lies between the points of a parameter axis, "
                                     "and --at leaves no such axis free"
                                   : "%s: it has no parameter axis, so it has no boundaries; sweep "
                                     "a parameter, as in `r: {from: 0, to: 1, points: 50}`",
                         request->path);
    }
    if (request->branches && grid->axis_count > 1) {
        const GridAxis *second = &grid->axes[1];
        return error_set(error, STATUS_BAD_INPUT,
                         "--branches follows one parameter, and %s has %d free; fix the others, as "
                         "with --at %s=%g",
                         request->path, grid->axis_count, grid->sweep->axes[second->axis].name,
                         second->values[second->count / 2]);
    }
    return !request->branches || grid->draws == 1 ||
           error_set(error, STATUS_BAD_INPUT,
                     "--branches follows one parameter, and the draws of %s change others; choose "
                     "a draw, as with --at sample=0",
                     request->path);
}

static bool open_grid(const Arguments *arguments, Request *request, Error *error) {
    const Sweep *sweep = reader_sweep(request->reader);
    int at_count = 0;
    const char *const *at = arguments_all(arguments, "at", &at_count);
    uint64_t *slice = memory_allocate((size_t)sweep->axis_count + 1, sizeof *slice);
    bool ok = locate_slice(sweep, at, at_count, slice, error);
    request->grid = ok ? grid_create(sweep, slice) : NULL;
    free(slice);
    return ok && check_grid(request, at_count > 0, error);
}

/* All that comes before MPI. */
static bool prepare(const Arguments *arguments, Request *request, Error *error) {
    if (!arguments_whole(arguments, "halvings", 1, MOST_HALVINGS, &request->halvings, error) ||
        (terminal_is_first_rank() && !check_targets(request, error))) {
        return false;
    }
    request->reader = reader_open(request->path, error);
    if (!request->reader || !open_grid(arguments, request, error) ||
        !points_check_file(request->reader, request->path, error)) {
        return false;
    }
    request->engine = engine_create(request->grid->sweep, false, error);
    if (request->engine && engine_warning(request->engine)) {
        terminal_warn("%s", engine_warning(request->engine));
    }
    return request->engine != NULL;
}

typedef void (*TableWriter)(FILE *stream, const Grid *grid, const Records *rows);

static bool write_table(const char *path, TableWriter write, const Grid *grid, const Records *rows,
                        Error *error) {
    if (!path || strcmp(path, "-") == 0) {
        write(stdout, grid, rows);
        return fflush(stdout) == 0 ||
               error_set(error, STATUS_FAILED, "cannot write to standard output: %s",
                         strerror(errno));
    }
    FILE *stream = fopen(path, "w");
    if (!stream) {
        return error_set(error, STATUS_FAILED, "%s: cannot write it: %s", path, strerror(errno));
    }
    write(stream, grid, rows);
    bool was_written = !ferror(stream);
    if (fclose(stream) == 0 && was_written) {
        return true;
    }
    error_set(error, STATUS_FAILED, "%s: cannot write it: %s", path, strerror(errno));
    /* Part of a table would pass for the whole. */
    struct stat facts;
    if (lstat(path, &facts) == 0 && S_ISREG(facts.st_mode)) {
        unlink(path);
    }
    return false;
}

static void summarise(const Request *request, const Records *rows, double seconds) {
    uint64_t counts[KIND_COUNT] = {0};
    uint64_t curves = 0;
    for (size_t k = 0; k < rows->count; k++) {
        const Row *row = records_at(rows, k);
        counts[row->kind]++;
        curves = row->curve;
    }
    Text text = {0};
    text_append(&text, "%s: %s place%s", request->path, amount_count(rows->count).text,
                amount_plural(rows->count));
    if (rows->count > 0 && request->grid->axis_count > 1) {
        text_append(&text, " on %s %s%s", amount_count(curves).text,
                    request->grid->axis_count > 2 ? "surface" : "curve", amount_plural(curves));
    }
    text_append(&text, " in %s", amount_duration(seconds).text);
    const char *separator = ": ";
    for (int turn = 1; turn <= KIND_COUNT; turn++) {
        Kind kind = (Kind)(turn % KIND_COUNT);
        if (counts[kind] > 0) {
            text_append(&text, "%s%s %s", separator, amount_count(counts[kind]).text,
                        kind_name(kind));
            separator = ", ";
        }
    }
    terminal_print(stderr, "%s\n",
                   rows->count ? text.bytes : "the long run does not change anywhere on this grid");
    free(text.bytes);
}

static bool deliver(const Request *request, const Boundaries *found, double seconds, Error *error) {
    if (found->unanswered > 0) {
        terminal_warn("%s point%s undecided or failed, and stepped over; `ecosweep summary %s` "
                      "says why",
                      amount_count(found->unanswered).text,
                      found->unanswered == 1 ? " is" : "s are", request->path);
    }
    bool ok =
        write_table(request->output, boundary_csv_write_rows, request->grid, &found->rows, error) &&
        (!request->branches || write_table(request->branches, boundary_csv_write_branches,
                                           request->grid, &found->branches, error));
    if (ok && !request->is_quiet) {
        summarise(request, &found->rows, seconds);
    }
    return ok;
}

typedef struct {
    ProgressView view;
    double start;
} Display;

static void show(void *context, const char *activity, uint64_t done, uint64_t total) {
    Display *display = context;
    progress_show_count(&display->view, clock_now() - display->start, activity, done, total);
}

static bool search(const Team *team, const Request *request, Error *error) {
    Display display = {{.is_quiet = request->is_quiet}, clock_now()};
    BoundaryJob job = {
        .path = request->path,
        .reader = request->reader,
        .grid = request->grid,
        .engine = request->engine,
        .halvings = (int)request->halvings,
        .wants_branches = request->branches != NULL,
        .show = team->rank == 0 ? show : NULL,
        .context = &display,
    };
    Boundaries found = {0};
    bool ok = search_boundaries(team, &job, &found, error);
    progress_clear(&display.view);
    ok = ok &&
         team_agree(team,
                    team->rank > 0 || deliver(request, &found, clock_now() - display.start, error),
                    error);
    free(found.rows.bytes);
    free(found.branches.bytes);
    return ok;
}

static void release(Request *request) {
    engine_destroy(request->engine);
    grid_destroy(request->grid);
    reader_close(request->reader);
}

/* Ranks that could not prepare come too, or the others would wait for them. */
static bool run_boundaries(const Arguments *arguments, Error *error) {
    const char *output = arguments_text(arguments, "output");
    Request request = {
        .path = arguments_operand(arguments),
        .output = output && strcmp(output, "-") != 0 ? output : NULL,
        .branches = arguments_text(arguments, "branches"),
        .is_quiet = arguments_has(arguments, "quiet"),
    };
    bool ok = prepare(arguments, &request, error);
    if (!ok && !team_has_launcher()) {
        release(&request);
        return false;
    }
    Team team = {0};
    ok = team_start(&team, error) && ok;
    ok = team_agree(&team, ok, error) && ok && search(&team, &request, error);
    release(&request);
    if (!ok) {
        terminal_report(error);
        error->message[0] = '\0';
    }
    team_finish(&team, ok ? STATUS_DONE : error->status);
    return ok;
}

const Command command_boundaries = {
    .name = "boundaries",
    .operand = "FILE.h5",
    .summary = "Locate and name every boundary of a map, as CSV",
    .details = "One row for each place where the long run changes between neighbouring points of\n"
               "the parameter axes, with its kind: invasion, branch, hopf, fold, doubling, torus,\n"
               "cycle_fold, global, switch, basin or other. The rows of one curve come in order.\n"
               "The same line works alone, under mpirun and under srun.\n"
               "\n"
               "Examples:\n"
               "  ecosweep boundaries map.h5 -o boundaries.csv\n"
               "  ecosweep boundaries map.h5 --at K=10 --branches branches.csv\n"
               "  mpirun -n 4 ecosweep boundaries map.h5 -o boundaries.csv --halvings 8",
    .options = {{"output", 'o', "FILE.csv", "where to write (default: standard output)"},
                {"at", 0, "NAME=VALUE,...", "only the slice nearest to these values"},
                {"branches", 0, "FILE.csv",
                 "along one axis: also write the stable and unstable branches"},
                {"halvings", 0, "N",
                 "halve a cell this often at edges of chaos (default: 0 to 12)"},
                {"quiet", 'q', NULL, "print no progress and no summary"}},
    .uses_all_ranks = true,
    .run = run_boundaries,
};
