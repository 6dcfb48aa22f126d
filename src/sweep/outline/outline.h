/* A sweep as it was written: the entries of its model files, its own file and each --set, laid over
 * one another. The later stages of reading fill in the rest of each symbol. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_OUTLINE_H
#define ECOSWEEP_SWEEP_OUTLINE_OUTLINE_H

#include "base/names.h"
#include "model/model.h"
#include "model/syntax/parse.h"
#include "sweep/grid/series.h"
#include "sweep/text/document.h"
#include "sweep/text/heading.h"
#include "sweep/text/limits.h"

typedef enum {
    SYMBOL_VARIABLE,
    SYMBOL_DEFINITION,
    SYMBOL_PARAMETER,
    SYMBOL_INDEX,
    SYMBOL_FUNCTION,
    SYMBOL_EQUATION, /* an exception to an indexed variable's equation */
    SYMBOL_REPLACED, /* a later layer gave its name to another kind of symbol */
} SymbolKind;

/* What a mention stands for: a symbol, or else a number such as pi, or else the time. */
typedef struct {
    struct Symbol *symbol;
    double number;
} Referent;

/* A part of a key such as a[i,3]: an index, or else an expression of one fixed value. */
typedef struct {
    struct Symbol *index;
    struct SweepFormula *fixed;
    int value;
} Subscript;

/* A written value and, if that is text, what it means. */
typedef struct SweepFormula {
    const Value *value;
    Heading heading;        /* its key, whose parts are the expression's first locals */
    Subscript *subscripts;  /* one for each part of a key with square brackets */
    const char *drawn_as;   /* the name that seeds its random draws; NULL if it may have none */
    bool is_size;           /* of an index, where another index stands for its size */
    Expression *expression; /* NULL for a plain number */
    Referent *referents;    /* for each mention */
    double number;
    struct ReductionMemo *memos; /* for each reduction */
} SweepFormula;

/* A mention in a formula; with -1, the whole formula. */
typedef struct {
    const SweepFormula *formula;
    int mention;
} Use;

/* What must be built before a symbol is. */
typedef struct {
    struct Symbol *symbol; /* NULL for the time */
    Use use;
} Dependency;

/* An item of an array's list that is an expression. */
typedef struct {
    int offset;
    SweepFormula formula;
} ListedItem;

/* What an array has besides. Its elements are numbered with the last subscript fastest. */
typedef struct {
    const Subscript *shape; /* of its general entry, so all are indices */
    int size;
    struct Symbol *exceptions;  /* the first of a chain, in the order declared */
    struct Symbol *patterns;    /* likewise for those that have an index in their key */
    struct Symbol **singles[2]; /* for each element, the exception to its setting and equation */
    int self_uses;              /* see entries.c */
    Node *nodes[2];             /* see elements.c */
} Array;

/* An "exception" is an entry for some of an array's elements, such as m[3] or a[i,i]. It is a
 * symbol under that name, so one element can be an axis as any parameter can. */
typedef struct Symbol {
    SymbolKind kind;
    const char *name;
    Place place;
    SweepFormula equation; /* of a variable */
    SweepFormula setting;  /* a value, a definition, a start, or the size of an index */

    int equation_layer; /* layers count from 1, the innermost model file */
    int setting_layer;
    Place setting_place; /* of its key */
    int rank;            /* of its setting, in the order written */
    bool is_added;       /* a parameter that the innermost model lacks */
    bool is_overridden;  /* by --set */
    bool was_definition;

    int arity;      /* its subscripts, or a function's arguments; 0 for an exception */
    int free_count; /* the different indices in the key of its setting */
    Array array;
    bool is_exception;
    struct Symbol *owner; /* the array of an exception */
    struct Symbol *next_exception;
    struct Symbol *next_pattern;
    int listed_at; /* where its list or table starts among the outline's listed values */
    ListedItem *items;
    int item_count;

    int size;              /* of an index */
    const Value *labels;   /* the list of an index's names, or NULL */
    NameTable label_table; /* from token_key to an item of that list */

    const double *column;      /* its values in the sample's table, or NULL */
    const ValueSeries *series; /* of an axis or a sampled quantity, else NULL */
    const char *axis_name;
    int index; /* among the model's symbols of its kind; for an array, that of its first variable */
    Dependency *dependencies;
    int dependency_count;
    int visit;         /* the state of the search for cycles */
    bool is_reached;   /* from an equation, a start or an event */
    bool is_drawn;     /* its own value, or that of one of its elements, holds a random draw */
    bool uses_arrays;  /* or reductions, directly or not */
    Node model_node;   /* what its name stands for in an equation */
    Node setting_node; /* its value at the start of an instance, in the settings' graph */
    unsigned depends;  /* DEPENDS_ON_ flags, through every definition that it uses */
} Symbol;

typedef enum {
    MUST_BE_FINITE,
    MUST_BE_POSITIVE,
    MUST_NOT_BE_NEGATIVE,
    MUST_NOT_BE_ZERO,
} Demand;

/* What a node of the model's graph must be in every instance. */
typedef struct {
    Node node;
    Demand demand;
    bool is_whole;
    const char *what;
    Place place;
} Requirement;

/* A parameter or a variable of the model. */
typedef struct {
    Node node;            /* its value or start, in the settings' graph */
    const Symbol *symbol; /* whose setting gives it; NULL for the number of the draw */
} Slot;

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
    OUTPUT_KEY_RICHNESS,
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
    bool has_equations;
    bool is_map;
    bool has_indices;
    const Value *events, *thresholds, *totals, *phases;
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
    Expression **expressions; /* all that were parsed, to be destroyed */
    int expression_count;
    double *listed; /* the lists and tables of arrays */
    int listed_size;
    double drawn_size; /* of the arrays that hold draws */
    bool has_draws;
    struct WrittenEvent *written_events;
    int written_event_count;
    struct Roles *roles;
    Requirement *requirements;
    int requirement_count;

    /* Linking fills these. The leaves of the settings are the axes and sampled quantities. */
    Model *model;
    struct Realm *equations;
    struct Realm *settings;
    Slot *parameters;
    Slot *starts;
    struct MatrixSum *matrix_sums;
    Node matrix_entries[LIMIT_MATRICES]; /* for each of the model's, in the settings' graph */
    uint64_t seed;
    int draw_parameter; /* the parameter that holds the number of the draw, or -1 */
    int building_depth;
    size_t building_steps;
} Outline;

Place use_place(Use use);

void outline_release(Outline *outline);

#endif
