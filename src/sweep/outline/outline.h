/* A sweep as it was written: the entries of its model files, its own file and each --set, laid over
 * one another. The later stages of reading fill in the rest of each symbol. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_OUTLINE_H
#define ECOSWEEP_SWEEP_OUTLINE_OUTLINE_H

#include "base/names.h"
#include "model/syntax/parse.h"
#include "sweep/grid/series.h"
#include "sweep/text/document.h"

typedef enum {
    SYMBOL_VARIABLE,
    SYMBOL_DEFINITION,
    SYMBOL_PARAMETER,
    SYMBOL_REPLACED, /* a later layer gave its name to another kind of symbol */
} SymbolKind;

/* A written value and, if that is text, what it means. */
typedef struct {
    const Value *value;
    Expression *expression;  /* NULL for a plain number */
    struct Symbol **symbols; /* for each mention; NULL for `t`, `pi` and what is no value */
    double number;
} SweepFormula;

typedef struct Symbol {
    SymbolKind kind;
    const char *name;
    Place place;
    SweepFormula equation; /* of a variable */
    SweepFormula setting;  /* a parameter's value, a definition, or a variable's start */

    int equation_layer; /* layers count from 1, the innermost model file */
    int setting_layer;
    Place setting_place; /* of its key */
    int rank;            /* of its setting, in the order written */
    bool is_added;       /* a parameter that the innermost model lacks */
    bool is_overridden;  /* by --set */
    bool was_definition;

    const double *column;      /* its values in the sample's table, or NULL */
    const ValueSeries *series; /* of an axis or a sampled quantity, else NULL */
    const char *axis_name;
    int index;         /* among the model's symbols of its kind */
    int visit;         /* the state of the search for cycles */
    bool is_reached;   /* from an equation or a start */
    Node model_node;   /* what its name stands for in an equation */
    Node setting_node; /* its value at the start of an instance, in the outline's graph */
    unsigned depends;  /* DEPENDS_ON_ flags, through every definition that it uses */
} Symbol;

enum {
    SAMPLE_KEY_METHOD,
    SAMPLE_KEY_POINTS,
    SAMPLE_KEY_SEED,
    SAMPLE_KEY_TABLE,
    SAMPLE_KEY_COUNT,
    SOLVER_KEY_LIMIT = 16,
};

enum {
    OUTPUT_KEY_VARIABLES,
    OUTPUT_KEY_EQUILIBRIA,
    OUTPUT_KEY_OBSERVE,
    OUTPUT_KEY_COUNT,
};

/* An absent entry is NULL. */
typedef struct {
    Report *report;
    Symbol **symbols; /* in the order declared */
    int symbol_count;
    NameTable table; /* from token_key to Symbol */
    int layer;
    bool is_overriding;
    int rank_count;
    Place place; /* the start of the outermost file */
    const Value *name, *description, *axis_order;
    const Value *output[OUTPUT_KEY_COUNT];
    const Value *sample[SAMPLE_KEY_COUNT];
    const Value *solver[SOLVER_KEY_LIMIT]; /* in the order of `solver_keys` */
    Place sample_place;
    int table_layer;
    bool has_fixed_a_draw; /* a later layer replaced a range */

    NameTable mentioned; /* the keys that any expression uses */
    size_t expression_bytes;
    size_t listed_count;
    size_t table_rows;
    Graph *graph; /* of the settings; its leaves are the axes and sampled quantities */
} Outline;

void outline_release(Outline *outline);

#endif
