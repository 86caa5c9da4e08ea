/* What the general readers first make of each node: an LP whose columns and rows come in any
 * order and need not be those of its neighbours. Assembly turns the drafts into a program. */
#ifndef SUNKEEP_MODEL_DRAFT_H
#define SUNKEEP_MODEL_DRAFT_H

#include "solve/program.h"

/* The variables, as indices in program.variables, that hold a state before and after a stage. */
struct state_link {
    size_t incoming, outgoing;
};

struct draft {
    struct lp lp;
    size_t *variable_of_column;     /* distinct */
    size_t *constraint_of_row;      /* distinct, or NOT_FOUND */
    bool shares_names;              /* those two belong to another draft */
    const struct state_link *links; /* by state; NULL in the empty draft of a path that has ended */
};

struct drafts {
    size_t count;
    struct draft *nodes; /* stage by stage */
    size_t item_count;   /* columns, rows and entries so far */
};

bool drafts_allocate(struct drafts *drafts, const struct lattice *lattice, struct error *error);
void drafts_free(struct drafts *drafts);

/* Makes room for a draft's two name maps. */
bool draft_begin(struct draft *draft, size_t max_columns, size_t max_rows, struct error *error);
/* The same with copies of two maps, which are of the size of `shape`. */
bool draft_begin_like(struct draft *draft, const size_t *variable_of_column,
                      const size_t *constraint_of_row, const struct lp *shape, struct error *error);
bool draft_same_names(const struct draft *a, const struct draft *b);
/* Reads a huge bound as none, and refuses other huge numbers. */
bool draft_settle(struct draft *draft, const struct program *program, struct error *error);
/* Settles it, refuses too large a model, and shares what it has in common with its stage's first.
 */
bool draft_finish(struct drafts *drafts, struct draft *draft, const struct draft *first,
                  const struct program *program, struct error *error);
/* Adds `more` to a running count of columns, rows and entries, within the limit. */
bool draft_count_items(size_t *item_count, size_t more, struct error *error);
void draft_free(struct draft *draft);

/* Fills an allocated program, whose initial state is set, and empties the drafts. A variable is 0
 * at a node that lacks it. */
bool drafts_assemble(struct drafts *drafts, struct program *program, struct error *error);

#endif
