#include "solve/lp/back_end.h"
#include "solve/lp/glpk_problem.h"

void glpk_solver_free(struct glpk_solver *solver)
{
    glpk_problem_free(solver->glpk);
    *solver = (struct glpk_solver){0};
}

bool glpk_solver_solve(struct glpk_solver *solver, struct stage_problem *problem,
                       const double *incoming, bool break_ties, enum lp_status *status,
                       struct error *error)
{
    if (!solver->glpk || solver->epoch != future_epoch(&problem->future)) {
        glpk_solver_free(solver);
        solver->epoch = future_epoch(&problem->future);
        solver->glpk = glpk_problem_create(problem->lp, problem->future, error);
        if (!solver->glpk)
            return false;
    }
    /* The second solve starts from the first one's vertex, and stays there if that is optimal. */
    if (break_ties && problem->future.state_count) {
        glpk_problem_lean(solver->glpk, true);
        bool solved = glpk_problem_solve(solver->glpk, incoming, status, error);
        glpk_problem_lean(solver->glpk, false);
        if (!solved)
            return false;
    }
    if (!glpk_problem_solve(solver->glpk, incoming, status, error))
        return false;
    if (*status == LP_OPTIMAL)
        problem->future_cost = glpk_problem_read(solver->glpk, problem->values,
                                                 problem->reduced_costs, problem->duals);
    return true;
}
