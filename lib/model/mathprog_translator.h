/* GLPK's translator at work on one stage model: from the values of its parameters to a draft. */
#ifndef SUNKEEP_MODEL_MATHPROG_TRANSLATOR_H
#define SUNKEEP_MODEL_MATHPROG_TRANSLATOR_H

#include "common/limits.h"
#include "model/draft.h"
#include "model/mathprog_bindings.h"

#include <glpk.h>

struct translator {
    struct program *program; /* it gets the names and the states */
    struct error *error;
    struct tokens tokens;
    struct outline outline;
    struct bindings bindings;
    struct script script;
    struct script_mark node_data;
    enum { HOLDS_NOTHING, HOLDS_FIRST_STAGE, HOLDS_LATER_STAGE } script_holds;
    struct drafts drafts;
    struct state_link links[MAX_STATES];
    double initial_state[MAX_STATES]; /* NAN where the model gives none */
    /* The translation at hand. */
    size_t stage, node;
    struct draft *draft;
    glp_prob *problem;
    int *indices; /* room for one of GLPK's rows */
    double *values;
    size_t index_capacity, value_capacity;
    bool succeeded;
};

/* Parses the whole file as it stands, so that no mistake can hide in a part that we leave out. */
bool translator_check_syntax(struct translator *translator);
/* Fills a zeroed draft, which still needs draft_finish. `values` is by binding; the translator's
 * stage and node are for messages, and tell whether the initial state is wanted. */
bool translator_run(struct translator *translator, const double *values, struct draft *draft);
/* Starts the error with the place where a column or row such as "level[north]" is declared. */
bool translator_locate(const struct translator *translator, const char *member);

/* Fills the drafts of all nodes (mathprog_nodes.c). */
bool translate_nodes(struct translator *translator);

#endif
