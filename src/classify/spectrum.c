#include "classify/spectrum.h"

#include "classify/instance.h"
#include "classify/verdict.h"

static void add_to_spectrum(Spectrum *spectrum, Eigenvalue eigenvalue) {
    if (eigenvalue.real < 0) {
        spectrum->slowest_decay = smaller(spectrum->slowest_decay, -eigenvalue.real);
    }
    if (eigenvalue.real > spectrum->leading.real) {
        spectrum->leading = eigenvalue;
    }
}

bool spectrum_growth_is_rounding(const Instance *instance, double time, int variable) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    double size = fabs(rest->rates[variable]);
    if (size * time > 1e-3 && size > 1e-6 * rest->matrix_size) {
        return false;
    }
    instance_rates_with_magnitudes(instance, time, rest->point, workspace->vectors[0],
                                   workspace->vectors[1]);
    return size <= 1e-13 * workspace->vectors[1][variable];
}

Spectrum spectrum_read(const Instance *instance, double time) {
    RestPoint *rest = &instance->workspace->rest;
    Spectrum spectrum = {.leading = {-INFINITY, 0}, .slowest_decay = INFINITY};
    /* Short of a multiple root, its eigenvalue is only small. */
    double rounding = larger(1e-13 * rest->matrix_size, rest->slow ? 1e-3 / time : 0);
    for (int row = 0; row < rest->active_count; row++) {
        Eigenvalue eigenvalue = rest->eigenvalues[row];
        if (fabs(eigenvalue.real) <= rounding) {
            bool turns = fabs(eigenvalue.imaginary) > 10 * rounding;
            eigenvalue = (Eigenvalue){0, turns ? fabs(eigenvalue.imaginary) : 0};
            spectrum.has_centre |= turns;
        }
        add_to_spectrum(&spectrum, eigenvalue);
    }
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->lost[variable]) {
            if (spectrum_growth_is_rounding(instance, time, variable)) {
                rest->rates[variable] = 0;
                spectrum.lost_at_threshold = true;
            }
            double rate = rest->rates[variable];
            add_to_spectrum(&spectrum, (Eigenvalue){isnan(rate) ? INFINITY : rate, 0});
            spectrum.any_lost = true;
        }
    }
    return spectrum;
}

/* A variable that is no population fades no faster than its own block of the Jacobian lets it. */
static double fading_rate(const Instance *instance, double otherwise) {
    Workspace *workspace = instance->workspace;
    const RestPoint *rest = &workspace->rest;
    int size = 0;
    double *cell = workspace->matrix;
    for (int row = 0; row < rest->active_count; row++) {
        for (int column = 0; rest->zeroed[rest->active[row]] && column < rest->active_count;
             column++) {
            if (rest->zeroed[rest->active[column]]) {
                *cell++ = rest->matrix[row * rest->active_count + column];
            }
        }
        size += rest->zeroed[rest->active[row]];
    }
    if (!size || !linear_algebra_eigenvalues(workspace->algebra, workspace->matrix, size,
                                             workspace->eigenvalues)) {
        return otherwise;
    }
    double rate = smaller(workspace->eigenvalues[0].real, 0);
    for (int variable = 0; variable < instance->count; variable++) {
        rate = rest->lost[variable] ? larger(rate, rest->rates[variable]) : rate;
    }
    return rate;
}

bool spectrum_accept(Instance *instance, Eigenvalue leading) {
    const RestPoint *rest = &instance->workspace->rest;
    double fading = fading_rate(instance, leading.real);
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        if (rest->lost[variable] || rest->zeroed[variable]) {
            verdict_lost(instance, variable, rest->lost[variable] ? rest->rates[variable] : fading);
        } else if (instance_has(instance, variable)) {
            verdict_bounded(instance, variable, rest->point[variable], rest->point[variable], 0);
        }
    }
    if (!rest->singular && isfinite(leading.real)) {
        instance->result.eigenvalue_real = leading.real;
        instance->result.eigenvalue_imag = fabs(leading.imaginary);
    }
    return verdict_at_rest(instance);
}
