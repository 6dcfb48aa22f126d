#include "classify/observe/bursts.h"

#include "thresholds/periodic.h"

#include <math.h>

void bursts_begin(Bursts *bursts) {
    *bursts = (Bursts){.last_spike = NAN, .onset = NAN};
}

static void start_burst(Bursts *bursts, double time) {
    bursts->most_spikes =
        bursts->spikes > bursts->most_spikes ? bursts->spikes : bursts->most_spikes;
    bursts->onset = time;
    bursts->spikes = 0;
}

/* It takes two pauses of much the same length, with many spikes between. */
static void look_for_pause(Bursts *bursts, double time, double gap) {
    if (gap * bursts->spikes > PAUSE_LENGTH * (time - gap - bursts->onset)) {
        if (bursts->spikes >= BURST_SPIKES && fabs(log(gap / bursts->last_pause)) < M_LN2) {
            bursts->least_pause = gap / 2;
            bursts->has_changed = true;
        }
        bursts->last_pause = gap;
        start_burst(bursts, time);
    } else if (isnan(bursts->onset)) {
        start_burst(bursts, time);
    } else {
        bursts->spikes++;
    }
}

bool bursts_add_spike(Bursts *bursts, double time, bool on_trial) {
    double gap = time - bursts->last_spike;
    bursts->last_spike = time;
    if (bursts->least_pause == 0) {
        if (!on_trial) {
            look_for_pause(bursts, time, gap);
        }
        return true;
    }
    bool is_first = gap > bursts->least_pause;
    if (on_trial) {
        return is_first;
    }
    if (is_first) {
        start_burst(bursts, time);
    } else if (++bursts->spikes > ENDLESS_BURST * bursts->most_spikes) {
        bursts_begin(bursts);
        bursts->has_changed = true;
    }
    return is_first;
}

bool bursts_are_delicate(const Bursts *bursts) {
    return bursts->most_spikes >= DELICATE_SPIKES;
}
