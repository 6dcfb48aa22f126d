#include "invariant/spectrum.h"

#include "numeric/perron.h"
#include "thresholds/community.h"
#include "thresholds/periodic.h"

#include <math.h>

void spectrum_add(Spectrum *spectrum, Eigenvalue eigenvalue) {
    if (eigenvalue.real < 0) {
        spectrum->slowest_decay = smaller(spectrum->slowest_decay, -eigenvalue.real);
    }
    if (eigenvalue.real > spectrum->leading.real) {
        spectrum->leading = eigenvalue;
    }
}

static bool counts(const Dynamics *dynamics, const bool *in_block, int variable) {
    return dynamics_has(dynamics, variable) && (!in_block || in_block[variable]);
}

int spectrum_of_block(const Dynamics *dynamics, const double *jacobian, const bool *in_block,
                      Eigenvalue *eigenvalues) {
    int count = dynamics->count;
    SCRATCH(matrix, count * count);
    int size = 0;
    double *cell = matrix;
    for (int row = 0; row < count; row++) {
        for (int column = 0; counts(dynamics, in_block, row) && column < count; column++) {
            if (counts(dynamics, in_block, column)) {
                *cell++ = jacobian[row * count + column] * dynamics_scale(dynamics, column) /
                          dynamics_scale(dynamics, row);
            }
        }
        size += counts(dynamics, in_block, row);
    }
    return linear_algebra_eigenvalues(matrix, size, eigenvalues) ? size : 0;
}

bool spectrum_leading(const Dynamics *dynamics, const double *matrix, int size,
                      Eigenvalue *eigenvalues) {
    if (routines_are_vast_and_sparse(dynamics->routines)) {
        double accuracy = PERRON_ACCURACY * longest(matrix, size * size);
        double root = 0;
        if (perron_root(matrix, size, accuracy, &root) &&
            fabs(root) > PERRON_CLEARANCE * accuracy) {
            for (int row = 0; row < size; row++) {
                eigenvalues[row] = (Eigenvalue){root, 0};
            }
            return true;
        }
    }
    return linear_algebra_eigenvalues(matrix, size, eigenvalues);
}

int spectrum_of(const Dynamics *dynamics, const double *jacobian, Eigenvalue *eigenvalues) {
    return spectrum_of_block(dynamics, jacobian, NULL, eigenvalues);
}

int spectrum_at(const Dynamics *dynamics, double time, const double *point,
                Eigenvalue *eigenvalues) {
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    return spectrum_of(dynamics, dynamics_jacobian(dynamics, time, point, rates), eigenvalues);
}

bool spectrum_shows_conserved_sum(const Dynamics *dynamics, double time, const double *point) {
    int count = dynamics->count;
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    SCRATCH_OF(Eigenvalue, eigenvalues, count);
    double *jacobian = dynamics_jacobian(dynamics, time, point, rates);
    /* This makes it the Jacobian of the populations rather than of their logarithms. */
    for (int row = 0; row < count; row++) {
        jacobian[row * count + row] += dynamics_has_population(dynamics, row) ? rates[row] : 0;
    }
    int size =
        dynamics->routines->population_count ? spectrum_of(dynamics, jacobian, eigenvalues) : 0;
    double least = INFINITY;
    double greatest = 0;
    for (int row = 0; row < size; row++) {
        double modulus = fabs(eigenvalues[row].real) + fabs(eigenvalues[row].imaginary);
        least = smaller(least, modulus);
        greatest = larger(greatest, modulus);
    }
    return least <= NULL_EIGENVALUE_SHARE * greatest;
}
