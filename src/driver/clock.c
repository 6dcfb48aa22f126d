#include "driver/clock.h"

static const double nanoseconds = 1e9;

static double read_clock(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / nanoseconds;
}

double clock_now(void) {
    return read_clock(CLOCK_MONOTONIC);
}

double clock_thread_time(void) {
    return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

struct timespec clock_after(double seconds) {
    double then = clock_now() + seconds;
    time_t whole = (time_t)then;
    return (struct timespec){whole, (long)((then - (double)whole) * nanoseconds)};
}

void clock_sleep(double seconds) {
    struct timespec then = clock_after(seconds);
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &then, NULL);
}
