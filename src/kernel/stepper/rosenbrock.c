/* The stiff stepper: Steinebach's Rosenbrock method Rodas5P (BIT 63, 2023), over vectors of
 * instances. It is of order 5 and L-stable, and needs no iteration, so all lanes do the same work.
 *
 * With W = I/(γh) − J, stage i solves W·kᵢ = f(t + cᵢh, y + Σ aᵢⱼkⱼ) + Σ Cᵢⱼkⱼ/h + dᵢh·∂f/∂t. The
 * last three stages each add to the result, and the very last is the error estimate. */
#include "control.h"
#include "record.h"

enum {
    STAGES = 8,
    SUMMED_FROM = 5, /* the first stage whose point is the last one's plus its k */
};

static const double diagonal_weight = 0.21193756319429014;
static const double time_shares[STAGES] = {
    0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1};
static const double drift_weights[STAGES] = {0.21193756319429014, -0.42387512638858027,
                                             -0.3384627126235924, 1.8046452872882734,
                                             2.325825639765069};
static const double point_weights[SUMMED_FROM + 1][SUMMED_FROM] = {
    {0},
    {3},
    {2.849394379747939, 0.45842242204463923},
    {-6.954028509809101, 2.489845061869568, -10.358996098473584},
    {2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641},
    {-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256,
     0.030198172008377946},
};
static const double coupling[STAGES][STAGES - 1] = {
    {0},
    {-14.155112264123755},
    {-17.97296035885952, -2.859693295451294},
    {147.12150275711716, -1.41221402718213, 71.68940251302358},
    {165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306},
    {24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125,
     -0.6610691825249471},
    {30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783,
     -19.097331116725623, -28.087943162872662},
    {37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047,
     -40.06618937091002, -54.66780262877968, -9.48861652309627},
};
/* Within a step the path is its chord plus θ(1 − θ)(b₀ + θb₁ + θ²b₂), where bₘ = Σ these·k. */
static const double bulge_weights[3][STAGES] = {
    {25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204,
     0.524948541321073, 1.1241088310450404, 0.4272876194431874, -0.17202221070155493},
    {-9.91568850695171, -0.9689944594115154, 3.0438037242978453, -24.495224566215796,
     20.176138334709044, 15.98066361424651, -6.789040303419874, -6.710236069923372},
    {11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643,
     -52.072871366152654, -59.78993625266729, -0.15582684282751913, 4.883087185713722},
};

/* The evidence reads the path from cubics, which miss it by b₂/16. That may be 20 tolerances. */
static const double cubic_error_weight = 1.0 / 16 / 20;

/* The tangent's rates depend on the point through second derivatives, which are taken as a
 * difference over this share of a stage. */
static const double difference_share = 1e-6;

/* One group's step. Each list has a vector for each variable, and then for each part of the
 * tangent. */
typedef struct {
    const Lanes *lanes;
    const Vector *group;
    const Vector *row;
    Vector length;
    Vector reciprocal;
    int size; /* of the lists in use: without the tangent if that is zero in every lane */
    Vector *matrix;
    Vector *drift; /* ∂f/∂t */
    Vector *stages;
    Vector *point;
    Vector *rates;
    Vector *start_rates;
    Vector *beside;
} Step;

VECTOR_INLINE int count_of(const Lanes *lanes) {
    (void)lanes;
    return MODEL_LAYOUT(lanes).variable_count;
}

static void call(const Step *step, StiffRoutine routine, Vector time, const Vector *point,
                 Vector *results) {
    const Lanes *lanes = step->lanes;
    MODEL_CALL(lanes, routine, step->group + MODEL_LAYOUT(lanes).constants, time, point, results);
}

/* An entry with no value is left out: the error estimate then says whether that matters. */
static void fill_matrix(const Step *step) {
    const Elimination *plan = step->lanes->elimination;
    int count = count_of(step->lanes);
    Vector *matrix = step->matrix;
    call(step, STIFF_SLOPES, step->row[ROW_TIME], step->row + ROW_STATE, step->drift);
    for (int cell = 0; cell < count + plan->entry_count; cell++) {
        Vector slope = step->drift[cell];
        step->drift[cell] =
            vector_select(slope - slope, cell < count ? slope : -slope, vector_all(0));
    }
    for (int cell = plan->entry_count; cell < plan->cell_count; cell++) {
        matrix[cell] = vector_all(0);
    }
    for (int place = 0; place < count; place++) {
        matrix[plan->pivots[place].cell] += step->reciprocal * (1 / diagonal_weight);
    }
}

