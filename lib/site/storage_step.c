/* A step's conditions, and its LP. */
#include "site/storage_step.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

struct storage_step *storage_step_create(const struct storage_model *model, struct error *error)
{
    struct storage_step *step = allocate(1, sizeof *step, error);
    if (!step)
        return NULL;
    step->model = model;
    step->sources = allocate(model->system.source_count, sizeof *step->sources, error);
    step->stores = allocate(model->store_count, sizeof *step->stores, error);
    step->sections = allocate(model->system.battery_count, sizeof *step->sections, error);
    step->state = allocate(model->state_count, sizeof *step->state, error);
    if (step->sources && step->stores && step->sections && step->state)
        return step;
    storage_step_free(step);
    return NULL;
}

void storage_step_free(struct storage_step *step)
{
    if (!step)
        return;
    free(step->sources);
    free(step->stores);
    free(step->sections);
    free(step->state);
    free(step);
}

void storage_step_set(struct storage_step *step, int minute, double hours, double net_load_mw,
                      const double *data)
{
    const struct storage_model *model = step->model;
    step->hours = hours;
    step->net_load_mw = net_load_mw;
    step->last = false;
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source *source = &model->system.sources[i];
        step->sources[i].max_mw =
            clamp(schedule_value(&source->max_mw, minute, hours, data), -INFINITY,
                  source->blocks[source->block_count - 1].up_to_mw);
        step->sources[i].price = schedule_value(&source->price, minute, hours, data);
    }
    for (size_t i = 0; i < model->store_count; i++) {
        const struct battery_rating *rating = &model->stores[i].rating;
        step->stores[i].max_charge_mw = rating->charge_mw;
        step->stores[i].max_discharge_mw = rating->discharge_mw;
        step->stores[i].kept_share =
            rating->self_discharge > 0 ? pow(1 - rating->self_discharge, hours) : 1;
    }
}

void storage_step_set_node(struct storage_step *step, const struct lattice *lattice, size_t stage,
                           size_t node)
{
    const double *data = lattice_data(lattice, stage, node);
    storage_step_set(step, lattice->stages[stage].minute, lattice->stages[stage].hours,
                     data[step->model->net_load_column], data);
    step->last = stage + 1 == lattice->stage_count;
}

/* Locates the error at a key of the source. */
static bool blame(const struct storage_step *step, size_t source, const char *key,
                  struct error *error)
{
    const struct system *system = &step->model->system;
    section_locate(system->sources[source].section, key, error);
    return false;
}

static bool check_source(const struct storage_step *step, size_t i, struct error *error)
{
    const struct source *source = &step->model->system.sources[i];
    const struct source_step *now = &step->sources[i];
    if (!(now->max_mw >= 0 && now->max_mw <= LARGEST_QUANTITY))
        return fail(error, "a limit of %g MW is out of range; give one from 0 to %g", now->max_mw,
                    LARGEST_QUANTITY) ||
               blame(step, i, "max_power", error);
    if (!(fabs(now->price) <= LARGEST_QUANTITY))
        return fail(error, "a price of %g is too large; the limit is %g", now->price,
                    LARGEST_QUANTITY) ||
               blame(step, i, source_price_key(source), error);
    if (source->kind != SOURCE_EXPORT && now->price < 0 && now->max_mw > 0)
        return fail(error,
                    "at the negative price of %g per MWh the model would buy power only to waste "
                    "it, by spilling it or by charging and discharging at once; use 0 instead",
                    now->price) ||
               blame(step, i, "cost", error);
    return true;
}

bool storage_step_check(const struct storage_step *step, struct error *error)
{
    const struct system *system = &step->model->system;
    const struct source_step *now = step->sources;
    if (!(fabs(step->net_load_mw) <= LARGEST_QUANTITY))
        return fail(error, "a net load of %g MW is too large; check its unit", step->net_load_mw);
    size_t cheapest = NOT_FOUND, best_paid = NOT_FOUND;
    for (size_t i = 0; i < system->source_count; i++) {
        if (!check_source(step, i, error))
            return false;
        enum source_kind kind = system->sources[i].kind;
        if (now[i].max_mw > 0 && kind == SOURCE_IMPORT &&
            (cheapest == NOT_FOUND || now[i].price < now[cheapest].price))
            cheapest = i;
        if (now[i].max_mw > 0 && kind == SOURCE_EXPORT &&
            (best_paid == NOT_FOUND || now[i].price > now[best_paid].price))
            best_paid = i;
    }
    if (cheapest == NOT_FOUND || best_paid == NOT_FOUND ||
        now[best_paid].price <= now[cheapest].price * (1 + 1e-12))
        return true;
    return fail(error,
                "export \"%s\" pays %g per MWh while import \"%s\" costs %g, so the model would "
                "import and export at once, which a meter does not pay for; lower the export's "
                "price, or set its max_power to 0 at those times",
                system->sources[best_paid].name, now[best_paid].price,
                system->sources[cheapest].name, now[cheapest].price) ||
           blame(step, best_paid, "price", error);
}

