#include "site/control/decision.h"

#include "site/control/site_modes.h"
#include "site/equipment/joint.h"
#include "solve/recursion/mode_decision.h"

static const char UNFIT_FUTURES[] =
    "the policy's future costs are not those of its system; train it again";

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
        storage_step_adopt(step, incoming, solution.values, solution.duals);
    stage_solver_free(solver);
    return solved;
}

static bool decide_by_cuts(const struct futures *futures, struct place place,
                           enum solver_choice choice, const double *incoming,
                           struct storage_step *step, struct error *error)
{
    struct future_term terms[MAX_NODES];
    for (size_t i = 0; i < place.node_count; i++)
        terms[i] = (struct future_term){future_of(futures, place, i), place.nodes[i].weight};
    struct lp lp = {0};
    storage_step_lp(step, &lp);
    bool decided = lp_check(&lp, error) &&
                   solve_step(&lp, terms, place.node_count, choice, incoming, step, error);
    lp_free(&lp);
    return decided;
}

static bool is_on_grid(const struct mode_future *future, const struct mode_prospect *prospect)
{
    bool fits = mode_future_fits(future, prospect->space);
    for (size_t w = 0; fits && w < future->grid.axis_count; w++)
        fits = future->grid.axes[w].count == prospect->grid->axes[w].count;
    return fits;
}

static bool add_term(struct mode_prospect *prospect, struct mode_term term, struct error *error)
{
    size_t i = 0;
    while (i < prospect->term_count && prospect->terms[i].future != term.future)
        i++;
    if (i == MAX_MODE_TERMS)
        return fail(error, "a step can blend %d futures at most", MAX_MODE_TERMS);
    if (i == prospect->term_count)
        prospect->terms[prospect->term_count++] = term;
    else
        prospect->terms[i].weight += term.weight;
    return true;
}

/* A policy has no future after its last stage, which takes the grid of the one before. */
static bool find_prospect(const struct futures *futures, struct place place,
                          struct mode_prospect *prospect, struct error *error)
{
    const struct mode_future *first = future_of(futures, place, 0);
    bool ends = !first->piece_count && place.stage > 0;
    first = ends ? futures_at(futures, place.stage - 1, 0) : first;
    prospect->grid = &first->grid;
    bool fits = mode_future_fits(first, prospect->space);
    for (size_t i = 0; fits && !ends && i < place.node_count; i++) {
        struct mode_term term = {future_of(futures, place, i), place.nodes[i].weight};
        if ((fits = is_on_grid(term.future, prospect)) && !add_term(prospect, term, error))
            return false;
    }
    return fits || fail(error, "%s", UNFIT_FUTURES);
}

static bool decide_by_moves(const struct futures *futures, struct place place,
                            const double *incoming, struct storage_step *step, struct error *error)
{
    if (!storage_model_has_moves(step->model))
        return fail(error, "%s", UNFIT_FUTURES);
    joint_narrow(step, incoming);
    struct mode_space space = site_space(step->model);
    struct mode_prospect prospect = {&space, .interpolates = !place.is_exact};
    struct mode_step own = site_step(step);
    struct mode_state state = site_state(step->model, incoming);
    struct mode_decision decision;
    struct moves moves = {0};
    bool decided = find_prospect(futures, place, &prospect, error) &&
                   mode_decide(&prospect, &own, &state, &moves, &decision, error);
    if (decided)
        storage_step_take(step, incoming, decision.mode, decision.caps, decision.move.tag,
                          decision.move.move, decision.move.level_value);
    moves_free(&moves);
    return decided;
}

bool decide_step(const struct futures *futures, struct place place, enum solver_choice choice,
                 const double *incoming, struct storage_step *step, struct error *error)
{
    return futures->kind == &SITE_FUTURE
               ? decide_by_moves(futures, place, incoming, step, error)
               : decide_by_cuts(futures, place, choice, incoming, step, error);
}
