#include "kernel/jumps/jumps.h"

#include <stdlib.h>

void jumps_destroy(Jumps *jumps) {
    if (jumps) {
        program_destroy(jumps->timetable);
        program_destroy(jumps->conditions);
        program_destroy(jumps->as_written);
        free(jumps->guards);
        free(jumps->events);
        free(jumps->targets);
        free(jumps->may_revive);
        free(jumps);
    }
}