/* Each pivot is replaced by its reciprocal. A tiny one spoils the step, which is then rejected. */
static void factor(const Step *step) {
    const Elimination *plan = step->lanes->elimination;
    int count = count_of(step->lanes);
    Vector *restrict matrix = step->matrix;
    for (const Pivot *pivot = plan->pivots; pivot < plan->pivots + count; pivot++) {
        Vector reciprocal = matrix[pivot->cell] = 1 / matrix[pivot->cell];
        for (const Entry *below = pivot->below; below < pivot->right; below++) {
            const int *cells = plan->cells + (ptrdiff_t)below->variable * count;
            Vector multiple = matrix[below->cell] *= reciprocal;
            for (const Entry *right = pivot->right; right < pivot->end; right++) {
                Vector *target = matrix + cells[right->variable];
                *target = vector_fused(-multiple, matrix[right->cell], *target);
            }
        }
    }
}

static void solve(const Step *step, Vector *restrict vector) {
#ifdef MODEL_SOLVE
    MODEL_SOLVE(step->matrix, vector);
#else
    const Pivot *first = step->lanes->elimination->pivots;
    const Pivot *pivot = first;
    const Vector *restrict matrix = step->matrix;
    for (; pivot < first + count_of(step->lanes); pivot++) {
        Vector value = -vector[pivot->variable];
        for (const Entry *below = pivot->below; below < pivot->right; below++) {
            vector[below->variable] =
                vector_fused(matrix[below->cell], value, vector[below->variable]);
        }
    }
    while (pivot-- > first) {
        Vector value = vector[pivot->variable];
        for (const Entry *right = pivot->right; right < pivot->end; right++) {
            value = vector_fused(-matrix[right->cell], vector[right->variable], value);
        }
        vector[pivot->variable] = value * matrix[pivot->cell];
    }
#endif
}

/* Σ weights[j]·kⱼ over the first so many stages, for one number. */
VECTOR_INLINE Vector combine(const Step *step, const double *weights, int stages, int index) {
    const Vector *own = step->stages + (ptrdiff_t)index * STAGES;
    Vector sum = vector_all(0);
    _Pragma("GCC unroll 8") for (int stage = 0; stage < STAGES; stage++) {
        if (stage == stages) {
            break;
        }
        sum = vector_fused(vector_all(weights[stage]), own[stage], sum);
    }
    return sum;
}

static void finish_stage(const Step *step, int stage, int first) {
    /* A private copy lets the compiler see that no store changes it. */
    const Step own = *step;
    int end = first + count_of(own.lanes);
    for (int index = first; index < end; index++) {
        own.rates[index] = vector_fused(
            own.reciprocal, combine(&own, coupling[stage], stage, index), own.rates[index]);
    }
    solve(step, own.rates + first);
    for (int index = first; index < end; index++) {
        own.stages[index * STAGES + stage] = own.rates[index];
    }
}

/* The Jacobian of point and tangent together is block triangular, with J twice on its diagonal. */
static void take_tangent_stage(const Step *step, int stage, Vector time) {
    int count = count_of(step->lanes);
    const Vector *start = step->row + ROW_STATE;
    for (int index = 0; index < count; index++) {
        step->beside[index] =
            vector_fused(vector_all(difference_share), step->rates[index], start[index]);
        step->beside[count + index] = start[count + index];
    }
    Vector *changed = step->beside + 2 * (ptrdiff_t)count;
    call(step, STIFF_TANGENT,
         step->row[ROW_TIME] + step->length * (difference_share * drift_weights[stage]),
         step->beside, changed);
    call(step, STIFF_TANGENT, time, step->point, step->rates);
    for (int index = count; index < 2 * count; index++) {
        step->start_rates[index] = stage ? step->start_rates[index] : step->rates[index];
        step->rates[index] += (changed[index] - step->start_rates[index]) * (1 / difference_share);
    }
    finish_stage(step, stage, count);
}

static void take_stage(const Step *step, int stage) {
    int count = count_of(step->lanes);
    for (int index = 0; index < step->size; index++) {
        step->point[index] =
            stage > SUMMED_FROM
                ? step->point[index] + step->stages[index * STAGES + stage - 1]
                : step->row[ROW_STATE + index] + combine(step, point_weights[stage], stage, index);
    }
    Vector time = step->row[ROW_TIME] + step->length * time_shares[stage];
    call(step, STIFF_RATES, time, step->point, step->rates);
    for (int index = 0; index < count; index++) {
        step->rates[index] = vector_fused(step->length * drift_weights[stage], step->drift[index],
                                          step->rates[index]);
    }
    finish_stage(step, stage, 0);
    if (step->size > count) {
        take_tangent_stage(step, stage, time);
    }
}

/* A stiff rate magnifies the state's tiny error, so the rates that are recorded are the slopes of
 * the step's own curve. Leaves them in `start_rates` and `rates`, and returns the squared error. */
