#include "site/control/site_modes.h"

#include "common/memory.h"
#include "site/equipment/joint.h"
#include "solve/recursion/mode_training.h"

#include <stdlib.h>

struct mode_space site_space(const struct storage_model *model)
{
    struct mode_space space = {.levels = {model->joint.min_level_mwh, model->joint.max_level_mwh},
                               .mode_count = model->mode_count,
                               .peak_count = model->peak_count};
    for (size_t w = 0; w < model->peak_count; w++)
        space.peak_prices[w] = model->peaks[w].cost_per_mw;
    return space;
}

struct mode_state site_state(const struct storage_model *model, const double *state)
{
    struct mode_state own = {joint_level_mwh(model, state), storage_state_mode(model, state), {0}};
    for (size_t w = 0; w < model->peak_count; w++)
        own.peaks[w] = state[model->peaks[w].state];
    return own;
}

static void list_moves(void *step, size_t mode, const double *caps, struct moves *moves)
{
    storage_step_moves(step, mode, caps, moves);
}

static double switch_cost(void *context, size_t from, size_t to)
{
    const struct storage_step *step = context;
    return storage_switch_cost(step->model, step->hours, from, to);
}

/* It pays to import in place of the PV only at a negative price. */
static double most_import_mw(const struct storage_step *step)
{
    double load_mw = step->waste_pays
                         ? step->net_load_mw + step->pv_mw
                         : greater_of(step->net_load_mw, step->net_load_mw + step->pv_mw -
                                                             step->model->system.inverter_mw);
    return load_mw + joint_flow_limits(step).high;
}

struct mode_step site_step(struct storage_step *step)
{
    const struct storage_model *model = step->model;
    struct mode_step own = {step, list_moves, switch_cost,
                            .starts_period = step->new_month && model->peak_count};
    for (size_t w = 0; w < model->peak_count; w++)
        if (storage_step_counts_peak(step, w)) {
            own.counted_peaks |= 1U << w;
            own.highest_peak = greater_of(
                own.highest_peak, lesser_of(model->peaks[w].highest_mw, most_import_mw(step)));
        }
    return own;
}

static struct mode_step step_of_node(void *context, size_t stage, size_t node)
{
    const struct site_modes *site = context;
    struct storage_step *step = site->steps[node < site->step_count ? node : 0];
    if (site->models)
        step->model = site->models[stage];
    storage_step_set_node(step, site->model.lattice, stage, node);
    step->last &= !site->leaves_out_end_value;
    return site_step(step);
}

bool site_modes_open(struct site_modes *site, const struct storage_model *model,
                     const struct lattice *lattice, bool for_team, struct error *error)
{
    size_t count = for_team ? lattice_width(lattice) : 1;
    site->model =
        (struct mode_model){site_space(model), lattice, site, step_of_node, model->convex};
    if (!(site->steps = allocate(count, sizeof(struct storage_step *), error)))
        return false;
    while (site->step_count < count)
        if (!(site->steps[site->step_count++] = storage_step_create(model, error)))
            return false;
    return true;
}

void site_modes_close(struct site_modes *site)
{
    for (size_t i = 0; i < site->step_count; i++)
        storage_step_free(site->steps[i]);
    free(site->steps);
}

static double future_value(const void *source, const void *future, const double *state,
                           double *slopes)
{
    const struct storage_model *model = source;
    for (size_t i = 0; i < model->state_count; i++)
        slopes[i] = 0;
    if (!storage_model_has_moves(model))
        return NAN;
    struct mode_space space = site_space(model);
    struct mode_state own = site_state(model, state), own_slopes;
    if (!mode_future_fits(future, &space))
        return NAN;
    double value = mode_future_value(future, &space, &own, &own_slopes);
    for (size_t i = 0; i < model->store_count; i++)
        slopes[i] = own_slopes.level;
    for (size_t w = 0; w < model->peak_count; w++)
        slopes[model->peaks[w].state] = own_slopes.peaks[w];
    return value;
}

const struct future_kind SITE_FUTURE = {
    .bytes = sizeof(struct mode_future),
    .init = mode_future_init,
    .free = mode_future_free,
    .piece_count = mode_future_piece_count,
    .value = future_value,
    .put = mode_future_put,
    .take = mode_future_take,
};

bool site_train(struct run *run, bool *applies, struct error *error)
{
    const struct storage_model *model = run->policy->model.source;
    const struct lattice *lattice = &run->program->lattice;
    *applies = storage_moves_are_exact(model) && lattice->stage_count > 1 &&
               !lattice_is_cyclic(lattice) && (model->peak_count || !model->convex);
    if (!*applies)
        return true;
    struct site_modes site = {0};
    struct mode_state initial = site_state(model, model->initial_state);
    bool trained = site_modes_open(&site, model, lattice, true, error) &&
                   train_modes(run, &site.model, &initial, &SITE_FUTURE, applies, error);
    site_modes_close(&site);
    return trained;
}
