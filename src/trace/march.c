#include "trace/march.h"

#include "base/memory.h"
#include "model/logarithmic.h"
#include "numeric/linear_algebra.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Below this a product of a few populations could underflow, so ln N takes over. */
static const double SMALLEST_PLAIN = 1e-60;

/* Step × the fastest damped rate. Accuracy alone keeps it under this; above, stability sets the
 * step. */
static const double STIFF_PRODUCT = 1.5;

enum {
    STIFFNESS_INTERVAL = 500, /* the fewest steps between looks */
    FORCED_STEPS = 1000,      /* the fewest steps under forcing, so that no pulse is stepped over */
};

/* Everything that changes along the way, in one block, so that it can be copied. */
typedef struct {
    double time;
    double proposal;  /* the length of the next controlled step */
    double last_time; /* where the last step began */
    double last_length;
    double anchor; /* fixed steps are counted from here, so that rounding does not add up */
    int64_t since_anchor;
    int64_t spent;
    int64_t next_look;
    bool logarithmic;
    bool stiff;
    double values[]; /* the state, the state before the last step, and each variable's peak */
} Place;

/* One form of the equations. Its parts are made when they are first needed. */
typedef struct {
    Equations equations;
    Evaluable *jacobian;
    void *work[2]; /* of the scheme, and of its stand-in for stiff systems */
} Form;

struct March {
    const Problem *problem;
    const Scheme *scheme;
    MarchSettings settings;
    int count;
    bool *population;
    Node *logarithmic_nodes;
    Form forms[2]; /* as written, and in ln N */
    Place *place;
    Place *mark;
    size_t place_size;
    double *next;
    double *error;
    double *magnitudes;
};

static void form_prepare(March *march, Form *form, const Node *nodes) {
    Evaluable *rates = problem_evaluable(march->problem, nodes, march->count);
    form->equations = (Equations){march->problem, march->count,          nodes,
                                  rates,          march->settings.terms, march->settings.step == 0};
}

March *march_create(const Problem *problem, const Auxiliary *auxiliary, const Scheme *scheme,
                    MarchSettings settings) {
    int count = auxiliary ? auxiliary->count : problem->count;
    size_t place_size = sizeof(Place) + 3 * sizeof(double) * count;
    March *march = memory_allocate(1, sizeof *march);
    *march = (March){
        .problem = problem,
        .scheme = scheme,
        .settings = settings,
        .count = count,
        .population = memory_allocate(count, sizeof(bool)),
        .place = memory_allocate(1, place_size),
        .mark = memory_allocate(1, place_size),
        .place_size = place_size,
        .next = memory_allocate(count, sizeof(double)),
        .error = memory_allocate(count, sizeof(double)),
        .magnitudes = memory_allocate(count, sizeof(double)),
    };
    form_prepare(march, &march->forms[0], auxiliary ? auxiliary->rates : problem->present.rates);
    march->place->proposal = problem->fast_time / 16;
    march->place->next_look = STIFFNESS_INTERVAL;
    for (int i = 0; i < count; i++) {
        march->population[i] = !auxiliary && system_is_population(&problem->present, i);
        march->place->values[i] = auxiliary ? auxiliary->initial[i] : problem->initial[i];
        march->place->values[2 * count + i] = fabs(march->place->values[i]);
    }
    return march;
}

void march_destroy(March *march) {
    if (!march) {
        return;
    }
    for (Form *form = march->forms; form < march->forms + 2; form++) {
        if (form->work[0]) {
            march->scheme->destroy(form->work[0]);
        }
        if (form->work[1]) {
            march->scheme->when_stiff->destroy(form->work[1]);
        }
        evaluable_destroy(form->equations.rates);
        evaluable_destroy(form->jacobian);
    }
    free(march->population);
    free(march->logarithmic_nodes);
    free(march->place);
    free(march->mark);
    free(march->next);
    free(march->error);
    free(march->magnitudes);
    free(march);
}

static Form *current_form(March *march) {
    return &march->forms[march->place->logarithmic];
}

static const Scheme *current_scheme(const March *march) {
    return march->place->stiff ? march->scheme->when_stiff : march->scheme;
}

static void *current_work(March *march) {
    Form *form = current_form(march);
    void **work = &form->work[march->place->stiff];
    if (!*work) {
        *work = current_scheme(march)->create(&form->equations);
    }
    return *work;
}

static bool holds_logarithm(const March *march, int i) {
    return march->place->logarithmic && march->population[i];
}

static const char *name_of(const March *march, int i) {
    return march->problem->model->variable_names[i % march->problem->count];
}

