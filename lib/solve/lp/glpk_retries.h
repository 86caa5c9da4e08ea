/* GLPK's simplex with ever surer and slower methods, until one gives an answer that holds. */
#ifndef SUNKEEP_SOLVE_LP_GLPK_RETRIES_H
#define SUNKEEP_SOLVE_LP_GLPK_RETRIES_H

#include "solve/lp/glpk_problem.h"

/* GLP_OPT, GLP_NOFEAS, GLP_UNBND, or anything else if all failed or the deadline has passed. Call
 * it within glpk_guarded. */
int glpk_solve_surely(struct glpk_problem *problem, bool doubts_unbounded);

#endif
