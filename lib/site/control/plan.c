#include "site/control/plan.h"

#include "common/limits.h"
#include "common/memory.h"
#include "site/control/decision.h"
#include "site/control/path.h"
#include "site/storage_moves.h"
#include "solve/recursion/convolution.h"
#include "solve/recursion/lp_plan.h"
#include "solve/recursion/recursion.h"

#include <stdlib.h>

struct plan {
    size_t stage_count;
    double future_weight;
    struct futures futures; /* of the stages that are kept */
};

struct planning {
    const struct lattice *lattice;
    const struct plan_settings *settings;
    struct storage_step *step;
    struct moves moves;
};

static bool find_value(const struct recursion *recursion, size_t node,
                       const struct piecewise *future, struct value_function *value,
                       struct error *error)
{
    struct planning *planning = recursion->context;
    if (planning->settings->models)
        planning->step->model = planning->settings->models[recursion->stage];
    storage_step_set_node(planning->step, planning->lattice, recursion->stage, node);
    storage_step_moves(planning->step, 0, NULL, &planning->moves);
    return moves_check(&planning->moves, error) &&
           convolve(&planning->moves, future, future->domain, value, error);
}

static bool find_futures(struct plan *plan, struct planning *planning, struct error *error)
{
    const struct battery_rating *rating = &planning->step->model->stores->rating;
    struct recursion recursion = {
        .lattice = lattice_width(planning->lattice) > 1 ? planning->lattice : NULL,
        .find_value = find_value,
        .context = planning};
    bool solvable,
        found = recursion_start(&recursion, plan->stage_count,
                                (struct range){rating->min_level_mwh, rating->energy_mwh}, error);
    while (found && recursion.stage > 0) {
        found = recursion_step_back(&recursion, &solvable, error) &&
                (solvable || fail(error, "found no plan; check the unit of the net load"));
        size_t t = recursion.stage;
        for (size_t i = 0;
             found && t < plan->futures.stage_count && i < plan->futures.stages[t].count; i++)
            found = piecewise_as_cuts(&recursion.futures[plan->futures.stages[t].first_node[i]],
                                      futures_at(&plan->futures, t, i), error);
    }
    recursion_free(&recursion);
    return found;
}

struct plan *plan_create(const struct storage_model *model, const struct lattice *lattice,
                         const struct plan_settings *settings, struct error *error)
{
    struct plan *plan = allocate(1, sizeof *plan, error);
    if (!plan)
        return NULL;
    *plan = (struct plan){lattice->stage_count, settings->certain ? 1 : LATER_COST_WEIGHT, {0}};
    struct program kept = {.lattice = *lattice, .states.count = model->state_count};
    if (settings->kept_stages && settings->kept_stages < lattice->stage_count)
        kept.lattice.stage_count = settings->kept_stages;
    struct planning planning = {lattice, settings, .step = storage_step_create(model, error)};
    bool made = planning.step && futures_allocate(&plan->futures, &CUT_FUTURE, &kept, error) &&
                (!model->store_count || find_futures(plan, &planning, error));
    storage_step_free(planning.step);
    moves_free(&planning.moves);
    if (made)
        return plan;
    plan_free(plan);
    return NULL;
}

struct plan *plan_for_means(const struct storage_model *model, const struct lattice *lattice,
                            struct place place, struct error *error)
{
    struct lattice path;
    struct plan *plan =
        path_of_means(&path, lattice, place, error)
            ? plan_create(model, &path, &(struct plan_settings){.kept_stages = 1}, error)
            : NULL;
    path_free(&path);
    return plan;
}

void plan_free(struct plan *plan)
{
    if (plan)
        futures_free(&plan->futures);
    free(plan);
}

bool plan_decide(const struct plan *plan, struct place place, const double *incoming,
                 struct storage_step *step, struct error *error)
{
    struct node_weight nodes[MAX_NODES];
    for (size_t i = 0; i < place.node_count; i++)
        nodes[i] =
            (struct node_weight){place.nodes[i].node, place.nodes[i].weight * plan->future_weight};
    place.nodes = nodes;
    bool was_last = step->last;
    step->last = place.stage + 1 == plan->stage_count;
    bool decided = decide_step(&plan->futures, place, SOLVER_AUTO, incoming, step, error);
    step->last = was_last;
    return decided;
}
