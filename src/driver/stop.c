#include "driver/stop.h"

#include "driver/clock.h"
#include "driver/team.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static const struct {
    int number;
    const char *name;
} signals[] = {{SIGUSR1, "SIGUSR1"}, {SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}, {SIGHUP, "SIGHUP"}};

enum {
    SIGNAL_COUNT = sizeof signals / sizeof signals[0]
};

static atomic_int received;
static double deadline;
static pid_t launcher; /* or 0 */

static void note_signal(int number) {
    received = number;
}

void stop_watch(double max_time) {
    deadline = clock_now() + max_time;
    launcher = team_has_launcher() ? getppid() : 0;
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (int entry = 0; entry < SIGNAL_COUNT; entry++) {
        struct sigaction before;
        sigaction(signals[entry].number, NULL, &before);
        bool under_nohup = signals[entry].number == SIGHUP && before.sa_handler == SIG_IGN;
        if (!under_nohup) {
            sigaction(signals[entry].number, &action, NULL);
        }
    }
    /* A write past `ulimit -f` is then an error like any other. */
    signal(SIGXFSZ, SIG_IGN);
}

void stop_allow_interrupt(void) {
    signal(SIGINT, SIG_DFL);
}

const char *stop_cause(void) {
    int number = received;
    for (int entry = 0; entry < SIGNAL_COUNT; entry++) {
        if (signals[entry].number == number) {
            return signals[entry].name;
        }
    }
    if (launcher && getppid() != launcher) {
        return "the end of its launcher";
    }
    return clock_now() >= deadline ? "--max-time" : NULL;
}
