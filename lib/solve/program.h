/* The centre of sunkeep: a multistage linear program on a Markov lattice. Model readers produce
 * it; training and simulation consume it. */
#ifndef SUNKEEP_SOLVE_PROGRAM_H
#define SUNKEEP_SOLVE_PROGRAM_H

#include "solve/lattice/lattice.h"
#include "solve/lp/lp.h"

/* The nodes of a stage have the same columns and rows, with any values. Column order is that of
 * lp/stage_solver.h: incoming state, outgoing state, the rest. */
struct program_stage {
    struct lp *nodes;
    size_t *variable_of_column; /* index in program.variables; NOT_FOUND if not to be shown */
    size_t *constraint_of_row;  /* index in program.constraints; NOT_FOUND if it has no name */
};

struct program {
    struct lattice lattice;
    struct program_stage *stages;
    struct names states, variables, constraints;
    double *initial_state;
    bool maximise; /* the LPs and cuts always minimise: they then hold the negated objective */
};

/* Once the lattice and the states are set: an empty LP for every node, and a zero initial state. */
bool program_allocate(struct program *program, struct error *error);
/* Once a stage's LPs are built: its two name maps, all NOT_FOUND. */
bool program_allocate_names(struct program *program, size_t stage, struct error *error);
/* Once a node's LP is built for good: lets it share what it has in common with its stage's first.
 */
void program_share_node(struct program *program, size_t stage, size_t node);
/* The same for all nodes. */
void program_share_data(struct program *program);
/* Checks every LP and the rule above. */
bool program_check(const struct program *program, struct error *error);
void program_free(struct program *program);

/* Turns a cost, slope or dual of the LPs into the model's own sense, and back. */
static inline double program_sign(const struct program *program)
{
    return program->maximise ? -1.0 : 1.0;
}

/* Words the error for a stage that is infeasible or unbounded at that incoming state. */
void program_explain(const struct program *program, size_t stage, size_t node,
                     const double *incoming, enum lp_status status, struct error *error);

#endif
