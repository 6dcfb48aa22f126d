#include "kernel/emit.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* A compiler's time grows faster than a function's length, so a long one is cut into parts. */
enum {
    PART_SIZE = 400,
    /* Within a window, chains of dependent statements are woven together, so that they overlap. */
    WINDOW_SIZE = 100,
};

static const char signature[] = "const Vector *restrict constants, Vector time, "
                                "const Vector *restrict state, Vector *restrict results";

typedef struct {
    int uses;
    int part;
    int turn;    /* statements are written in this order: by window, then by depth in it */
    int kept_as; /* its place, from 1, among the values that pass between parts */
    bool fused;  /* a product that is written inside the sum that uses it */
} Usage;

typedef struct {
    const Program *program;
    Usage *usage;
    int statement_count;
    int kept_count;
    Text *source;
} Emitter;

static bool is_leaf(const Term *step) {
    return step->operand[0] == NODE_NONE;
}

static void choose_fusions(Emitter *emitter) {
    const Program *program = emitter->program;
    for (int output = 0; output < program->output_count; output++) {
        emitter->usage[program->outputs[output]].uses++;
    }
    for (int place = 0; place < program->step_count; place++) {
        for (int side = 0; side < 3 && program->steps[place].operand[side] != NODE_NONE; side++) {
            emitter->usage[program->steps[place].operand[side]].uses++;
        }
    }
    for (int place = 0; place < program->step_count; place++) {
        const Term *step = &program->steps[place];
        bool sums = step->operation == OPERATION_ADD || step->operation == OPERATION_SUBTRACT;
        for (int side = 1; sums && side >= 0; side--) {
            int operand = step->operand[side];
            if (program->steps[operand].operation == OPERATION_MULTIPLY &&
                emitter->usage[operand].uses == 1) {
                emitter->usage[operand].fused = true;
                break;
            }
        }
    }
}

static void keep_if_needed(Emitter *emitter, int place, int part) {
    Usage *usage = &emitter->usage[place];
    if (!is_leaf(&emitter->program->steps[place]) && usage->part != part && !usage->kept_as) {
        usage->kept_as = ++emitter->kept_count;
    }
}

/* The turn after those of the statement's operands, and no earlier than `turn`. */
static int turn_after(const Emitter *emitter, int place, int turn) {
    const Term *step = &emitter->program->steps[place];
    for (int side = 0; side < 3 && step->operand[side] != NODE_NONE; side++) {
        const Usage *operand = &emitter->usage[step->operand[side]];
        int earliest =
            operand->fused ? turn_after(emitter, step->operand[side], turn) : operand->turn + 1;
        turn = earliest > turn ? earliest : turn;
    }
    return turn;
}

static void choose_parts(Emitter *emitter) {
    const Term *steps = emitter->program->steps;
    for (int place = 0; place < emitter->program->step_count; place++) {
        if (is_leaf(&steps[place]) || emitter->usage[place].fused) {
            continue;
        }
        int window_start = emitter->statement_count / WINDOW_SIZE * WINDOW_SIZE;
        emitter->usage[place].turn = turn_after(emitter, place, window_start + 1);
        int part = emitter->usage[place].part = emitter->statement_count++ / PART_SIZE;
        for (int side = 0; side < 3 && steps[place].operand[side] != NODE_NONE; side++) {
            int operand = steps[place].operand[side];
            if (emitter->usage[operand].fused) {
                keep_if_needed(emitter, steps[operand].operand[0], part);
                keep_if_needed(emitter, steps[operand].operand[1], part);
            } else {
                keep_if_needed(emitter, operand, part);
            }
        }
    }
}

static Emitter plan(const Program *program, Text *source) {
    Emitter emitter = {program, memory_allocate(program->step_count, sizeof(Usage)), 0, 0, source};
    choose_fusions(&emitter);
    choose_parts(&emitter);
    return emitter;
}

static void write_number(Text *source, double value) {
    if (isfinite(value)) {
        text_append(source, "vector_all(%a)", value);
    } else {
        text_append(source, "vector_all(%s)",
                    isnan(value) ? "NAN" : (value > 0 ? "INFINITY" : "-INFINITY"));
    }
}

