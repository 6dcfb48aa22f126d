#include "classify/observations.h"

#include <math.h>

void observations_allocate(Observations *seen, const Dynamics *dynamics, const Stepping *stepping,
                           Arena *arena) {
    seen->dynamics = dynamics;
    seen->stepping = stepping;
    section_allocate(&seen->section, dynamics, stepping, arena);
    returns_allocate(&seen->returns, &seen->section, arena);
    records_allocate(&seen->records, &seen->returns, arena);
    epochs_allocate(&seen->epochs, dynamics->count, arena);
    lyapunov_allocate(&seen->lyapunov, &seen->returns, arena);
    fates_allocate(&seen->fates, dynamics->count, arena);
    repeats_allocate(&seen->repeats, dynamics->count, arena);
}

void observations_break_returns(Observations *seen) {
    section_start_interval(&seen->section, NAN, NULL);
    returns_forget(&seen->returns);
}

void observations_forget_returns(Observations *seen) {
    returns_begin(&seen->returns);
    lyapunov_begin(&seen->lyapunov);
    repeats_begin(&seen->repeats);
    separation_begin(&seen->separation, &seen->returns);
    seen->beginnings++;
}

void observations_forget_oscillations(Observations *seen) {
    section_begin(&seen->section);
    observations_forget_returns(seen);
    seen->awaits_forcing = seen->dynamics->forcing.kind == FORCING_APERIODIC;
}

void observations_begin(Observations *seen) {
    records_begin(&seen->records);
    epochs_begin(&seen->epochs);
    observations_forget_oscillations(seen);
}
