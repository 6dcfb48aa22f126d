/* Numbers as text that reads back to the same double. */
#ifndef ECOSWEEP_BASE_NUMBER_H
#define ECOSWEEP_BASE_NUMBER_H

typedef struct {
    char text[32];
} NumberText;

/* With no more digits than it needs: 0.1, not 0.10000000000000001. */
NumberText number_text(double value);

#endif