static void write_value(const Emitter *emitter, const char *before, int place, int part) {
    const Term *step = &emitter->program->steps[place];
    text_append(emitter->source, "%s", before);
    if (step->operation == OPERATION_CONSTANT) {
        write_number(emitter->source, step->value);
    } else if (step->operation == OPERATION_TIME) {
        text_append(emitter->source, "time");
    } else if (is_leaf(step)) {
        text_append(emitter->source, "%s[%d]",
                    step->operation == OPERATION_VARIABLE ? "state" : "constants", step->index);
    } else if (emitter->usage[place].part != part) {
        text_append(emitter->source, "kept[%d]", emitter->usage[place].kept_as - 1);
    } else {
        text_append(emitter->source, "value%d", place);
    }
}

static void write_fused(const Emitter *emitter, const Term *step, int side, int part) {
    const Term *product = &emitter->program->steps[step->operand[side]];
    bool subtracts = step->operation == OPERATION_SUBTRACT;
    write_value(emitter, subtracts && side ? "vector_fused(-" : "vector_fused(",
                product->operand[0], part);
    write_value(emitter, ", ", product->operand[1], part);
    write_value(emitter, subtracts && !side ? ", -" : ", ", step->operand[1 - side], part);
    text_append(emitter->source, ")");
}

static void write_expression(const Emitter *emitter, const Term *step, int part) {
    static const char *const signs[OPERATION_COUNT] = {[OPERATION_ADD] = " + ",
                                                       [OPERATION_SUBTRACT] = " - ",
                                                       [OPERATION_MULTIPLY] = " * ",
                                                       [OPERATION_DIVIDE] = " / "};
    if (step->operation == OPERATION_NEGATE) {
        write_value(emitter, "-", step->operand[0], part);
    } else if (!signs[step->operation]) {
        text_append(emitter->source, "vector_%s", operation_facts[step->operation].name);
        for (int side = 0; side < operation_facts[step->operation].arity; side++) {
            write_value(emitter, side ? ", " : "(", step->operand[side], part);
        }
        text_append(emitter->source, ")");
    } else if (emitter->usage[step->operand[0]].fused || emitter->usage[step->operand[1]].fused) {
        write_fused(emitter, step, emitter->usage[step->operand[1]].fused, part);
    } else {
        write_value(emitter, "", step->operand[0], part);
        write_value(emitter, signs[step->operation], step->operand[1], part);
    }
}

static void write_statement(const Emitter *emitter, int place, int part) {
    text_append(emitter->source, "    Vector value%d = ", place);
    write_expression(emitter, &emitter->program->steps[place], part);
    text_append(emitter->source, ";\n");
    if (emitter->usage[place].kept_as) {
        text_append(emitter->source, "    kept[%d] = value%d;\n", emitter->usage[place].kept_as - 1,
                    place);
    }
}

static void write_part(const Emitter *emitter, int part) {
    const Program *program = emitter->program;
    int places[PART_SIZE];
    int count = 0;
    for (int place = 0; place < program->step_count; place++) {
        int turn = emitter->usage[place].turn;
        if (turn && emitter->usage[place].part == part) {
            int slot = count++;
            for (; slot > 0 && emitter->usage[places[slot - 1]].turn > turn; slot--) {
                places[slot] = places[slot - 1];
            }
            places[slot] = place;
        }
    }
    for (int slot = 0; slot < count; slot++) {
        write_statement(emitter, places[slot], part);
    }
    for (int output = 0; output < program->output_count; output++) {
        if (emitter->usage[program->outputs[output]].part == part) {
            text_append(emitter->source, "    results[%d]", output);
            write_value(emitter, " = ", program->outputs[output], part);
            text_append(emitter->source, ";\n");
        }
    }
}

void emit_function(Text *source, const char *prefix, const char *name, const Program *program) {
    Emitter emitter = plan(program, source);
    int part_count = (emitter.statement_count + PART_SIZE - 1) / PART_SIZE;
    for (int part = 0; part_count > 1 && part < part_count; part++) {
        text_append(source,
                    "static __attribute__((noinline)) void %s_%d(%s, Vector *restrict kept) {\n",
                    name, part, signature);
        write_part(&emitter, part);
        text_append(source, "}\n");
    }
    text_append(source, "%s void %s(%s) {\n", prefix, name, signature);
    if (part_count > 1) {
        text_append(source, "    Vector kept[%d];\n", emitter.kept_count + 1);
        for (int part = 0; part < part_count; part++) {
            text_append(source, "    %s_%d(constants, time, state, results, kept);\n", name, part);
        }
    } else {
        write_part(&emitter, 0);
    }
    text_append(source, "}\n");
    free(emitter.usage);
}

int emit_size(const Program *program) {
    Emitter emitter = plan(program, NULL);
    free(emitter.usage);
    return emitter.statement_count;
}
