/* An MSPFormat problem, sorted by stage. The format has no states: a constraint simply names
 * variables of earlier stages, and states are made to carry those. */
#ifndef SUNKEEP_MODEL_MSP_PROBLEM_H
#define SUNKEEP_MODEL_MSP_PROBLEM_H

#include "solve/program.h"

#include <jansson.h>

struct msp_variable {
    const json_t *object;
    size_t name; /* in program.variables */
    size_t stage, last_use;
    size_t state; /* that carries it until then, or NOT_FOUND */
};

struct msp_constraint {
    const json_t *object;
    size_t stage, number;
    size_t name;       /* in program.constraints, or NOT_FOUND */
    size_t first_term; /* in term_variables */
};

struct msp_state {
    size_t name, incoming; /* in program.variables */
    size_t free_from;      /* the stage in which it can take on another value */
};

struct msp_problem {
    size_t variable_count, constraint_count, term_count, term_capacity;
    struct msp_variable *variables;
    struct msp_constraint *constraints;
    size_t *term_variables;
    struct msp_state *states;
};

/* Adds its names and states to the program, whose lattice is set. */
bool msp_problem_read(const json_t *document, struct program *program, struct msp_problem *problem,
                      struct error *error);
void msp_problem_free(struct msp_problem *problem);

#endif
