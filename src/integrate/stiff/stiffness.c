#include "integrate/stiff/stiffness.h"

#include "invariant/spectrum.h"
#include "thresholds/periodic.h"
#include "thresholds/stepping.h"

#include <math.h>

static Eigenvalue fastest_mode(const Dynamics *dynamics, const double *jacobian) {
    SCRATCH_OF(Eigenvalue, modes, dynamics->count);
    int size = spectrum_of(dynamics, jacobian, modes);
    Eigenvalue fastest = {0, 0};
    for (int row = 0; row < size; row++) {
        if (hypot(modes[row].real, modes[row].imaginary) > hypot(fastest.real, fastest.imaginary)) {
            fastest = modes[row];
        }
    }
    return fastest;
}

/* The largest relative change over the segment. A population that no rate feels does not count,
 * since its logarithm moves in a straight line. */
static double movement(const Segment *segment, const double *jacobian, double radius) {
    const Dynamics *dynamics = segment->dynamics;
    double largest = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double low = segment_low(segment, variable);
        double high = segment_high(segment, variable);
        double change =
            (high - low) / (segment_floor(segment, variable) + larger(fabs(low), fabs(high)));
        if (dynamics_is_population(dynamics, variable)) {
            double influence = 0;
            for (int row = 0; row < dynamics->count; row++) {
                influence = larger(fabs(jacobian[row * dynamics->count + variable]) /
                                       dynamics_scale(dynamics, row),
                                   influence);
            }
            change = influence < NULL_EIGENVALUE_SHARE * radius
                         ? 0
                         : (segment->holds_point ? high - low : change);
        }
        largest = dynamics_has(dynamics, variable) ? larger(largest, change) : largest;
    }
    return largest;
}

bool stiffness_review(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    StiffnessVotes *stiffness = &integrator->stiffness;
    if (integrator_has_fixed_step(integrator) || integrator->spent < STEPS_BEFORE_STIFF ||
        stiffness->failures >= STIFF_FAILURES) {
        return false;
    }
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    const double *jacobian = dynamics_jacobian(dynamics, segment_end_time(segment),
                                               segment_point(segment, segment->last, point), rates);
    Eigenvalue fastest = fastest_mode(dynamics, jacobian);
    double radius = hypot(fastest.real, fastest.imaginary);
    double step = segment_duration(segment) / segment->last;
    bool vote = step * radius < 1;
    if (!segment->implicit) {
        double gain = integrator->spent > integrator->stepping.solver->max_steps / 4
                          ? URGENT_STIFF_GAIN
                          : STIFF_GAIN;
        vote = step * radius > 1 && -fastest.real > LEAST_DAMPING * radius &&
               gain * movement(segment, jacobian, radius) < ACCURATE_CHANGE * segment->last;
    }
    stiffness->votes = vote ? stiffness->votes + 1 : 0;
    if (stiffness->votes < (segment->implicit ? VOTES_FOR_EXPLICIT : VOTES_FOR_IMPLICIT)) {
        return false;
    }
    stiffness->votes = 0;
    integrator->mode = segment->implicit ? MODE_EXPLICIT : MODE_IMPLICIT;
    integrator->series.ceiling = INFINITY;
    integrator->stepping.was_stiff = true;
    return true;
}
