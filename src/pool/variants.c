#include "pool/variants.h"

#include "base/golden.h"
#include "base/memory.h"
#include "model/logarithmic.h"
#include "model/population.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIGN_TRIALS = 2048
};

static int singular_terms(const System *system) {
    Node *rates = memory_allocate(system->variable_count, sizeof(Node));
    int count = logarithmic_rates(system, rates);
    free(rates);
    return count;
}

/* Whether it matters that the parameter has this value, when the others are as in `known`. */
static bool changes_structure(const Model *model, double *known, int parameter, double value) {
    double held = known[parameter];
    known[parameter] = value;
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
            (changes_structure(model, known, parameter, 0) ||
             (candidates > 1 && changes_structure(model, all_zero, parameter, 0)))) {
            variants->parameters[variants->parameter_count++] = parameter;
        }
    }
    free(all_zero);
}

/* In a sample of the instances, spread by the golden ratio so that it keeps step with no axis. */
static bool *find_negatives(const Sweep *sweep) {
    const Model *model = sweep->model;
    bool *is_negative = memory_allocate(model->parameter_count, sizeof(bool));
    double *parameters =
        memory_allocate(model->parameter_count + model->variable_count, sizeof(double));
    for (uint64_t trial = 0; trial < SIGN_TRIALS && trial < sweep->instance_count; trial++) {
        double share = trial == 1 ? 1 : fmod((double)trial * GOLDEN_SHARE, 1);
        uint64_t index = sweep->instance_count <= SIGN_TRIALS
                             ? trial
                             : (uint64_t)(share * (double)(sweep->instance_count - 1));
        sweep_instance(sweep, index, parameters, parameters + model->parameter_count);
        for (int parameter = 0; parameter < model->parameter_count; parameter++) {
            is_negative[parameter] |= parameters[parameter] < 0;
        }
    }
    free(parameters);
    return is_negative;
}

/* A sign matters only to a choice, as in min(x, k). */
static void find_signed_parameters(Variants *variants, const Sweep *sweep, double *known) {
    const Model *model = sweep->model;
    bool has_choices = false;
    for (int node = 0; !model->graph->arrays && node < model->graph->count; node++) {
        has_choices |= model->graph->terms[node].operation == OPERATION_SELECT;
    }
    bool *is_negative = has_choices ? find_negatives(sweep) : NULL;
    for (int parameter = 0; has_choices && parameter < model->parameter_count; parameter++) {
        if (isnan(known[parameter]) && is_negative[parameter] &&
            variants->parameter_count < VARIANT_PARAMETER_LIMIT &&
            changes_structure(model, known, parameter, POPULATION_ANY_NEGATIVE)) {
            variants->is_by_sign[variants->parameter_count] = true;
            variants->parameters[variants->parameter_count++] = parameter;
        }
    }
    free(is_negative);
}

void variants_create(Variants *variants, const Sweep *sweep) {
    double *known =
        memory_copy(sweep->fixed_parameters, sweep->model->parameter_count, sizeof(double));
    *variants = (Variants){0};
    for (int parameter = 0; parameter < sweep->model->parameter_count; parameter++) {
        known[parameter] = isnan(known[parameter]) ? NAN : known[parameter];
    }
    find_parameters(variants, sweep, known);
    find_signed_parameters(variants, sweep, known);
    variants->count = 1 << variants->parameter_count;
    variants->kernels = memory_allocate(variants->count, sizeof(void *));
    for (int variant = 0; variant < variants->count; variant++) {
        for (int bit = 0; bit < variants->parameter_count; bit++) {
            known[variants->parameters[bit]] = NAN;
        }
        for (int bit = 0; bit < variants->parameter_count; bit++) {
            if (variant >> bit & 1) {
                known[variants->parameters[bit]] =
                    variants->is_by_sign[bit] ? POPULATION_ANY_NEGATIVE : 0;
            }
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