static Vector finish_step(const Step *step) {
    const Lanes *lanes = step->lanes;
    Vector squared = vector_all(0);
    for (int index = 0; index < step->size; index++) {
        Vector start = step->row[ROW_STATE + index];
        Vector error = step->stages[index * STAGES + STAGES - 1];
        Vector change = combine(step, point_weights[SUMMED_FROM], SUMMED_FROM, index) +
                        step->stages[index * STAGES + SUMMED_FROM] +
                        step->stages[index * STAGES + SUMMED_FROM + 1] + error;
        Vector end = step->point[index] = start + change;
        Vector early = combine(step, bulge_weights[0], STAGES, index);
        Vector quartic = combine(step, bulge_weights[2], STAGES, index);
        step->start_rates[index] = (change + early) * step->reciprocal;
        step->rates[index] =
            (change - early - combine(step, bulge_weights[1], STAGES, index) - quartic) *
            step->reciprocal;
        Vector size = vector_maximum(vector_absolute(start), vector_absolute(end));
        error =
            vector_maximum(vector_absolute(quartic) * cubic_error_weight, vector_absolute(error)) /
            error_scale(lanes, step->group, index, size);
        squared = vector_fused(error, error, squared);
    }
    return squared;
}

/* A step that ends where the rates have no value would leave the next with nowhere to start. */
static Vector poison_at_end(const Step *step) {
    Vector poison = vector_all(0);
    call(step, STIFF_RATES, step->row[ROW_TIME] + step->length, step->point, step->beside);
    for (int index = 0; index < count_of(step->lanes); index++) {
        poison += step->beside[index] - step->beside[index];
    }
    return poison;
}

static Step prepare(const Lanes *lanes, Vector *group) {
    ptrdiff_t count = count_of(lanes);
    Step step = {
        .lanes = lanes, .group = group, .size = (int)count, .drift = (Vector *)lanes->work};
    step.matrix = step.drift + count;
    step.stages = step.matrix + lanes->elimination->cell_count;
    step.point = step.stages + 2 * count * STAGES;
    step.rates = step.point + 2 * count;
    step.start_rates = step.rates + 2 * count;
    step.beside = step.start_rates + 2 * count;
    Vector *row = row_at(lanes, group, 0);
    row[ROW_TIME] = group[LANE_TIME];
    row[ROW_STEP] = vector_all(0);
    for (int index = 0; index < 2 * count; index++) {
        row[ROW_STATE + index] = group[LANE_STATE + index];
        step.point[index] = step.rates[index] = row[ROW_STATE + 2 * count + index] = vector_all(0);
        step.size =
            index >= count && !vector_is_zero(row[ROW_STATE + index]) ? 2 * (int)count : step.size;
    }
    call(&step, STIFF_RATES, row[ROW_TIME], row + ROW_STATE, row + ROW_STATE + 2 * count);
    return step;
}

static void advance_group(const Lanes *lanes, Vector *group) {
    Step step = prepare(lanes, group);
    Vector precision = precision_of(group);
    Vector unmoved = vector_all(0); /* not negative until a lane has kept a step */
    for (int tried = 0; tried < SEGMENT_STEPS; tried++) {
        Vector *row = row_at(lanes, group, tried);
        Vector length = allowed_step(group, row, tried);
        if (vector_is_zero(length)) {
            record_standstill(lanes, group, tried);
            return;
        }
        step.row = row;
        step.length = vector_select(-length, vector_all(1), length);
        step.reciprocal = 1 / step.length;
        fill_matrix(&step);
        factor(&step);
        for (int stage = 0; stage < STAGES; stage++) {
            take_stage(&step, stage);
        }
        Vector squared = finish_step(&step) * precision;
        squared += poison_at_end(&step);
        Vector margin = vector_select(-length, vector_all(-1), 1 - squared);
        /* The estimate goes as the fifth power of the step. */
        Vector bounded = vector_maximum(vector_minimum(squared, vector_all(1e8)), vector_all(1e-8));
        Vector proposed = group[LANE_STEP];
        propose_step(group, length, 0.85 * rough_power(bounded, -0.1), margin);
        group[LANE_STEP] = vector_select(-length, proposed, group[LANE_STEP]);
        Vector *rates = row + ROW_STATE + MODEL_DIMENSION(lanes);
        for (int index = 0; index < step.size; index++) {
            rates[index] = vector_select(vector_minimum(unmoved, margin), step.start_rates[index],
                                         rates[index]);
        }
        unmoved = vector_select(margin, vector_all(-1), unmoved);
        record_step(lanes, group, row, length, margin, step.point, step.rates);
    }
}

static void advance(const Lanes *lanes) {
    for (int index = 0; index < lanes->busy_groups; index++) {
        advance_group(lanes, group_at(lanes, index));
    }
    sum_up(lanes);
}

extern const Stepper MODEL_STIFF_STEPPER;
const Stepper MODEL_STIFF_STEPPER = {
    .width = VECTOR_WIDTH, .groups = 1, .advance = advance, .sum_up = sum_up};
