/* A run's progress on standard error: a bar on a terminal, and in a log a plain line now and then.
 */
#ifndef ECOSWEEP_CLI_OUTPUT_PROGRESS_H
#define ECOSWEEP_CLI_OUTPUT_PROGRESS_H

#include "driver/job.h"
#include "driver/team.h"

/* Starts zeroed, but for the first three fields. */
typedef struct {
    const Team *team;
    const Job *job;
    bool is_quiet;
    bool has_begun;
    bool is_on_terminal;
    bool is_for_program; /* ECOSWEEP_PROGRESS=lines asks for frequent plain lines */
    int stage;           /* 0 for the instances, and then one for each pass */
    bool has_bar;        /* one is on the screen */
    double shown_at;
    uint64_t shown_finished;
    double rate; /* instances a second, smoothed */
} ProgressView;

/* A Job's `show`, whose context is a ProgressView. */
void progress_show(void *context, const Progress *progress);

/* For work that is no run, and so needs no team or job: "3 of 40" and then the activity. */
void progress_show_count(ProgressView *view, double seconds, const char *activity, uint64_t done,
                         uint64_t total);

/* Takes the bar away. */
void progress_clear(const ProgressView *view);

/* A Job's `report_loss`, likewise. */
void progress_report_loss(void *context, const Error *error);

/* Takes the bar away, and says what the run did. It does nothing where nothing was shown. */
void progress_end(ProgressView *view, const Progress *progress);

#endif