static void add_columns(const struct storage_step *step, struct lp *lp)
{
    const struct storage_model *model = step->model;
    size_t states = model->state_count;
    while (lp->column_count < model->shed_column && !lp->out_of_memory)
        lp_add_column(lp, 0, 0, 0);
    lp_add_column(lp, 0, clamp(step->net_load_mw, 0, INFINITY),
                  step->hours * model->system.lost_load_cost);
    if (lp->out_of_memory)
        return;
    struct lp_column *columns = lp->columns;
    for (size_t i = 0; i < model->store_count; i++) {
        const struct battery_rating *rating = &model->stores[i].rating;
        columns[i] = columns[states + i] =
            (struct lp_column){rating->min_level_mwh, rating->energy_mwh, 0};
        if (step->last && rating->end_value > 0) {
            columns[states + i].cost = -rating->end_value;
            lp->constant += rating->end_value * rating->initial_mwh;
        }
        struct lp_column *charge = &columns[store_charge_column(model, i)];
        charge[0] = (struct lp_column){0, step->stores[i].max_charge_mw, 0};
        charge[1] = (struct lp_column){0, step->stores[i].max_discharge_mw,
                                       step->hours * rating->wear_cost};
    }
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source *source = &model->system.sources[i];
        const struct source_place *place = &model->source_places[i];
        const struct source_step *now = &step->sources[i];
        if (place->state != NOT_FOUND)
            columns[place->state] = columns[states + place->state] =
                (struct lp_column){source->min_mw, now->max_mw, 0};
        for (size_t b = 0; b < place->block_count; b++)
            columns[place->first_column + b] = (struct lp_column){
                source_block_mw(source, b, source->min_mw), source_block_mw(source, b, now->max_mw),
                source_sign(source) * step->hours * (now->price + source->blocks[b].surcharge)};
    }
}

/* Spill is free and has no limit, so it is the slack of this row rather than a column. */
static void add_power_balance(const struct storage_step *step, struct lp *lp)
{
    const struct storage_model *model = step->model;
    lp_add_row(lp, step->net_load_mw, INFINITY);
    for (size_t i = 0; i < model->store_count; i++) {
        lp_add_entry(lp, store_charge_column(model, i), -1);
        lp_add_entry(lp, store_charge_column(model, i) + 1, 1);
    }
    for (size_t i = 0; i < model->system.source_count; i++)
        for (size_t b = 0; b < model->source_places[i].block_count; b++)
            lp_add_entry(lp, model->source_places[i].first_column + b,
                         source_sign(&model->system.sources[i]));
    lp_add_entry(lp, model->shed_column, 1);
}

/* Only the energy above the minimum level leaks, so an idle battery never falls below it. */
static void add_store_balance(const struct storage_step *step, size_t store, struct lp *lp)
{
    const struct storage_model *model = step->model;
    const struct battery_rating *rating = &model->stores[store].rating;
    double kept = step->stores[store].kept_share, floor_mwh = (1 - kept) * rating->min_level_mwh;
    lp_add_row(lp, floor_mwh, floor_mwh);
    lp_add_entry(lp, store, -kept);
    lp_add_entry(lp, model->state_count + store, 1);
    lp_add_entry(lp, store_charge_column(model, store), -step->hours * rating->charge_efficiency);
    lp_add_entry(lp, store_charge_column(model, store) + 1,
                 step->hours / rating->discharge_efficiency);
}

static void add_ramp(const struct storage_step *step, size_t index, struct lp *lp)
{
    const struct source *source = &step->model->system.sources[index];
    const struct source_place *place = &step->model->source_places[index];
    size_t output = step->model->state_count + place->state;
    lp_add_row(lp, -step->hours * source->ramp_down_mw_per_hour,
               step->hours * source->ramp_up_mw_per_hour);
    lp_add_entry(lp, place->state, -1);
    lp_add_entry(lp, output, 1);
    if (place->block_count == 1)
        return;
    lp_add_row(lp, 0, 0);
    lp_add_entry(lp, output, -1);
    for (size_t b = 0; b < place->block_count; b++)
        lp_add_entry(lp, place->first_column + b, 1);
}

void storage_step_lp(const struct storage_step *step, struct lp *lp)
{
    const struct storage_model *model = step->model;
    lp_clear(lp);
    add_columns(step, lp);
    add_power_balance(step, lp);
    for (size_t i = 0; i < model->store_count; i++)
        add_store_balance(step, i, lp);
    for (size_t i = 0; i < model->system.source_count; i++)
        if (model->source_places[i].state != NOT_FOUND)
            add_ramp(step, i, lp);
}
