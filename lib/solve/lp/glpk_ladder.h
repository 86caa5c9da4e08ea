/* GLPK's simplex with ever surer and slower methods, until one gives an answer that holds. */
#ifndef SUNKEEP_SOLVE_LP_GLPK_LADDER_H
#define SUNKEEP_SOLVE_LP_GLPK_LADDER_H

#include <glpk.h>

/* GLP_OPT, GLP_NOFEAS, GLP_UNBND, or anything else if all failed. The arrays are room for a row,
 * counted from 1. Call it within glpk_guarded. */
int glpk_climb(glp_prob *glpk, int *indices, double *coefficients);

#endif