static void take_logarithms_if_deep(March *march) {
    Place *place = march->place;
    bool deep = false;
    for (int i = 0; i < march->count && !place->logarithmic; i++) {
        deep |= march->population[i] && fabs(place->values[i]) < SMALLEST_PLAIN;
    }
    if (!deep) {
        return;
    }
    if (!march->logarithmic_nodes) {
        march->logarithmic_nodes = memory_allocate(march->count, sizeof(Node));
        logarithmic_rates(&march->problem->present, march->logarithmic_nodes);
        form_prepare(march, &march->forms[1], march->logarithmic_nodes);
    }
    place->logarithmic = true;
    for (int i = 0; i < march->count; i++) {
        place->values[i] = march->population[i] ? log(fabs(place->values[i])) : place->values[i];
    }
}

/* Over the modes that die away. A fast oscillation that lasts needs short steps of any method. */
static double fastest_damped_rate(March *march) {
    Form *form = current_form(march);
    int count = march->count;
    if (!form->jacobian) {
        form->jacobian =
            evaluable_create_jacobian(march->problem->system->graph, form->equations.nodes, count,
                                      march->problem->parameters);
    }
    double *matrix = memory_allocate((size_t)count * count, sizeof(double));
    Eigenvalue *eigenvalues = memory_allocate(count, sizeof(Eigenvalue));
    evaluable_evaluate(form->jacobian, march->place->time, march->place->values, matrix);
    bool found = linear_algebra_eigenvalues(matrix, count, eigenvalues);
    double radius = 0;
    for (int i = 0; found && i < count; i++) {
        double size = hypot(eigenvalues[i].real, eigenvalues[i].imaginary);
        radius = eigenvalues[i].real < -1e-3 * size ? fmax(radius, size) : radius;
    }
    free(eigenvalues);
    free(matrix);
    return radius;
}

/* False if the steps are spent, or if stiffness shows that they will be long before the end. */
static bool review_effort(March *march, Error *error) {
    Place *place = march->place;
    bool spent = place->spent >= march->settings.max_steps;
    if (!spent && (place->stiff || place->spent < place->next_look)) {
        return true;
    }
    place->next_look = place->spent + STIFFNESS_INTERVAL + place->spent / 8;
    bool stiff = place->proposal * fastest_damped_rate(march) > STIFF_PRODUCT;
    double needed = (march->settings.end - place->time) / place->proposal;
    bool hopeless =
        needed > 10.0 * march->settings.max_steps && place->spent > march->settings.max_steps / 100;
    if (march->scheme->when_stiff) {
        place->stiff |= stiff && needed > STIFFNESS_INTERVAL;
    } else if (stiff && (spent || hopeless)) {
        return error_set(error, STATUS_FAILED,
                         "the equations are stiff: at t = %.6g this method is held to steps of "
                         "%.2g; use --method gsl",
                         place->time, place->proposal);
    }
    return !spent || error_set(error, STATUS_FAILED,
                               "the %lld steps of solver.max_steps were spent by t = %.6g, where a "
                               "step is %.2g; raise that limit or lower --end",
                               (long long)march->settings.max_steps, place->time, place->proposal);
}

/* The error that variable i may have, beyond which rounding alone could explain it. */
static double allowance(const March *march, int i, double length, bool shortest) {
    double now = fabs(march->place->values[i]);
    double size = fmax(now, fabs(march->next[i]));
    double noise = 8 * DBL_EPSILON * (size + length * march->magnitudes[i]);
    if (holds_logarithm(march, i)) {
        return march->settings.tolerance + noise;
    }
    /* A variable that leaves zero has the same relative error at every step length. Only then is
     * it judged against its peak. */
    double peak = march->place->values[2 * march->count + i];
    if (shortest && !march->population[i]) {
        size = peak > 0 ? fmax(size, peak) : INFINITY;
    }
    return march->settings.tolerance * size + noise + DBL_MIN / DBL_EPSILON;
}

/* The worst error of the trial step against what is allowed; infinite for an impossible step. */
static double error_ratio(March *march, double length) {
    const Place *place = march->place;
    Evaluable *rates = current_form(march)->equations.rates;
    if (!evaluable_evaluate(rates, place->time + length, march->next, march->magnitudes)) {
        return INFINITY;
    }
    evaluable_evaluate(rates, place->time, place->values, march->magnitudes);
    evaluable_magnitudes(rates, march->magnitudes);
    bool shortest = length < 1e-10 * fmax(place->time, march->problem->fast_time);
    double worst = 0;
    for (int i = 0; i < march->count; i++) {
        bool crossed =
            march->population[i] && !place->logarithmic && !(march->next[i] / place->values[i] > 0);
        if (crossed || !isfinite(march->next[i]) || !isfinite(march->error[i])) {
            return INFINITY;
        }
        worst = fmax(worst, fabs(march->error[i]) / allowance(march, i, length, shortest));
    }
    return worst;
}

