#include "site/control/plan.h"

#include "common/memory.h"
#include "site/control/decision.h"
#include "site/control/path.h"
#include "site/control/plan_by_sddp.h"
#include "site/control/site_modes.h"
#include "solve/recursion/lp_plan.h"

#include <stdlib.h>

enum { CAPS = 12, MPC_LEVELS_WITH_PEAKS = 33 };

/* Of what the level is worth from empty to full. */
static const struct tolerance PLAN_TOLERANCE = {.relative = 1e-5};

struct plan {
    const struct storage_model *model;
    struct futures futures; /* of the stages that are kept; the last holds the end value */
};

struct planning {
    const struct plan_settings *settings;
    struct site_modes site;
    size_t later_month;             /* the stage that starts it, or the number of stages */
    double highest_mw;              /* of the net load */
    double reach_mw[MAX_PEAK_AXES]; /* how high each peak can get */
    size_t rising_peaks;
    struct peak_grid grids[2]; /* before that stage, and from it on */
    double *charges[2];        /* the first as they stand, the second with what comes later */
};

static bool survey(struct planning *planning, struct error *error)
{
    const struct mode_model *model = &planning->site.model;
    const struct lattice *lattice = model->lattice;
    size_t column = planning->site.steps[0]->model->net_load_column;
    planning->later_month = lattice->stage_count;
    for (size_t t = lattice->stage_count; model->space.peak_count && t-- > 0;) {
        if (t > 0 && model->step(model->context, t, 0).starts_period)
            planning->later_month = t;
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            planning->highest_mw =
                greater_of(planning->highest_mw, lattice_data(lattice, t, node)[column]);
    }
    planning->rising_peaks = mode_model_highest_peaks(model, 0, planning->reach_mw, error);
    return planning->rising_peaks != NOT_FOUND;
}

/* Only the month of the last stage goes on after the plan. */
static struct peak_outlook outlook_of(const struct planning *planning, size_t w, bool is_last)
{
    const struct peak_outlook *peaks = planning->settings->peaks;
    return peaks && is_last ? peaks[w] : (struct peak_outlook){0};
}

/* Below the least later need all peaks are alike. Above the highest net load and need, a cap only
 * lets the store charge faster, and a decision can still go there at the full price. */
static bool add_axis(struct peak_grid *grid, struct peak_outlook outlook, double highest_mw,
                     size_t count, struct error *error)
{
    double least_mw = outlook.later_count ? INFINITY : 0;
    for (size_t i = 0; i < outlook.later_count; i++) {
        least_mw = lesser_of(least_mw, outlook.later_mw[i]);
        highest_mw = greater_of(highest_mw, outlook.later_mw[i]);
    }
    highest_mw = count > 1 ? greater_of(highest_mw, 1.05 * least_mw + 1e-9) : least_mw;
    return peak_grid_add_even(grid, least_mw, highest_mw, count, error);
}

static double expected_peak_mw(struct peak_outlook outlook, double peak_mw)
{
    double excess_mw = 0;
    for (size_t i = 0; i < outlook.later_count; i++)
        excess_mw += greater_of(outlook.later_mw[i] - peak_mw, 0) / (double)outlook.later_count;
    return peak_mw + excess_mw;
}

static bool make_grid(struct planning *planning, bool is_last, struct error *error)
{
    const struct mode_space *space = &planning->site.model.space;
    struct peak_grid *grid = &planning->grids[is_last];
    /* Two charges get 6 caps each, three get 4, and four 3. */
    size_t count = (size_t)fmax(2, CAPS / fmax((double)planning->rising_peaks, 1));
    for (size_t w = 0; w < space->peak_count; w++)
        if (!add_axis(grid, outlook_of(planning, w, is_last), planning->highest_mw,
                      planning->reach_mw[w] > 0 ? count : 1, error))
            return false;
    double *charges = planning->charges[is_last] =
        allocate(peak_grid_cells(grid), sizeof(double), error);
    for (size_t cell = 0; charges && cell < peak_grid_cells(grid); cell++)
        for (size_t w = 0; w < space->peak_count; w++)
            charges[cell] += space->peak_prices[w] *
                             expected_peak_mw(outlook_of(planning, w, is_last),
                                              grid->axes[w].caps[peak_grid_index(grid, cell, w)]);
    return charges != NULL;
}

