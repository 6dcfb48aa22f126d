/* The rightmost eigenvalue of a matrix with no negative entry off its diagonal, as dispersal among
 * patches gives. It is real (Perron and Frobenius), and a few sparse solves find it. */
#ifndef ECOSWEEP_NUMERIC_PERRON_H
#define ECOSWEEP_NUMERIC_PERRON_H

#include <stdbool.h>

/* `matrix` is stored by rows. The root is found to within `accuracy`. False if the
 * matrix is not of that kind, or the iteration is slow. */
bool perron_root(const double *matrix, int size, double accuracy, double *root);

#endif
