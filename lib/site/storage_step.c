#include "site/storage_step.h"

#include "site/equipment/equipment.h"

#include <stdlib.h>

/* The share of a step's net load and levels below which a power is rounding. */
#define NOISE 1e-12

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
    enum { OFFERS_OF_THE_BUS = 3 };
    size_t offer_count = OFFERS_OF_THE_BUS + MAX_COST_BLOCKS * model->system.source_count;
    step->order.offers = allocate(offer_count, sizeof *step->order.offers, error);
    if (step->order.offers && step->sources && step->stores && step->sections && step->state)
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
    free(step->order.offers);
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

static bool check_source(const struct storage_step *step, size_t i, struct error *error)
{
    const struct source *source = &step->model->system.sources[i];
    const struct source_step *now = &step->sources[i];
    if (!(now->max_mw >= 0 && now->max_mw <= LARGEST_QUANTITY))
        return fail(error, "a limit of %g MW is out of range; give one from 0 to %g", now->max_mw,
                    LARGEST_QUANTITY) ||
               section_locate(source->section, "max_power", error);
    if (!(fabs(now->price) <= LARGEST_QUANTITY))
        return fail(error, "a price of %g is too large; the limit is %g", now->price,
                    LARGEST_QUANTITY) ||
               section_locate(source->section, source_price_key(source), error);
    if (source->kind != SOURCE_EXPORT && now->price < 0 && now->max_mw > 0)
        return fail(error,
                    "at the negative price of %g per MWh the model would buy power only to waste "
                    "it, by spilling it or by charging and discharging at once; use 0 instead",
                    now->price) ||
               section_locate(source->section, "cost", error);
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
           section_locate(system->sources[best_paid].section, "price", error);
}

void storage_step_begin(struct storage_step *step, const double *incoming)
{
    const struct storage_model *model = step->model;
    /* Not the limits, which may be meant as no limit at all. */
    double size_mwh = 0;
    for (size_t i = 0; i < model->store_count; i++)
        size_mwh += fabs(incoming[i]);
    step->noise_mw = NOISE * (fabs(step->net_load_mw) + size_mwh / step->hours);
    step->marginal_price = NAN;
    for (const struct part *part = model->parts; part->kind; part++)
        if (part->kind->begin)
            part->kind->begin(step, part->index, incoming);
}

void storage_step_finish(struct storage_step *step)
{
    for (const struct part *part = step->model->parts; part->kind; part++)
        if (part->kind->finish)
            part->kind->finish(step, part->index);
}
