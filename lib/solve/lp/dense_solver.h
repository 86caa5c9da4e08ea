/* The dense solver's state, shared by its simplex (dense_solver.c) and its check (dense_check.c).
 *
 * Its variables are, in order: the LP's columns, the future cost, the LP's rows, and places for
 * the few cuts that bind. Other cuts stay in their pool, which is scanned for the most violated. */
#ifndef SUNKEEP_SOLVE_LP_DENSE_SOLVER_H
#define SUNKEEP_SOLVE_LP_DENSE_SOLVER_H

#include "solve/lp/back_end.h"
#include "solve/lp/dictionary.h"

struct dense_solver {
    struct dictionary dictionary;
    size_t state_count;
    size_t future_variable, first_row_variable, first_cut_variable, cut_places;
    double *unit;     /* by variable; see lp/scaling.h */
    double *value;    /* room for a number by variable */
    double *planes;   /* by place: the cut's intercept and slopes, in the LP's own units */
    uint16_t *places; /* their variables, the free ones first */
    size_t free_place_count;
    bool warm, has_cuts;
    size_t epoch, pivots;
};

static inline double *dense_plane(const struct dense_solver *solver, size_t variable)
{
    return solver->planes + (variable - solver->first_cut_variable) * (solver->state_count + 1);
}

/* Writes the dictionary's solution to the problem, and tells whether it is primal and dual
 * feasible and complementary when measured against the LP itself. While the basis stays, so do
 * the duals. */
bool dense_extract_and_check(struct dense_solver *solver, struct stage_problem *problem,
                             bool basis_changed);

#endif
