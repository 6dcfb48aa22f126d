/* The caller's name for an instance, which comes back with its result. */
#ifndef ECOSWEEP_POOL_TICKET_H
#define ECOSWEEP_POOL_TICKET_H

#include <stdint.h>

typedef struct {
    void *owner;
    uint64_t number;
} Ticket;

#endif
