#include "pool/variants.h"

#include "base/memory.h"
#include "model/logarithmic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int singular_terms(const System *system) {
    Node *rates = memory_allocate(system->variable_count, sizeof(Node));
    int count = logarithmic_rates(system, rates);
    free(rates);
    return count;
}

/* Whether the parameter being zero matters, when the others are as in `known`. */
static bool changes_structure(const Model *model, double *known, int parameter) {
    double held = known[parameter];
    known[parameter] = 0;
    System *with_zero = system_create(model, known);
    known[parameter] = NAN;
    System *without = system_create(model, known);
    known[parameter] = held;
    bool changes = singular_terms(with_zero) != singular_terms(without);
    for (int variable = 0; variable < model->variable_count; variable++) {
        changes |=
            system_is_population(with_zero, variable) != system_is_population(without, variable);
    }
    system_destroy(with_zero);
    system_destroy(without);
    return changes;
}

/* Each is tried alone and with all the others zero too, since two may have to vanish together. */
static void find_parameters(Variants *variants, const Sweep *sweep, double *known) {
    const Model *model = sweep->model;
    double *all_zero = memory_copy(known, model->parameter_count, sizeof(double));
    int candidates = 0;
    for (int parameter = 0; parameter < model->parameter_count; parameter++) {
        if (isnan(known[parameter]) && sweep_parameter_may_be_zero(sweep, parameter)) {
            all_zero[parameter] = 0;
            candidates++;
        }
    }
    /* The elements of arrays come last, and are too many to try one by one. */
    for (int parameter = 0;
         parameter < model->parameter_count && !strchr(model->parameter_names[parameter], '[');
         parameter++) {
        if (isnan(known[parameter]) && all_zero[parameter] == 0 &&
            variants->parameter_count < VARIANT_PARAMETER_LIMIT &&
            (changes_structure(model, known, parameter) ||
             (candidates > 1 && changes_structure(model, all_zero, parameter)))) {
            variants->parameters[variants->parameter_count++] = parameter;
        }
    }
    free(all_zero);
}

void variants_create(Variants *variants, const Sweep *sweep) {
    double *known =
        memory_copy(sweep->fixed_parameters, sweep->model->parameter_count, sizeof(double));
    *variants = (Variants){0};
    find_parameters(variants, sweep, known);
    variants->count = 1 << variants->parameter_count;
    variants->kernels = memory_allocate(variants->count, sizeof(void *));
    for (int variant = 0; variant < variants->count; variant++) {
        for (int bit = 0; bit < variants->parameter_count; bit++) {
            known[variants->parameters[bit]] = variant >> bit & 1 ? 0 : NAN;
        }
        System *system = system_create(sweep->model, known);
        variants->kernels[variant] = kernel_create(system, &sweep->solver);
        system_destroy(system);
    }
    free(known);
}

void variants_destroy(Variants *variants) {
    for (int variant = 0; variant < variants->count; variant++) {
        kernel_destroy(variants->kernels[variant]);
    }
    free(variants->kernels);
}