static bool recurse(struct plan *plan, struct planning *planning, struct error *error)
{
    const struct plan_settings *settings = planning->settings;
    struct mode_ending ending = {.level_count = settings->level_count};
    ending.line.slope =
        -(settings->has_end_value ? settings->end_value : plan->model->joint.end_value);
    struct mode_recursion modes = {&planning->site.model, &planning->grids[1], planning->charges[1],
                                   .recursion.thinning.tolerance = PLAN_TOLERANCE};
    size_t pieces = 0;
    bool found = mode_recursion_start(&modes, ending, error) &&
                 mode_futures_keep(&plan->futures, &modes, &pieces, error);
    modes.charges = planning->charges[0];
    while (found && modes.recursion.stage > 0) {
        found = mode_recursion_step_back(&modes, error);
        if (modes.recursion.stage + 1 == planning->later_month)
            modes.grid = &planning->grids[0];
        found = found && mode_futures_keep(&plan->futures, &modes, &pieces, error);
    }
    mode_recursion_free(&modes);
    return found;
}

static bool plan_by_recursion(struct plan *plan, const struct lattice *lattice,
                              const struct plan_settings *settings, struct error *error)
{
    struct program kept = {.lattice = *lattice};
    /* One more, as the nodes of a lattice's last stage would all share a future. */
    if (settings->kept_stages && settings->kept_stages < lattice->stage_count)
        kept.lattice.stage_count = settings->kept_stages + 1;
    struct planning planning = {settings, .site.leaves_out_end_value = true};
    bool made = site_modes_open(&planning.site, plan->model, lattice, false, error) &&
                futures_allocate(&plan->futures, &SITE_FUTURE, &kept, error);
    made = made && survey(&planning, error) && make_grid(&planning, false, error) &&
           make_grid(&planning, true, error) && recurse(plan, &planning, error);
    for (size_t i = 0; i < 2; i++) {
        peak_grid_free(&planning.grids[i]);
        free(planning.charges[i]);
    }
    site_modes_close(&planning.site);
    return made;
}

/* Cuts tell unlike stores apart, which pays in trading energy. But a few iterations of them know
 * too little of starts and peaks, which matter more. */
static bool suits_recursion(const struct storage_model *model)
{
    return storage_moves_are_exact(model) ||
           (storage_model_has_moves(model) && (model->mode_count > 1 || model->peak_count > 0));
}

struct plan *plan_create(const struct storage_model *model, const struct lattice *lattice,
                         const struct plan_settings *settings, struct error *error)
{
    struct plan *plan = allocate(1, sizeof *plan, error);
    if (!plan)
        return NULL;
    *plan = (struct plan){.model = model};
    if (suits_recursion(model) ? plan_by_recursion(plan, lattice, settings, error)
                               : plan_by_sddp(&plan->futures, model, lattice, settings, error))
        return plan;
    plan_free(plan);
    return NULL;
}

struct plan *plan_for_means(const struct storage_model *model, const struct lattice *lattice,
                            struct place place, struct error *error)
{
    struct plan_settings settings = {.kept_stages = 1,
                                     .level_count = model->peak_count ? MPC_LEVELS_WITH_PEAKS : 0};
    struct lattice path;
    struct plan *plan = path_of_means(&path, lattice, place, error)
                            ? plan_create(model, &path, &settings, error)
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
            (struct node_weight){place.nodes[i].node, place.nodes[i].weight * LATER_COST_WEIGHT};
    place.nodes = nodes;
    bool was_last = step->last;
    step->last = false;
    bool decided = decide_step(&plan->futures, place, SOLVER_AUTO, incoming, step, error);
    step->last = was_last;
    return decided;
}

double plan_stored_value(const struct plan *plan, struct place place, const double *state,
                         size_t store)
{
    double slopes[MAX_STATES], value = 0;
    for (size_t i = 0; i < place.node_count; i++) {
        plan->futures.kind->value(plan->model, future_of(&plan->futures, place, i), state, slopes);
        value -= place.nodes[i].weight * slopes[store];
    }
    return value;
}
