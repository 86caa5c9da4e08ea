#include "solve/lp/lp_solve.h"

#include "common/memory.h"
#include "solve/lp/glpk_problem.h"

#include <stdlib.h>

static bool make_room(const struct lp *lp, struct lp_solution *solution, struct error *error)
{
    lp_solution_free(solution);
    solution->values = allocate(2 * lp->column_count + lp->row_count, sizeof(double), error);
    solution->basis = allocate(lp->column_count + lp->row_count, 1, error);
    if (!solution->values || !solution->basis) {
        lp_solution_free(solution);
        return false;
    }
    solution->reduced_costs = solution->values + lp->column_count;
    solution->duals = solution->reduced_costs + lp->column_count;
    solution->column_count = lp->column_count;
    solution->row_count = lp->row_count;
    return true;
}

static bool solve_integer(const struct lp *lp, struct lp_solution *solution, struct error *error)
{
    struct stage_problem problem = {.lp = lp,
                                    .values = solution->values,
                                    .reduced_costs = solution->reduced_costs,
                                    .duals = solution->duals};
    if (!glpk_solve_integer(&problem, NULL, false, &solution->status, &solution->bound, error))
        return false;
    solution->objective = lp_cost(lp, solution->values);
    return true;
}

bool lp_solve(const struct lp *lp, struct lp_solution *solution, struct error *error)
{
    bool fits = solution->basis && solution->column_count == lp->column_count &&
                solution->row_count == lp->row_count;
    if (!fits && !make_room(lp, solution, error))
        return false;
    if (lp_has_integers(lp))
        return solve_integer(lp, solution, error);
    struct glpk_problem *problem = glpk_problem_create(lp, (struct future){0}, error);
    if (!problem)
        return false;
    if (solution->basis[0]) /* GLPK's statuses start at 1 */
        glpk_problem_load_basis(problem, solution->basis);
    bool solved = glpk_problem_solve(problem, NULL, &solution->status, error);
    if (solved && solution->status == LP_OPTIMAL) {
        glpk_problem_read(problem, solution->values, solution->reduced_costs, solution->duals);
        glpk_problem_save_basis(problem, solution->basis);
        solution->bound = solution->objective = lp_cost(lp, solution->values);
    }
    glpk_problem_free(problem);
    return solved;
}

void lp_solution_free(struct lp_solution *solution)
{
    free(solution->values);
    free(solution->basis);
    *solution = (struct lp_solution){0};
}
