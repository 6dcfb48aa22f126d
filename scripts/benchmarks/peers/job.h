/* What every peer is given and gives back. It is started as `PEER JOB RESULT`.
 *
 * JOB holds doubles: the fields of Settings, the start, and two parameters for each instance.
 * RESULT gets, for each instance, the least and then the greatest value of each species from
 * `watch_from` to `end`. If those times are equal, both are the last state, and a peer that can
 * take fixed steps does so. The peer prints the seconds that it spent integrating. */
#ifndef ECOSWEEP_BENCHMARKS_JOB_H
#define ECOSWEEP_BENCHMARKS_JOB_H

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

typedef struct {
    double count;
    double species;
    double end;
    double watch_from;
    double step;
    double relative; /* tolerance */
    double absolute;
    double leg; /* divides `watch_from`; an instance that has died out ends with its leg */
} Settings;

typedef struct {
    Settings settings;
    const double *start;
    const double *parameters;
    double *ranges;
} Job;

static inline double job_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The whole file, which the caller frees; or NULL. */
static inline Settings *job_read(const char *path) {
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 ? fopen(path, "rb") : NULL;
    if (!file) {
        return NULL;
    }
    Settings *settings = (Settings *)malloc((size_t)facts.st_size);
    if (settings && fread(settings, (size_t)facts.st_size, 1, file) != 1) {
        free(settings);
        settings = NULL;
    }
    fclose(file);
    return settings;
}

/* A peer's whole `main`. */
static inline int job_main(int count, char **words, void (*integrate)(const Job *job)) {
    Settings *settings = count == 3 ? job_read(words[1]) : NULL;
    if (!settings) {
        return EXIT_FAILURE;
    }
    size_t size = (size_t)(2 * settings->count * settings->species);
    const double *start = (const double *)(settings + 1);
    Job job = {*settings, start, start + (int)settings->species,
               (double *)calloc(size, sizeof(double))};
    FILE *result = job.ranges ? fopen(words[2], "wb") : NULL;
    int status = EXIT_FAILURE;
    if (result) {
        double began = job_clock();
        integrate(&job);
        printf("%.9f\n", job_clock() - began);
        size_t written = fwrite(job.ranges, sizeof(double), size, result);
        status = fclose(result) == 0 && written == size ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    free(job.ranges);
    free(settings);
    return status;
}

/* Without this stop, a model that divides by its populations underflows and comes back to life. */
static inline int state_has_died_out(const double *state, int species) {
    int living = 0;
    for (int i = 0; i < species; i++) {
        living += !(state[i] < 1e-12);
    }
    return !living;
}

/* `range` holds the least values and then the greatest. It is all zeros until started. */
static inline void range_start(double *range, const double *state, int species) {
    for (int i = 0; i < species; i++) {
        range[i] = range[species + i] = state[i];
    }
}

static inline void range_widen(double *range, const double *state, int species) {
    for (int i = 0; i < species; i++) {
        range[i] = range[i] < state[i] ? range[i] : state[i];
        range[species + i] = range[species + i] > state[i] ? range[species + i] : state[i];
    }
}

#endif
