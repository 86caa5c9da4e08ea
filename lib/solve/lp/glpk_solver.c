/* A stage's relaxation on GLPK. */
#include "solve/lp/glpk_problem.h"

void glpk_solver_free(struct glpk_solver *solver)
{
    glpk_problem_free(solver->glpk);
    *solver = (struct glpk_solver){0};
}

void glpk_solver_switch(struct glpk_solver *solver, const struct lp *before, const struct lp *lp,
                        bool same_future)
{
    struct glpk_problem *glpk = solver->glpk;
    struct error unused; /* the next solve starts afresh, and meets the error again */
    if (glpk &&
        !(same_future && glpk_problem_is_alive(glpk) && lp_units_suit(&glpk->units, before, lp) &&
          glpk_problem_reload(glpk, lp, &unused)))
        glpk_solver_free(solver);
}

static bool solve(struct glpk_solver *solver, const struct stage_problem *problem,
                  const double *incoming, bool break_ties, bool cautious, enum lp_status *status,
                  struct error *error)
{
    if (!solver->glpk || !glpk_problem_is_alive(solver->glpk) ||
        solver->epoch != future_epoch(&problem->future)) {
        glpk_solver_free(solver);
        solver->epoch = future_epoch(&problem->future);
        solver->glpk = glpk_problem_create(problem->lp, problem->future, error);
        if (!solver->glpk)
            return false;
    }
    struct glpk_problem *glpk = solver->glpk;
    glpk->cautious = cautious;
    glpk->stage.feasibility_only = problem->feasibility_only;
    glpk->stage.deadline = problem->deadline;
    return (break_ties ? glpk_problem_decide : glpk_problem_solve)(glpk, incoming, status, error);
}

bool glpk_solver_solve(struct glpk_solver *solver, struct stage_problem *problem,
                       const double *incoming, bool break_ties, enum lp_status *status,
                       struct error *error)
{
    if (!solve(solver, problem, incoming, break_ties, false, status, error) &&
        !solve(solver, problem, incoming, break_ties, true, status, error))
        return false;
    if (*status == LP_OPTIMAL)
        problem->future_cost = glpk_problem_read(solver->glpk, problem->values,
                                                 problem->reduced_costs, problem->duals);
    return true;
}
