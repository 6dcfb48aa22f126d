#include "base/amount.h"
#include "base/text.h"
#include "cli/options/command.h"
#include "cli/output/progress.h"
#include "cli/output/terminal.h"
#include "cli/paths.h"
#include "cli/summary/summary.h"
#include "driver/run/driver.h"
#include "driver/stop.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Past this many instances, a summary would keep a whole cluster job waiting for one reader. */
static const uint64_t most_summarised = 1000000000;

/* Seconds from 90, 90s, 1.5m, 2h, 1d or 1:30:00; NaN from anything else. */
static double parse_duration(const char *text) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
    char *rest = NULL;
    double value = strtod(text, &rest);
    for (int field = 1; field < 3 && rest[0] == ':' && rest[1] >= '0' && rest[1] <= '9'; field++) {
        value = 60 * value + (double)strtol(rest + 1, &rest, 10);
    }
    int unit_count = strchr(text, ':') ? 1 : (int)(sizeof units / sizeof units[0]);
    for (int unit = 0; unit < unit_count; unit++) {
        if (strcmp(rest, units[unit].name) == 0) {
            return value * units[unit].seconds;
        }
    }
    return NAN;
}

static bool read_max_time(const Arguments *arguments, double *seconds, Error *error) {
    const char *text = arguments_text(arguments, "max-time");
    *seconds = text ? parse_duration(text) : INFINITY;
    return *seconds > 0 ||
           error_set(error, STATUS_BAD_INPUT,
                     "--max-time needs a positive time, such as 90 (seconds), 30m, 12h or 1:30:00, "
                     "not '%s'",
                     text);
}

static bool read_existing(const Arguments *arguments, Existing *existing, Error *error) {
    bool resume = arguments_has(arguments, "resume");
    bool overwrite = arguments_has(arguments, "overwrite");
    bool retry = arguments_has(arguments, "retry");
    if (resume && overwrite) {
        return error_set(error, STATUS_BAD_INPUT, "give --resume or --overwrite, not both");
    }
    if (retry && !resume) {
        return error_set(error, STATUS_BAD_INPUT, "--retry goes with --resume");
    }
    if (resume) {
        *existing = retry ? EXISTING_RETRY : EXISTING_RESUME;
    } else {
        *existing = overwrite ? EXISTING_OVERWRITE : EXISTING_REFUSE;
    }
    return true;
}

static bool check_path(const char *path, const char *source, Error *error) {
    if (!path[0]) {
        return error_set(error, STATUS_BAD_INPUT, "-o needs the name of a file");
    }
    struct stat output;
    struct stat input;
    bool is_source = stat(path, &output) == 0 && stat(source, &input) == 0 &&
                     output.st_dev == input.st_dev && output.st_ino == input.st_ino;
    return !is_source ||
           error_set(error, STATUS_BAD_INPUT,
                     "%s is the sweep file itself; name another file for the result with -o", path);
}

/* All that comes before MPI. The caller frees what `sweep` and `job` hold, even on false. */
static bool prepare(const Arguments *arguments, Sweep **sweep, Job *job, Error *error) {
    double max_time = 0;
    if (!read_max_time(arguments, &max_time, error) ||
        !read_existing(arguments, &job->existing, error)) {
        return false;
    }
    stop_watch(max_time);
    job->sweep = *sweep = arguments_sweep(arguments, error);
    if (!*sweep || !check_path(job->path, arguments_operand(arguments), error)) {
        return false;
    }
    job->engine = engine_create(*sweep, false, error);
    if (job->engine && engine_warning(job->engine)) {
        terminal_warn("%s", engine_warning(job->engine));
    }
    return job->engine != NULL;
}

static void warn_of_crowding(const Team *team) {
    if (team->crowded_cores) {
        terminal_warn(
            "a rank's threads are pinned onto %d core%s and will take turns; start it "
            "with mpirun --bind-to none or srun --cpus-per-task, or lower OMP_NUM_THREADS",
            team->crowded_cores, amount_plural(team->crowded_cores));
    }
}

static bool compute(const Team *team, Job job, bool is_quiet, Error *error) {
    warn_of_crowding(team);
    ProgressView view = {.team = team, .job = &job, .is_quiet = is_quiet};
    job.show = progress_show;
    job.report_loss = progress_report_loss;
    job.context = &view;
    Progress progress;
    bool ok = driver_run(team, &job, &progress, error);
    progress_end(&view, &progress);
    return ok;
}

static bool summarise(const Job *job, Error *error) {
    if (job->sweep->instance_count > most_summarised) {
        terminal_print(stderr, "%s is whole; `ecosweep summary` needs only one core to read it\n",
                       job->path);
        return true;
    }
    stop_allow_interrupt();
    terminal_print(stderr, "\n");
    return summary_print(job->path, false, error);
}

/* Ranks that could not prepare come too, or the others would wait for them. All printing is done
 * before any rank exits, since a launcher may then kill the rest. */
static bool run_together(const Job *job, bool is_prepared, bool is_quiet, Error *error) {
    Team team = {0};
    bool ok = team_start(&team, error) && is_prepared;
    ok = team_agree(&team, ok, error) && ok && compute(&team, *job, is_quiet, error) &&
         team_agree(&team, team.rank > 0 || is_quiet || summarise(job, error), error);
    if (!ok) {
        terminal_report(error);
        error->message[0] = '\0';
    }
    team_finish(&team, ok ? STATUS_DONE : error->status);
    return ok;
}

static bool run(const Arguments *arguments, Error *error) {
    const char *given = arguments_text(arguments, "output");
    char *path =
        given ? text_format("%s", given) : paths_default_result(arguments_operand(arguments));
    Sweep *sweep = NULL;
    Job job = {.path = path};
    bool ok = prepare(arguments, &sweep, &job, error);
    if (ok || team_has_launcher()) {
        ok = run_together(&job, ok, arguments_has(arguments, "quiet"), error);
    }
    engine_destroy(job.engine);
    sweep_destroy(sweep);
    free(path);
    return ok;
}

const Command command_run = {
    .name = "run",
    .operand = "SWEEP",
    .summary = "Compute the long-run outcome of every instance of a sweep",
    .details = "SWEEP is a sweep file, an SBML or XPP file, or the name of a built-in model.\n"
               "The same line works alone, under mpirun and under srun. Threads follow\n"
               "OMP_NUM_THREADS, or else the cores that each rank has. Ctrl-C, TERM and USR1\n"
               "store what is finished and exit with 75.\n"
               "\n"
               "Examples:\n"
               "  ecosweep run map.yaml\n"
               "  ecosweep run rosenzweig-macarthur --set 'K={from: 0.2, to: 6, points: 200}'\n"
               "  mpirun -n 4 ecosweep run map.yaml -o map.h5 --resume --max-time 2h\n"
               "  ecosweep run map.yaml --resume --retry --set solver.max_steps=2e7",
    .options =
        {
            {"output", 'o', "FILE.h5", "the result file (default: the sweep's base name plus .h5)"},
            {"set", 0, "KEY=VALUE", "override one entry of the sweep; may be repeated"},
            {"resume", 0, NULL, "compute what the file still lacks; with no file, start afresh"},
            {"retry", 0, NULL, "with --resume: compute undecided and failed instances again"},
            {"overwrite", 0, NULL, "replace the file if it exists"},
            {"max-time", 0, "TIME",
             "stop, resumably, after this long: 90 (s), 30m, 12h or 1:30:00"},
            {"quiet", 'q', NULL, "print no progress and no summary"},
        },
    .uses_all_ranks = true,
    .run = run,
};
