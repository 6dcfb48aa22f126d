// Boost.odeint on std::array, with the model inlined: RK4 for fixed steps, else controlled dopri5.
// The compiler is given the model's `rates` and SPECIES by -include.
#include "job.h"

#include <array>
#include <boost/numeric/odeint.hpp>

namespace odeint = boost::numeric::odeint;
using State = std::array<double, SPECIES>;

static void integrate_one(const Job *job, const double *parameters, double *range) {
    const Settings &settings = job->settings;
    auto system = [parameters](const State &x, State &slope, double) {
        rates(x.data(), parameters, slope.data());
    };
    State x;
    std::copy_n(job->start, SPECIES, x.begin());
    if (settings.watch_from == settings.end) {
        odeint::integrate_n_steps(odeint::runge_kutta4<State>(), system, x, 0.0, settings.step,
                                  std::lround(settings.end / settings.step));
        range_start(range, x.data(), SPECIES);
        return;
    }
    auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(settings.absolute,
                                                                              settings.relative);
    for (double t = 0; t < settings.watch_from; t += settings.leg) {
        odeint::integrate_adaptive(stepper, system, x, t, t + settings.leg, settings.step);
        if (state_has_died_out(x.data(), SPECIES)) {
            return;
        }
    }
    range_start(range, x.data(), SPECIES);
    odeint::integrate_adaptive(
        stepper, system, x, settings.watch_from, settings.end, settings.step,
        [range](const State &now, double) { range_widen(range, now.data(), SPECIES); });
}

static void integrate(const Job *job) {
    for (long i = 0; i < job->settings.count; i++) {
        integrate_one(job, job->parameters + 2 * i, job->ranges + 2 * SPECIES * i);
    }
}

int main(int count, char **words) {
    return job_main(count, words, integrate);
}
