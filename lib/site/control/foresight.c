#include "site/control/foresight.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"
#include "site/control/decision.h"
#include "site/control/month_search.h"
#include "site/control/plan.h"
#include "solve/recursion/lp_plan.h"

#include <stdlib.h>
#include <string.h>

static void set_step(const struct foresight *foresight, size_t stage, struct storage_step *step)
{
    if (foresight->models)
        step->model = foresight->models[stage];
    storage_step_set_node(step, foresight->path, stage, 0);
}

/* Takes the state that the step before left, and sets the conditions. */
static void begin_stage(const struct foresight *foresight, size_t stage, double *state,
                        struct storage_step *step)
{
    memcpy(state, stage ? step->state : foresight->initial_state,
           step->model->state_count * sizeof *state);
    set_step(foresight, stage, step);
}

static bool decide_by_lp_plan(struct lp_plan *plan, size_t stage, const double *incoming,
                              struct storage_step *step, struct error *error)
{
    struct stage_solution solution;
    if (!lp_plan_decide(plan, stage, incoming, &solution, error))
        return false;
    if (solution.status != LP_OPTIMAL)
        return fail(error, "the solver found no plan; check the unit of the net load");
    storage_step_adopt(step, incoming, solution.values, solution.duals);
    return true;
}

static bool follow_lps(const struct foresight *foresight, struct lp_plan *plan,
                       struct storage_step *step, struct error *error)
{
    double state[MAX_STATES];
    for (size_t t = 0; t < foresight->path->stage_count; t++) {
        begin_stage(foresight, t, state, step);
        if (!decide_by_lp_plan(plan, t, state, step, error) ||
            !foresight->record(foresight->context, t, step, error))
            return false;
    }
    return true;
}

/* With `foresight->record`, along the whole path. Without, only the first step, which is set. */
static bool decide_by_lps(const struct foresight *foresight, struct storage_step *step,
                          struct error *error)
{
    size_t count = foresight->path->stage_count, wanted = foresight->record ? count : 1;
    struct lp *lps = allocate(count, sizeof *lps, error);
    const struct lp **stages = allocate(count, sizeof(const struct lp *), error);
    struct storage_step *later = storage_step_create(step->model, error);
    bool built = lps && stages && later;
    for (size_t t = 0; built && t < count; t++) {
        set_step(foresight, t, later);
        storage_step_lp(t || foresight->record ? later : step, &lps[t]);
        for (size_t j = 0; t >= wanted && j < lps[t].column_count; j++)
            lps[t].columns[j].cost *= LATER_COST_WEIGHT;
        built = lp_check(stages[t] = &lps[t], error);
    }
    struct lp_plan *plan =
        built ? lp_plan_create(stages, count, step->model->state_count, wanted, error) : NULL;
    bool decided = plan && (foresight->record ? follow_lps(foresight, plan, step, error)
                                              : decide_by_lp_plan(plan, 0, foresight->initial_state,
                                                                  step, error));
    lp_plan_free(plan);
    for (size_t t = 0; lps && t < count; t++)
        lp_free(&lps[t]);
    free(lps);
    free(stages);
    storage_step_free(later);
    return decided;
}

/* The cost of each month and those after it is found backwards, and only that is kept. Going
 * forwards, each month is planned again from the state that it really starts in. */
struct months {
    struct site_modes site;
    size_t count, capacity;
    struct month *items;
    struct piecewise *values; /* [month][mode] */
};

static bool list_months(struct months *months, const struct foresight *foresight,
                        struct storage_step *step, struct error *error)
{
    for (size_t t = 0; t < foresight->path->stage_count; t++) {
        if (t > 0 && foresight->path->stages->dated)
            set_step(foresight, t, step);
        if (t == 0 || (foresight->path->stages->dated && step->new_month)) {
            if (!RESERVE(&months->items, &months->capacity, months->count + 1, error))
                return false;
            months->items[months->count++] = (struct month){&months->site.model, .first = t};
        }
        months->items[months->count - 1].count++;
    }
    months->values =
        allocate(months->count * foresight->model->mode_count, sizeof *months->values, error);
    return months->values != NULL;
}

