#include "solve/recursion/lp_plan.h"

#include "common/memory.h"
#include "common/names.h"
#include "solve/extensive_form.h"
#include "solve/lp/lp_solve.h"
#include "solve/recursion/lp_stage.h"
#include "solve/recursion/recursion.h"
#include "solve/sddp/known_path.h"

#include <stdlib.h>

/* Too long a path with integers is solved a window at a time. Only the window's first stages keep
 * their integers, and only half of those are carried out. */
enum { WINDOW_STAGES = 96, WHOLE_NUMBER_STAGES = 8 };

/* A plan takes the first way that works: the recursion, SDDP, or one whole LP. */
struct lp_plan {
    size_t count, state_count, wanted;
    const struct lp **stages;

    bool has_futures;
    struct cut_pool *futures;
    struct stage_solver *solver;
    size_t solver_stage;

    struct known_path *sddp;

    bool has_integers;
    struct extensive_block *blocks;
    size_t first_block, decided_end; /* the stages that `whole` settles */
    struct lp_solution whole;
};

static bool find_value(const struct recursion *recursion, size_t node,
                       const struct piecewise *future, struct value_function *value,
                       struct error *error)
{
    const struct lp *const *stages = recursion->context;
    struct lp_stage stage = {.lp = &stages[recursion->stage][node], .solver = SOLVER_AUTO};
    value->solvable = outgoing_range(stages[recursion->stage - 1], 1, &stage.incoming);
    bool found = !value->solvable ||
                 lp_stage_value(&stage, future, recursion->thinning.tolerance, value, error);
    moves_free(&stage.moves);
    return found;
}

bool lp_path_futures(const struct lp *const *stages, size_t count, struct cut_pool *futures,
                     size_t wanted, bool *applies, struct error *error)
{
    struct recursion recursion = {
        .function_count = 1, .find_value = find_value, .context = (void *)stages};
    bool found = recursion_start(&recursion, count, ANY_LEVEL, error);
    for (*applies = true; found && *applies && recursion.stage > 0;)
        found = recursion_step_back(&recursion, applies, error) &&
                (!*applies || recursion.stage >= wanted ||
                 piecewise_as_cuts(recursion.futures, &futures[recursion.stage], error));
    for (size_t t = 0; !*applies && t < wanted; t++)
        cut_pool_retain(&futures[t], NULL);
    recursion_free(&recursion);
    return found;
}

static bool prepare(struct lp_plan *plan, const struct lp *const *stages, struct error *error)
{
    plan->futures = allocate(plan->wanted, sizeof *plan->futures, error);
    if (!plan->futures)
        return false;
    for (size_t t = 0; t < plan->wanted; t++)
        plan->futures[t].state_count = plan->state_count;

    plan->has_futures = plan->state_count == 0 || plan->count == 1;
    for (size_t t = 0; t < plan->count; t++)
        plan->has_integers |= lp_has_integers(stages[t]);
    if (!plan->has_futures && !plan->has_integers && plan->state_count == 1 &&
        !lp_path_futures(stages, plan->count, plan->futures, plan->wanted, &plan->has_futures,
                         error))
        return false;
    if (!plan->has_futures && !plan->has_integers &&
        !(plan->sddp = known_path_create(stages, plan->count, plan->state_count, error)))
        return false;
    plan->stages = duplicate(stages, plan->has_futures ? plan->wanted : plan->count,
                             sizeof(const struct lp *), error);
    return plan->stages != NULL;
}

struct lp_plan *lp_plan_create(const struct lp *const *stages, size_t count, size_t state_count,
                               size_t wanted, struct error *error)
{
    struct lp_plan *plan = allocate(1, sizeof *plan, error);
    if (!plan)
        return NULL;
    *plan = (struct lp_plan){.count = count, .state_count = state_count, .wanted = wanted};
    if (prepare(plan, stages, error))
        return plan;
    lp_plan_free(plan);
    return NULL;
}

void lp_plan_free(struct lp_plan *plan)
{
    if (!plan)
        return;
    lp_solution_free(&plan->whole);
    free(plan->blocks);
    known_path_free(plan->sddp);
    stage_solver_free(plan->solver);
    for (size_t t = 0; plan->futures && t < plan->wanted; t++)
        cut_pool_free(&plan->futures[t]);
    free(plan->futures);
    free(plan->stages);
    free(plan);
}

bool lp_plan_has_futures(const struct lp_plan *plan)
{
    return plan->has_futures;
}

static bool decide_by_future(struct lp_plan *plan, size_t stage, const double *incoming,
                             struct stage_solution *solution, struct error *error)
{
    if (!plan->solver || plan->solver_stage != stage) {
        stage_solver_free(plan->solver);
        plan->solver_stage = stage;
        plan->solver = stage_solver_create(plan->stages[stage], plan->state_count,
                                           &(struct future_term){&plan->futures[stage], 1}, 1,
                                           SOLVER_AUTO, error);
    }
    return plan->solver && stage_solver_solve(plan->solver, incoming, solution, error);
}

static bool solve_whole(struct lp_plan *plan, size_t first, const double *initial,
                        struct error *error)
{
    size_t count = plan->count - first;
    bool rolls =
        plan->has_integers && count > (first ? WHOLE_NUMBER_STAGES : MOST_STAGES_WITH_INTEGERS);
    count = rolls && count > WINDOW_STAGES ? WINDOW_STAGES : count;
    plan->first_block = first;
    plan->decided_end = first + (rolls ? WHOLE_NUMBER_STAGES / 2 : count);
    if (!plan->blocks && !(plan->blocks = allocate(plan->count, sizeof *plan->blocks, error)))
        return false;
    for (size_t t = 0; t < count; t++)
        plan->blocks[t] = (struct extensive_block){
            .lp = plan->stages[first + t], .parent = t ? t - 1 : NOT_FOUND, .weight = 1};
    struct lp lp = {0};
    bool built = extensive_form_build(plan->blocks, count, plan->state_count, initial, &lp, error);
    for (size_t j = lp.column_count;
         built && rolls && j-- > plan->blocks[WHOLE_NUMBER_STAGES].first_column;)
        lp.columns[j].integer = false;
    bool solved = built && lp_solve(&lp, &plan->whole, error);
    lp_free(&lp);
    return solved;
}

static bool solve_from(struct lp_plan *plan, const double *initial, struct error *error)
{
    bool found = false;
    if (plan->sddp && !known_path_solve(plan->sddp, initial, &found, error))
        return false;
    if (found)
        return true;
    known_path_free(plan->sddp);
    plan->sddp = NULL;
    return solve_whole(plan, 0, initial, error);
}

bool lp_plan_decide(struct lp_plan *plan, size_t stage, const double *incoming,
                    struct stage_solution *solution, struct error *error)
{
    if (plan->has_futures)
        return decide_by_future(plan, stage, incoming, solution, error);
    if (stage == 0 && !solve_from(plan, incoming, error))
        return false;
    if (plan->sddp) {
        *solution = known_path_stage(plan->sddp, stage);
        return true;
    }
    if (stage == plan->decided_end && !solve_whole(plan, stage, incoming, error))
        return false;
    const struct extensive_block *block = &plan->blocks[stage - plan->first_block];
    *solution = (struct stage_solution){.status = plan->whole.status,
                                        .values = plan->whole.values + block->first_column,
                                        .duals = plan->whole.duals + block->first_row};
    return true;
}
