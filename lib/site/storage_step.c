#include "site/storage_step.h"

#include "common/calendar.h"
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

static void set_sources(struct storage_step *step, const struct interval *interval,
                        const double *data)
{
    const struct system *system = &step->model->system;
    double cheapest_import = INFINITY, best_paid = -INFINITY;
    step->waste_pays = false;
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        struct source_step *now = &step->sources[i];
        now->max_mw = clamp(schedule_value(&source->max_mw, interval, data), -INFINITY,
                            source->blocks[source->block_count - 1].up_to_mw);
        now->price = schedule_value(&source->price, interval, data) +
                     source->fuel_price * source->fuel_litres_per_mwh;
        if (!(now->max_mw > 0))
            continue;
        if (source->kind == SOURCE_EXPORT)
            best_paid = greater(best_paid, now->price);
        else
            step->waste_pays |= now->price < 0;
        if (source->kind == SOURCE_IMPORT)
            cheapest_import = lesser(cheapest_import, now->price);
    }
    step->trade_pays = best_paid > cheapest_import && !nearly_equal(best_paid, cheapest_import);
}

static int64_t month_start(int64_t time)
{
    struct date date = calendar_date(time);
    return calendar_midnight((struct date){date.year, date.month, 1});
}

void storage_step_set_real(struct storage_step *step, const struct conditions *conditions)
{
    const struct storage_model *model = step->model;
    struct interval interval = {conditions->time, conditions->hours, !conditions->undated};
    double hours = step->hours = conditions->hours;
    step->net_load_mw = conditions->net_load_mw;
    step->pv_mw = greater(conditions->pv_mw, greater(-step->net_load_mw, 0));
    step->last = step->joint.is_narrowed = false;
    step->new_month =
        interval.dated && model->peak_count > 0 &&
        (double)(interval.start - month_start(interval.start)) < hours * MINUTES_PER_HOUR - 0.5;
    set_sources(step, &interval, conditions->data);
    for (size_t i = 0; i < model->peak_count; i++) {
        const struct peak *peak = &model->peaks[i];
        step->counts_peak[i] = schedule_touches(&model->system.sources[peak->source].peak_cost,
                                                &interval, peak->range);
    }
    for (size_t i = 0; i < model->store_count; i++) {
        const struct battery_rating *rating = &model->stores[i].rating;
        step->stores[i].max_charge_mw = rating->charge_mw;
        step->stores[i].max_discharge_mw = rating->discharge_mw;
        step->stores[i].kept_share = battery_kept_share(rating, hours);
    }
}

void storage_step_set(struct storage_step *step, int minute, double hours, double net_load_mw,
                      const double *data)
{
    int64_t time = step->model->undated_midnight + minute;
    storage_step_set_real(
        step, &(struct conditions){time, hours, net_load_mw, NAN, .data = data, .undated = true});
}

struct conditions storage_node_conditions(const struct storage_model *model,
                                          const struct lattice *lattice, size_t stage, size_t node)
{
    const struct lattice_stage *at = &lattice->stages[stage];
    const double *data = lattice_data(lattice, stage, node);
    return (struct conditions){at->dated ? at->start : model->undated_midnight + at->minute,
                               at->hours,
                               data[model->net_load_column],
                               model->pv_column == NOT_FOUND ? NAN : data[model->pv_column],
                               data,
                               !at->dated};
}

void storage_step_set_node(struct storage_step *step, const struct lattice *lattice, size_t stage,
                           size_t node)
{
    const struct storage_model *model = step->model;
    const struct lattice_stage *at = &lattice->stages[stage];
    struct conditions conditions = storage_node_conditions(model, lattice, stage, node);
    storage_step_set_real(step, &conditions);
    if (at->dated && model->peak_count > 0 && stage > 0)
        step->new_month = month_start(at->start) > at[-1].start;
    step->last = lattice_next_stage(lattice, stage) == NOT_FOUND;
}

static bool check_source(const struct source *source, const struct source_step *now,
                         struct error *error)
{
    if (isnan(now->max_mw) || isnan(now->price)) {
        bool of_price = isnan(now->price);
        return refuse_key(source->section, of_price ? source_price_key(source) : "max_power", error,
                          "the column \"%.200s\" has no value; give one",
                          (of_price ? source->price : source->max_mw).column);
    }
    if (now->max_mw < 0 || now->max_mw > LARGEST_QUANTITY)
        return refuse_key(source->section, "max_power", error,
                          "a limit of %g MW is out of range; give one from 0 to %g", now->max_mw,
                          LARGEST_QUANTITY);
    return fabs(now->price) <= LARGEST_QUANTITY ||
           refuse_key(source->section, source_price_key(source), error,
                      "a price of %g is too large; the limit is %g", now->price, LARGEST_QUANTITY);
}

bool storage_step_check(const struct storage_step *step, struct error *error)
{
    const struct system *system = &step->model->system;
    if (!(fabs(step->net_load_mw) <= LARGEST_QUANTITY))
        return fail(error, "a net load of %g MW is too large; check its unit", step->net_load_mw);
    if (step->pv_mw > LARGEST_QUANTITY)
        return fail(error, "a PV output of %g MW is too large; check its unit", step->pv_mw);
    for (size_t i = 0; i < system->source_count; i++)
        if (!check_source(&system->sources[i], &step->sources[i], error))
            return false;
    return true;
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