static bool value_months(struct months *months, struct error *error)
{
    const struct mode_space *space = &months->site.model.space;
    for (size_t m = months->count - 1; m > 0; m--) {
        struct piecewise *values = &months->values[m * space->mode_count];
        for (size_t mode = 0; mode < space->mode_count; mode++)
            piecewise_restart(&values[mode], space->levels);
        if (!month_values(&months->items[m], (struct mode_state){.level = space->levels.high},
                          values, error))
            return false;
        months->items[m - 1].after = values;
    }
    return true;
}

static bool follow_month(const struct foresight *foresight, const struct month *month,
                         struct storage_step *step, struct error *error)
{
    double state[MAX_STATES];
    struct mode_state start =
        site_state(step->model, month->first ? step->state : foresight->initial_state);
    if (month->first)
        memset(start.peaks, 0, sizeof start.peaks);
    struct futures futures = {0};
    bool followed = month_futures(month, start, &futures, error);
    for (size_t t = 0; followed && t < month->count; t++) {
        begin_stage(foresight, month->first + t, state, step);
        followed = decide_step(&futures, (struct place){t + 1, 1, &ONLY_NODE, true}, SOLVER_AUTO,
                               state, step, error) &&
                   foresight->record(foresight->context, month->first + t, step, error);
    }
    futures_free(&futures);
    return followed;
}

/* The search for several caps at once is only close to the best, so a path that is short enough
 * for the LPs goes to them. */
static bool suits_recursion(const struct storage_model *model, size_t stage_count)
{
    enum { SHORT_CONVEX_PATH = 400, SHORT_PATH = 12 };
    return storage_moves_are_exact(model) &&
           (model->peak_count < 2 ||
            stage_count > (model->convex ? SHORT_CONVEX_PATH : SHORT_PATH));
}

void foresight_warn(const struct storage_model *model, size_t stage_count)
{
    if (!storage_moves_are_exact(model) && !model->convex &&
        stage_count > MOST_STAGES_WITH_INTEGERS)
        notice("warning: with unlike batteries or a ramp limit, foresight makes its on-or-off "
               "choices a "
               "few steps at a time, so the best possible may cost a little less");
}

bool foresight_run(const struct foresight *foresight, struct storage_step *step,
                   struct error *error)
{
    if (!suits_recursion(foresight->model, foresight->path->stage_count))
        return decide_by_lps(foresight, step, error);
    struct months months = {.site.models = foresight->models};
    bool followed =
        site_modes_open(&months.site, foresight->model, foresight->path, false, error) &&
        list_months(&months, foresight, step, error) && value_months(&months, error);
    for (size_t m = 0; followed && m < months.count; m++)
        followed = follow_month(foresight, &months.items[m], step, error);
    for (size_t i = 0; months.values && i < months.count * foresight->model->mode_count; i++)
        piecewise_free(&months.values[i]);
    free(months.values);
    free(months.items);
    site_modes_close(&months.site);
    return followed;
}

bool mpc_decide(const struct lattice *lattice, struct place place, const double *incoming,
                struct storage_step *step, struct error *error)
{
    struct lattice path = {0};
    struct plan *plan = NULL;
    bool decided;
    step->last = lattice_next_stage(lattice, place.stage) == NOT_FOUND;
    if (storage_moves_are_exact(step->model))
        decided = (plan = plan_for_means(step->model, lattice, place, error)) &&
                  plan_decide(plan, FIRST_PLACE, incoming, step, error);
    else
        decided = path_of_means(&path, lattice, place, error) &&
                  decide_by_lps(&(struct foresight){&path, .initial_state = incoming}, step, error);
    plan_free(plan);
    path_free(&path);
    return decided;
}
