#include "invariant/floquet.h"

#include "base/compare.h"
#include "base/scratch.h"
#include "numeric/linear_algebra.h"
#include "thresholds/periodic.h"

#include <math.h>

Multipliers floquet_multipliers(const double *monodromy, int size) {
    SCRATCH_OF(Eigenvalue, eigenvalues, size);
    if (!linear_algebra_eigenvalues(monodromy, size, eigenvalues)) {
        return (Multipliers){INFINITY, false};
    }
    Multipliers multipliers = {0, false};
    for (int row = 0; row < size; row++) {
        double modulus = hypot(eigenvalues[row].real, eigenvalues[row].imaginary);
        multipliers.radius = larger(multipliers.radius, modulus);
        multipliers.circles |= modulus > 1 - NEUTRAL_MULTIPLIER &&
                               fabs(eigenvalues[row].imaginary) > DOUBTFUL_MULTIPLIER;
    }
    return multipliers;
}
