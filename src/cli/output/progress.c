#include "cli/output/progress.h"

#include "attractor/points.h"
#include "base/amount.h"
#include "base/text.h"
#include "cli/output/launcher.h"
#include "cli/output/terminal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* All in seconds. Lines in a log come further apart as the run gets longer. */
static const double bar_interval = 0.1;
static const double program_line_interval = 0.25;
static const double shortest_line_interval = 2;
static const double longest_line_interval = 300;
static const double rate_memory = 5;

enum {
    WIDEST_BAR = 30,
    NARROWEST_BAR = 5,
    FIGURES_WIDTH = 60,
};

static void announce(const ProgressView *view, const Progress *progress) {
    const Backlog *backlog = &progress->backlog;
    const char *path = view->job->path;
    if (backlog->pending == 0) {
        bool has_pass = backlog->pending_points[PASS_ATTRACTORS] > 0 ||
                        backlog->pending_points[PASS_EQUILIBRIA] > 0;
        terminal_print(stderr,
                       has_pass ? "%s has every instance; going on with its points\n"
                                : "%s is complete: nothing to compute\n",
                       path);
        return;
    }
    Text text = {0};
    text_append(&text, "%s", amount_count(backlog->pending).text);
    if (backlog->pending < progress->total) {
        text_append(&text, " of %s", amount_count(progress->total).text);
    }
    text_append(&text, " instance%s", amount_plural(progress->total));
    if (backlog->reopened) {
        text_append(&text, " (%s to retry)", amount_count(backlog->reopened).text);
    }
    const Team *team = view->team;
    terminal_print(stderr, "%s: %s on %d rank%s × %d thread%s (%s)\n", path, text.bytes,
                   team->ranks, amount_plural((uint64_t)team->ranks), team->threads,
                   amount_plural((uint64_t)team->threads), engine_vector_level(view->job->engine));
    free(text.bytes);
}

static Amount describe_rate(double rate) {
    Amount amount = amount_count((uint64_t)llround(rate));
    if (rate < 10) {
        snprintf(amount.text, sizeof amount.text, "%.2g", rate);
    }
    return amount;
}

static void update_rate(ProgressView *view, const Progress *progress) {
    double elapsed = progress->seconds - view->shown_at;
    double lately = (double)(progress->finished - view->shown_finished) / elapsed;
    double memory = fmin(progress->seconds, fmax(rate_memory, progress->seconds / 4));
    view->rate += (lately - view->rate) * fmin(1, elapsed / memory);
    view->shown_at = progress->seconds;
    view->shown_finished = progress->finished;
}

/* Keeps within the line, since a bar that wraps cannot be redrawn. The figures are ASCII. */
static void draw_bar(double share, const char *figures) {
    int columns = terminal_columns(stderr) - 1;
    int width = (int)fmin(WIDEST_BAR, columns - FIGURES_WIDTH - 1);
    Text line = {0};
    text_append(&line, "\r");
    if (width >= NARROWEST_BAR) {
        for (int cell = 0; cell < width; cell++) {
            text_append(&line, "%s", cell < (int)(share * width) ? "█" : "░");
        }
        text_append(&line, " ");
        columns -= width + 1;
    }
    fprintf(stderr, "%s%-*.*s", line.bytes, columns, columns, figures);
    free(line.bytes);
}

/* Frees the text. */
static void show_line(ProgressView *view, double share, Text figures) {
    if (view->is_on_terminal) {
        draw_bar(share, figures.bytes);
        view->has_bar = true;
    } else {
        terminal_print(stderr, "%s\n", figures.bytes);
    }
    free(figures.bytes);
}

static void show_pass(ProgressView *view, const Progress *progress) {
    Text figures = {0};
    text_append(&figures, "%3d%%  %s", (int)(100 * progress->share_of_pass),
                pass_facts[progress->pass].activity);
    double before = 1 - (double)progress->backlog.pending_points[progress->pass] /
                            (double)points_of(view->job->sweep).count;
    double rate = (progress->share_of_pass - before) / progress->pass_seconds;
    if (rate > 0) {
        text_append(&figures, "  %s left",
                    amount_duration(fmax(1, (1 - progress->share_of_pass) / rate)).text);
    }
    show_line(view, progress->share_of_pass, figures);
    view->shown_at = progress->pass_seconds;
}

