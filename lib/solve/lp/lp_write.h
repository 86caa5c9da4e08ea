/* Writes an LP for other solvers, in the part of each format that all of them read: a row with
 * two bounds becomes two rows, and the objective's constant a column fixed at 1. */
#ifndef SUNKEEP_SOLVE_LP_LP_WRITE_H
#define SUNKEEP_SOLVE_LP_LP_WRITE_H

#include "solve/lp/lp.h"

#include <stdio.h>

enum lp_format { LP_FORMAT_CPLEX, LP_FORMAT_MPS };

/* Names may be any text, and a name or a whole list may be NULL. With `maximise`, the LP holds a
 * negated objective and the file states the original. MPS (free form) has no way to say so that
 * GLPK reads, so there it is a comment, and the solver must be told: glpsol --max. */
bool lp_write(const struct lp *lp, const char *const *column_names, const char *const *row_names,
              bool maximise, enum lp_format format, FILE *stream, struct error *error);

#endif
