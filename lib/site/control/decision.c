#include "site/control/decision.h"

#include "common/limits.h"

static bool solve_step(const struct lp *lp, const struct future_term *terms, size_t term_count,
                       enum solver_choice choice, const double *incoming, struct storage_step *step,
                       struct error *error)
{
    size_t state_count = step->model->state_count;
    double bounded[MAX_STATES];
    for (size_t i = 0; i < state_count; i++)
        bounded[i] = clamp(incoming[i], lp->columns[i].lower, lp->columns[i].upper);
    struct stage_solver *solver =
        stage_solver_create(lp, state_count, terms, term_count, choice, error);
    struct stage_solution solution;
    bool solved =
        solver && stage_solver_solve(solver, bounded, &solution, error) &&
        (solution.status == LP_OPTIMAL ||
         fail(error, "the solver found no decision for a net load of %g MW; check its unit",
              step->net_load_mw));
    if (solved)
        storage_step_adopt(step, bounded, solution.values, solution.duals);
    stage_solver_free(solver);
    return solved;
}

bool decide_step(const struct futures *futures, struct place place, enum solver_choice choice,
                 const double *incoming, struct storage_step *step, struct error *error)
{
    struct future_term terms[MAX_NODES];
    const size_t *of_node = futures->stages[place.stage].of_node;
    for (size_t i = 0; i < place.node_count; i++)
        terms[i] = (struct future_term){
            futures_at(futures, place.stage, of_node[place.nodes[i].node]), place.nodes[i].weight};
    struct lp lp = {0};
    storage_step_lp(step, &lp);
    bool decided = lp_check(&lp, error) &&
                   solve_step(&lp, terms, place.node_count, choice, incoming, step, error);
    lp_free(&lp);
    return decided;
}
