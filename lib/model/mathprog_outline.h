/* The statements of a MathProg file that GLPK has parsed without complaint. */
#ifndef SUNKEEP_MODEL_MATHPROG_OUTLINE_H
#define SUNKEEP_MODEL_MATHPROG_OUTLINE_H

#include "common/names.h"
#include "model/mathprog_tokens.h"

/* The names of the statements that we add to a model start so. */
#define OWN_PREFIX "sunkeep_"
#define PREVIOUS_SUFFIX "_prev"
#define INITIAL_SUFFIX "_init"

/* The limits on what GLPK is asked to translate. */
enum { MAX_MATHPROG_MEMBERS = 10000000, MAX_MATHPROG_MEGABYTES = 1024 };

enum statement_kind {
    STATEMENT_SET,
    STATEMENT_PARAMETER,
    STATEMENT_VARIABLE,
    STATEMENT_CONSTRAINT,
    STATEMENT_OBJECTIVE,
    STATEMENT_CONTROL, /* check, and the pieces of a for statement around its body */
    STATEMENT_OUTPUT,  /* display, printf, table ... OUT */
    STATEMENT_DATA,    /* any statement of the data section */
};

struct statement {
    enum statement_kind kind;
    const struct token *first, *end;
    const char *name;               /* what it declares or gives data to, or NULL */
    const struct token *domain;     /* the opening brace, or NULL */
    const struct token *assignment; /* the colon of a declaration's ":=", or NULL */
    size_t subscript_count;         /* as the model uses the name; 0 if it never subscripts it */
    bool after_solve;               /* it is, or gives data to, part of a report */
    bool has_data, is_used, is_recursive;
    bool shares_data;    /* one table in the data section serves it and other names */
    bool acts_abruptly;  /* see mathprog_dependence.c */
    bool has_limits;     /* such as >= 0, on a parameter */
    size_t chain_length; /* the most tokens in a chain of definitions that ends with it */
};

struct outline {
    const char *file;
    size_t count, capacity;
    struct statement *statements; /* without solve, data and end */
    struct names names;           /* of the declarations */
    size_t *statement_of_name, name_capacity;
    bool maximise;
};

/* Also refuses what cannot be a stage model. */
bool outline_read(const struct tokens *tokens, struct outline *outline, struct error *error);
void outline_free(struct outline *outline);
/* Two parts of outline_read, in mathprog_refusals.c and mathprog_dependence.c. */
bool outline_check_runnable(const struct outline *outline, const struct statement *statement,
                            struct error *error);
void outline_mark_abrupt(const struct outline *outline);

/* The declaration of the name that is `length` bytes of `name` and then `suffix`, or NULL. */
struct statement *outline_find(const struct outline *outline, const char *name, size_t length,
                               const char *suffix);
/* For the variable x or x_prev of a state, the other one; else NULL. */
const struct statement *outline_previous(const struct outline *outline,
                                         const struct statement *variable);
const struct statement *outline_current(const struct outline *outline,
                                        const struct statement *previous);
/* For the variable x_prev, the parameter x_init, or NULL. */
const struct statement *outline_initial(const struct outline *outline,
                                        const struct statement *previous);

bool statement_has_suffix(const struct statement *statement, const char *suffix);
/* Whether the word stands in the statement, outside any bracket. */
bool statement_says(const struct statement *statement, const char *word);

#endif