static void show_figures(ProgressView *view, const Progress *progress) {
    uint64_t left = progress->backlog.pending - progress->finished;
    double share = (double)(progress->total - left) / (double)progress->total;
    Text figures = {0};
    text_append(&figures, "%3d%%  %s of %s  %s/s", (int)(100 * share),
                amount_count(progress->total - left).text, amount_count(progress->total).text,
                describe_rate(view->rate).text);
    if (view->rate > 0) {
        text_append(&figures, "  %s left",
                    amount_duration(fmax(1, (double)left / view->rate)).text);
    }
    show_line(view, share, figures);
}

static void choose_style(ProgressView *view) {
    view->has_begun = true;
    const char *style = getenv("ECOSWEEP_PROGRESS");
    view->is_for_program = style && strcmp(style, "lines") == 0;
    view->is_on_terminal = !view->is_for_program && launcher_reaches_terminal(STDERR_FILENO) &&
                           !launcher_waits_for_lines();
}

static void begin(ProgressView *view, const Progress *progress) {
    choose_style(view);
    if (progress->is_unguarded) {
        terminal_warn("the file system of %s has no locks, so nothing keeps a second run out of it",
                      view->job->path);
    }
    if (!view->is_quiet) {
        announce(view, progress);
    }
}

static double interval(const ProgressView *view) {
    if (view->is_on_terminal || view->is_for_program) {
        return view->is_on_terminal ? bar_interval : program_line_interval;
    }
    return fmin(longest_line_interval, fmax(shortest_line_interval, view->shown_at / 2));
}

void progress_show(void *context, const Progress *progress) {
    ProgressView *view = context;
    if (!view->has_begun) {
        begin(view, progress);
    }
    int stage = progress->is_in_pass ? 1 + (int)progress->pass : 0;
    view->shown_at = stage == view->stage ? view->shown_at : 0;
    view->stage = stage;
    double seconds = progress->is_in_pass ? progress->pass_seconds : progress->seconds;
    if (view->is_quiet || seconds - view->shown_at < interval(view)) {
        return;
    }
    if (progress->is_in_pass) {
        show_pass(view, progress);
    } else {
        update_rate(view, progress);
        show_figures(view, progress);
    }
}

void progress_show_count(ProgressView *view, double seconds, const char *activity, uint64_t done,
                         uint64_t total) {
    if (!view->has_begun) {
        choose_style(view);
    }
    if (view->is_quiet || seconds - view->shown_at < interval(view)) {
        return;
    }
    double share = (double)done / (double)total;
    Text figures = {0};
    text_append(&figures, "%3d%%  %s of %s %s", (int)(100 * share), amount_count(done).text,
                amount_count(total).text, activity);
    show_line(view, share, figures);
    view->shown_at = seconds;
}

void progress_clear(const ProgressView *view) {
    if (view->has_bar) {
        fprintf(stderr, "\r%*s\r", terminal_columns(stderr) - 1, "");
    }
}

void progress_report_loss(void *context, const Error *error) {
    progress_clear(context);
    terminal_print(stderr, "error: %s\n", error->message);
}

void progress_end(ProgressView *view, const Progress *progress) {
    progress_clear(view);
    if (!view->has_begun || view->is_quiet || progress->finished == 0) {
        return;
    }
    terminal_print(stderr, "computed %s instance%s in %s (%s/s)",
                   amount_count(progress->finished).text, amount_plural(progress->finished),
                   amount_duration(progress->seconds).text,
                   describe_rate((double)progress->finished / progress->seconds).text);
    if (view->team->ranks > 1) {
        terminal_print(stderr, "; the ranks finished within %.1f%% of each other",
                       100 * (1 - progress->first_rank_done / progress->last_rank_done));
    }
    terminal_print(stderr, "\n");
}
