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
    bool has_integers;
    /* For stage_solver_infeasibility, once it has been called. */
    struct lp elastic_lp;
    struct stage_solver *elastic;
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
    solver->has_integers = lp_has_integers(lp);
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
    stage_solver_free(solver->elastic);
    lp_free(&solver->elastic_lp);
    dense_solver_free(solver->dense);
    glpk_solver_free(&solver->glpk);
    free(solver);
}

void stage_solver_set_deadline(struct stage_solver *solver, const struct deadline *deadline)
{
    solver->problem.deadline = deadline;
}

bool stage_solver_switch(struct stage_solver *solver, const struct lp *lp,
                         const struct future_term *future, struct error *error)
{
    const struct lp *before = solver->problem.lp;
    bool same_future = true;
    for (size_t i = 0; i < solver->problem.future.term_count; i++) {
        same_future &=
            solver->terms[i].pool == future[i].pool && solver->terms[i].weight == future[i].weight;
        solver->terms[i] = future[i];
    }
    if (lp == before && same_future)
        return true;
    if (lp->column_count != before->column_count || lp->row_count != before->row_count)
        return fail(error, "the LP differs in size from its solver's");
    stage_solver_free(solver->elastic);
    solver->elastic = NULL;
    solver->problem.lp = lp;
    if (lp->columns != before->columns)
        solver->has_integers = lp_has_integers(lp);
    glpk_solver_switch(&solver->glpk, before, lp, same_future);
    if (!solver->dense || dense_solver_switch(solver->dense, before, lp, same_future))
        return true;
    dense_solver_free(solver->dense);
    solver->dense = dense_solver_create(lp, solver->problem.future.state_count, error);
    return solver->dense != NULL;
}

static void report(const struct stage_problem *problem, struct stage_solution *solution)
{
    solution->future_cost = problem->future_cost;
    solution->objective = lp_cost(problem->lp, problem->values) + problem->future_cost;
    solution->values = problem->values;
    solution->slopes = problem->reduced_costs;
    solution->duals = problem->duals;
}

static bool solve_relaxation(struct stage_solver *solver, const double *incoming, bool break_ties,
                             struct stage_solution *solution, struct error *error)
{
    struct stage_problem *problem = &solver->problem;
    for (size_t k = 0; k < problem->future.state_count; k++)
        if (!(fabs(incoming[k]) <= 1e100))
            return fail(error, "an incoming state is too large or not a number");
    solution->by_glpk =
        !solver->dense || !dense_solver_solve(solver->dense, problem, incoming, &solution->status);
    if (solution->by_glpk) {
        bool solved = glpk_solver_solve(&solver->glpk, problem, incoming, break_ties,
                                        &solution->status, error);
        /* A stand-in keeps nothing, so that the next solve may run on another thread. */
        if (solver->dense)
            glpk_solver_free(&solver->glpk);
        if (!solved)
            return false;
    }
    report(problem, solution);
    solution->bound = solution->objective;
    return true;
}

/* Rounds the integer columns' values, if that is all that they need. */
static bool round_to_integers(struct stage_problem *problem)
{
    static const double ROUNDING = 1e-10;
    for (size_t j = problem->future.state_count; j < problem->lp->column_count; j++) {
        if (!problem->lp->columns[j].integer)
            continue;
        double whole = rint(problem->values[j]) + 0.0;
        if (fabs(problem->values[j] - whole) > ROUNDING)
            return false;
        problem->values[j] = whole;
    }
    return true;
}

/* `problem` writes to the solver's own arrays. */
static bool solve_integer(struct stage_solver *solver, struct stage_problem *problem,
                          const double *incoming, struct stage_solution *solution,
                          struct error *error)
{
    if (solver->dense)
        dense_solver_forget_duals(solver->dense);
    solution->by_glpk = true;
    if (!glpk_solve_integer(problem, incoming, incoming != NULL, &solution->status,
                            &solution->bound, error))
        return false;
    report(problem, solution);
    return true;
}

bool stage_solver_solve(struct stage_solver *solver, const double *incoming,
                        struct stage_solution *solution, struct error *error)
{
    if (!solve_relaxation(solver, incoming, true, solution, error))
        return false;
    return !solver->has_integers || solution->status != LP_OPTIMAL ||
           round_to_integers(&solver->problem) ||
           solve_integer(solver, &solver->problem, incoming, solution, error);
}

bool stage_solver_evaluate(struct stage_solver *solver, const double *incoming,
                           struct stage_solution *solution, struct error *error)
{
    return solve_relaxation(solver, incoming, false, solution, error);
}

bool stage_solver_lagrangian(struct stage_solver *solver, const struct lp_column *incoming,
                             struct stage_solution *solution, struct error *error)
{
    struct stage_problem problem = solver->problem;
    struct lp freed = *problem.lp;
    freed.columns = duplicate(freed.columns, freed.column_count, sizeof *freed.columns, error);
    if (!freed.columns)
        return false;
    for (size_t k = 0; k < problem.future.state_count; k++) {
        freed.columns[k] = incoming[k];
        freed.columns[k].cost += problem.lp->columns[k].cost;
    }
    problem.lp = &freed;
    bool solved = solve_integer(solver, &problem, NULL, solution, error);
    free(freed.columns);
    return solved;
}

/* The LP without its costs, in which each incoming state may be raised or lowered at a cost of 1.
 */
static void make_elastic(const struct lp *lp, size_t state_count, struct lp *elastic)
{
    lp_clear(elastic);
    for (size_t j = 0; j < lp->column_count; j++)
        lp_add_column(elastic, lp->columns[j].lower, lp->columns[j].upper, 0);
    for (size_t k = 0; k < 2 * state_count; k++)
        lp_add_column(elastic, 0, INFINITY, 1);
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        lp_add_row(elastic, row->lower, row->upper);
        for (size_t k = row->first; k < row->first + row->count; k++) {
            struct lp_entry entry = lp->entries[k];
            lp_add_entry(elastic, entry.column, entry.value);
            if (entry.column < state_count) {
                lp_add_entry(elastic, lp->column_count + 2 * entry.column, entry.value);
                lp_add_entry(elastic, lp->column_count + 2 * entry.column + 1, -entry.value);
            }
        }
    }
}

bool stage_solver_infeasibility(struct stage_solver *solver, const double *incoming,
                                struct stage_solution *solution, struct error *error)
{
    const struct future *future = &solver->problem.future;
    if (!solver->elastic) {
        make_elastic(solver->problem.lp, future->state_count, &solver->elastic_lp);
        if (!lp_check(&solver->elastic_lp, error))
            return false;
        solver->elastic = stage_solver_create(&solver->elastic_lp, future->state_count,
                                              future->terms, future->term_count,
                                              solver->dense ? SOLVER_AUTO : SOLVER_GLPK, error);
        if (!solver->elastic)
            return false;
        solver->elastic->problem.feasibility_only = true;
    }
    solver->elastic->problem.deadline = solver->problem.deadline;
    if (!stage_solver_evaluate(solver->elastic, incoming, solution, error))
        return false;
    double *values = solver->elastic->problem.values;
    const double *moves = values + solver->problem.lp->column_count;
    for (size_t k = 0; k < future->state_count; k++)
        values[k] += moves[2 * k] - moves[2 * k + 1];
    return true;
}
