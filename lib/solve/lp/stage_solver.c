#include "solve/lp/stage_solver.h"

#include "common/memory.h"
#include "solve/lp/back_end.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct stage_solver {
    struct stage_problem problem;
    struct dense_solver *dense; /* NULL where GLPK does all the work */
    struct glpk_solver glpk;
    struct future_term terms[]; /* the problem's arrays follow them */
};

enum team_placement stage_solver_placement(const struct lp *lp, size_t state_count,
                                           enum solver_choice choice)
{
    return choice == SOLVER_AUTO && dense_solver_suits(lp, state_count) ? TEAM_ANYWHERE
                                                                        : TEAM_PINNED;
}

struct stage_solver *stage_solver_create(const struct lp *lp, size_t state_count,
                                         const struct future_term *future, size_t term_count,
                                         enum solver_choice choice, struct error *error)
{
    size_t numbers = 2 * lp->column_count + lp->row_count + state_count + 1;
    struct stage_solver *solver =
        allocate(1, sizeof *solver + term_count * sizeof *future + numbers * sizeof(double), error);
    if (!solver)
        return NULL;
    if (term_count)
        memcpy(solver->terms, future, term_count * sizeof *future);
    struct stage_problem *problem = &solver->problem;
    problem->lp = lp;
    problem->future = (struct future){solver->terms, term_count, state_count};
    problem->values = (void *)(solver->terms + term_count);
    problem->reduced_costs = problem->values + lp->column_count;
    problem->duals = problem->reduced_costs + lp->column_count;
    problem->plane = problem->duals + lp->row_count;
    if (stage_solver_placement(lp, state_count, choice) == TEAM_PINNED)
        return solver;
    solver->dense = dense_solver_create(lp, state_count, error);
    if (solver->dense)
        return solver;
    free(solver);
    return NULL;
}

void stage_solver_free(struct stage_solver *solver)
{
    if (!solver)
        return;
    dense_solver_free(solver->dense);
    glpk_solver_free(&solver->glpk);
    free(solver);
}

static bool solve(struct stage_solver *solver, const double *incoming, bool break_ties,
                  struct stage_solution *solution, struct error *error)
{
    struct stage_problem *problem = &solver->problem;
    for (size_t k = 0; k < problem->future.state_count; k++)
        if (!(fabs(incoming[k]) <= 1e100))
            return fail(error, "an incoming state is too large or not a number");
    solution->status = LP_OPTIMAL;
    solution->by_glpk = !solver->dense || !dense_solver_solve(solver->dense, problem, incoming);
    if (solution->by_glpk) {
        bool solved = glpk_solver_solve(&solver->glpk, problem, incoming, break_ties,
                                        &solution->status, error);
        /* A stand-in keeps nothing, so that the next solve may run on another thread. */
        if (solver->dense)
            glpk_solver_free(&solver->glpk);
        if (!solved)
            return false;
    }
    solution->future_cost = problem->future_cost;
    solution->objective = lp_cost(problem->lp, problem->values) + problem->future_cost;
    solution->values = problem->values;
    solution->slopes = problem->reduced_costs;
    solution->duals = problem->duals;
    return true;
}

bool stage_solver_solve(struct stage_solver *solver, const double *incoming,
                        struct stage_solution *solution, struct error *error)
{
    return solve(solver, incoming, true, solution, error);
}

bool stage_solver_evaluate(struct stage_solver *solver, const double *incoming,
                           struct stage_solution *solution, struct error *error)
{
    return solve(solver, incoming, false, solution, error);
}