static void accept(March *march, double length, double time) {
    Place *place = march->place;
    int count = march->count;
    place->last_time = place->time;
    place->last_length = length;
    place->time = time;
    for (int i = 0; i < count; i++) {
        place->values[count + i] = place->values[i];
        place->values[i] = march->next[i];
        double size = holds_logarithm(march, i) ? exp(march->next[i]) : fabs(march->next[i]);
        place->values[2 * count + i] = fmax(place->values[2 * count + i], size);
    }
}

static bool explain_stall(March *march, Error *error) {
    const Place *place = march->place;
    double *rates = march->error;
    evaluable_evaluate(current_form(march)->equations.rates, place->time, place->values, rates);
    for (int i = 0; i < march->count; i++) {
        bool logarithm = holds_logarithm(march, i);
        double size = logarithm ? exp(place->values[i]) : fabs(place->values[i]);
        double growth = logarithm ? rates[i] : rates[i] / place->values[i];
        bool at_peak = size >= place->values[2 * march->count + i];
        if (at_peak && growth * place->time > 1e9) {
            return error_set(error, STATUS_FAILED, "%s blows up at t = %.6g; lower --end",
                             name_of(march, i), place->time);
        }
        if (size > sqrt(DBL_MAX) / 1e4) {
            return error_set(error, STATUS_FAILED,
                             "%s has grown to %.2g by t = %.6g, and the equations overflow; "
                             "lower --end",
                             name_of(march, i), fmin(size, DBL_MAX), place->time);
        }
    }
    return error_set(error, STATUS_FAILED,
                     "the path cannot be followed past t = %.6g, where the equations jump, lose "
                     "their value or have no series; look for a division by zero, or a log or "
                     "root of a number that reaches zero",
                     place->time);
}

static bool controlled_step(March *march, double limit, Error *error) {
    Place *place = march->place;
    double longest = march->problem->forced ? march->settings.end / FORCED_STEPS : INFINITY;
    double shortest = 4 * DBL_EPSILON * fmax(place->time, 1e-30 * march->problem->fast_time);
    double left = limit - place->time;
    take_logarithms_if_deep(march);
    while (review_effort(march, error)) {
        if (place->proposal < shortest) {
            return explain_stall(march, error);
        }
        double length = fmin(place->proposal, longest);
        bool lands = left <= 1.001 * length;
        /* Two even steps, rather than a sliver whose residual would flatter the method. */
        length = lands ? left : fmin(length, left / 2);
        const Scheme *scheme = current_scheme(march);
        int power = scheme->step(current_work(march), (Stride){place->time, place->values, length},
                                 march->next, march->error);
        double ratio = error_ratio(march, length);
        double proposal = length * fmin(fmax(0.85 * pow(ratio, -1.0 / power), 0.2), 4);
        place->spent += lands && ratio <= 1 ? 0 : scheme->cost;
        if (ratio <= 1) {
            bool cut_short = length < place->proposal && proposal > length;
            place->proposal = cut_short ? fmax(place->proposal, proposal) : proposal;
            accept(march, length, lands ? limit : place->time + length);
            return true;
        }
        place->proposal = proposal;
    }
    return false;
}

static bool fixed_step(March *march, double limit, Error *error) {
    Place *place = march->place;
    double length = march->settings.step;
    double time = place->anchor + (place->since_anchor + 1) * length;
    double slack = 1e-9 * length + 1e-14 * limit;
    place->since_anchor++;
    if (time >= limit - slack) {
        length = time > limit + slack ? limit - place->time : length;
        time = place->anchor = limit;
        place->since_anchor = 0;
    }
    march->scheme->step(current_work(march), (Stride){place->time, place->values, length},
                        march->next, march->error);
    for (int i = 0; i < march->count; i++) {
        if (!isfinite(march->next[i])) {
            return error_set(error, STATUS_FAILED,
                             "%s overflows or loses its value in the step from t = %.6g: the step "
                             "of %g is too large, or the solution blows up; lower --step, or leave "
                             "it out for step control",
                             name_of(march, i), place->time, march->settings.step);
        }
    }
    accept(march, length, time);
    return true;
}

bool march_step(March *march, double limit, Error *error) {
    if (march->count == 0) {
        accept(march, limit - march->place->time, limit);
        return true;
    }
    return march->settings.step > 0 ? fixed_step(march, limit, error)
                                    : controlled_step(march, limit, error);
}

double march_time(const March *march) {
    return march->place->time;
}

const double *march_state(const March *march) {
    return march->place->values;
}

bool march_is_logarithmic(const March *march) {
    return march->place->logarithmic;
}

void march_defect(March *march, double *defect) {
    const Place *place = march->place;
    memset(defect, 0, march->count * sizeof(double));
    if (place->last_length > 0) {
        Stride last = {place->last_time, place->values + march->count, place->last_length};
        current_scheme(march)->defect(current_work(march), last, defect);
    }
}

void march_mark(March *march) {
    memcpy(march->mark, march->place, march->place_size);
}

void march_return(March *march) {
    memcpy(march->place, march->mark, march->place_size);
}
