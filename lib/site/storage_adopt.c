/* From an LP's solution, which may waste energy wherever that is free, to set-points. */
#include "site/balance.h"

#include <math.h>

/* The share of a step's net load and levels below which a solver's value is noise. */
#define NOISE 1e-12

/* Within the bounds, and on one of them if it is as close as the noise. */
static double snap(double mw, double least_mw, double most_mw, double noise_mw)
{
    return mw <= least_mw + noise_mw ? least_mw : mw >= most_mw - noise_mw ? most_mw : mw;
}

/* A store that charges and discharges at once gets the one flow that leaves the same level. */
static void take_flows(struct storage_step *step, const double *values, double noise_mw)
{
    const struct storage_model *model = step->model;
    for (size_t i = 0; i < model->store_count; i++) {
        const struct battery_rating *rating = &model->stores[i].rating;
        const double *flows = &values[store_charge_column(model, i)];
        struct store_step *store = &step->stores[i];
        double mw = flows[0] - flows[1];
        if (flows[0] > 0 && flows[1] > 0)
            mw = battery_flow_mw(
                rating,
                flows[0] * rating->charge_efficiency - flows[1] / rating->discharge_efficiency, 1);
        store->mw = fabs(mw) <= noise_mw ? 0 : clamp(mw, store->least_mw, store->most_mw);
        step->spill_mw -= store->mw;
    }
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source_place *place = &model->source_places[i];
        struct source_step *now = &step->sources[i];
        double sign = source_sign(&model->system.sources[i]), mw = 0;
        /* An export that earns nothing is a way to spill. */
        for (size_t b = 0; b < place->block_count && (sign > 0 || now->price > 0); b++)
            mw += values[place->first_column + b];
        now->mw = snap(mw, now->least_mw, now->most_mw, noise_mw);
        step->spill_mw += sign * (now->mw - now->least_mw);
    }
    step->shed_mw =
        snap(values[model->shed_column], 0, clamp(step->net_load_mw, 0, INFINITY), noise_mw);
    step->spill_mw += step->shed_mw;
}

/* The batteries of a section are alike and start alike, so they can always share evenly, whatever
 * levels an unpooled LP gives them. Those levels are kept, as its cuts were made there, but energy
 * passes from one to another as bookkeeping rather than over the bus, and their power limit is
 * common. */
static void join_section(struct storage_step *step, const struct battery_place *place)
{
    const struct battery_rating *rating = &step->model->stores[place->first_store].rating;
    struct store_step *stores = &step->stores[place->first_store];
    double *level_mwh = &step->state[place->first_store], hours = step->hours;
    double gained_mwh = 0, lost_mwh = 0;
    for (size_t i = 0; i < place->store_count; i++) {
        double gain_mwh = battery_gain_mwh(rating, stores[i].mw, hours);
        if (gain_mwh > 0)
            gained_mwh += gain_mwh;
        else
            lost_mwh -= gain_mwh;
    }
    double passed_mwh = lesser(gained_mwh, lost_mwh), spare_mw = 0, room_mw = 0;
    for (size_t i = 0; i < place->store_count; i++) {
        if (passed_mwh > 0) {
            double passed_mw =
                stores[i].mw * (passed_mwh / (stores[i].mw > 0 ? gained_mwh : lost_mwh));
            level_mwh[i] += battery_gain_mwh(rating, passed_mw, hours);
            stores[i].mw -= passed_mw;
            stores[i].least_mw = lesser(stores[i].mw, 0);
            step->spill_mw += passed_mw;
        }
        stores[i].most_mw = battery_flow_mw(rating, rating->energy_mwh - level_mwh[i], hours);
        spare_mw += stores[i].max_charge_mw - clamp(stores[i].mw, 0, INFINITY);
        room_mw += stores[i].most_mw - clamp(stores[i].mw, 0, INFINITY);
    }
    for (size_t i = 0; room_mw > spare_mw && i < place->store_count; i++) {
        double charge_mw = clamp(stores[i].mw, 0, INFINITY);
        stores[i].most_mw = charge_mw + (stores[i].most_mw - charge_mw) * spare_mw / room_mw;
    }
}

/* No export pays more than any import costs, so this never raises the cost. */
static void net_imports_and_exports(struct storage_step *step)
{
    const struct system *system = &step->model->system;
    for (size_t i = 0; i < system->source_count; i++) {
        if (system->sources[i].kind != SOURCE_EXPORT)
            continue;
        for (size_t j = 0; j < system->source_count; j++) {
            if (system->sources[j].kind != SOURCE_IMPORT)
                continue;
            double both_mw = lesser(step->sources[i].mw, step->sources[j].mw);
            step->sources[i].mw -= both_mw;
            step->sources[j].mw -= both_mw;
        }
    }
}

/* Energy in a store never costs anything later, so keeping more is always safe. */
static void absorb_surplus(struct storage_step *step)
{
    double served_mw = lesser(step->shed_mw, step->spill_mw);
    step->shed_mw -= served_mw;
    step->spill_mw -= served_mw;
    balance_move_stores(step, (struct store_move){CHARGE, IN_PROPORTION, .to_idle = true});
    balance_move_stores(step, (struct store_move){CHARGE, IN_PROPORTION, .level = 1});
    const struct storage_model *model = step->model;
    /* A ramp-limited generator may be running ahead of need on purpose. */
    for (size_t i = 0; i < model->system.source_count; i++)
        if (model->system.sources[i].kind != SOURCE_EXPORT &&
            model->source_places[i].state == NOT_FOUND)
            balance_move_source(step, i, step->sources[i].least_mw);
    balance_export(step);
}

/* A solver's tolerance may leave a little power short. */
static void cover_shortage(struct storage_step *step)
{
    balance_move_stores(step, (struct store_move){DISCHARGE, IN_PROPORTION, .to_idle = true});
    for (size_t i = 0; i < step->model->system.source_count; i++)
        if (step->model->system.sources[i].kind == SOURCE_EXPORT)
            balance_move_source(step, i, 0);
    balance_supply(step, IN_PROPORTION);
}

static void take_prices(struct storage_step *step, const double *duals)
{
    /* The bound on shedding grows with the load, which the row's dual leaves out. */
    double highest = step->net_load_mw >= 0 ? step->model->system.lost_load_cost : INFINITY;
    step->marginal_price = clamp(duals[POWER_BALANCE_ROW] / step->hours, 0, highest);
    for (size_t i = 0; i < step->model->store_count; i++)
        step->stores[i].stored_value = clamp(-duals[FIRST_STORE_ROW + i], 0, INFINITY);
}

/* To shed now and serve later may cost the same on the lattice, but later may turn out better. */
static void serve_before_keeping(struct storage_step *step)
{
    double lost_load_cost = step->model->system.lost_load_cost;
    for (size_t i = 0; i < step->model->store_count && step->shed_mw > 0; i++) {
        const struct battery_rating *rating = &step->model->stores[i].rating;
        struct store_step *store = &step->stores[i];
        double price = store->stored_value / rating->discharge_efficiency + rating->wear_cost;
        if (price > lost_load_cost * (1 + 1e-7))
            continue;
        double mw = lesser(step->shed_mw, store->mw - store->least_mw);
        store->mw -= mw;
        step->shed_mw -= mw;
    }
}

void storage_step_adopt(struct storage_step *step, const double *incoming, const double *values,
                        const double *duals)
{
    const struct storage_model *model = step->model;
    balance_begin(step, incoming);
    /* Not the solution's flows, which may stand at limits that are meant as no limit at all. */
    double size_mw = fabs(step->net_load_mw) + fabs(step->spill_mw);
    for (size_t i = 0; i < model->state_count; i++)
        size_mw += (fabs(incoming[i]) + fabs(values[model->state_count + i])) / step->hours;
    double noise_mw = NOISE * size_mw;
    take_flows(step, values, noise_mw);
    for (size_t i = 0; i < model->system.battery_count; i++)
        if (model->battery_places[i].store_count > 1)
            join_section(step, &model->battery_places[i]);
    net_imports_and_exports(step);
    if (step->spill_mw > noise_mw)
        absorb_surplus(step);
    else if (step->spill_mw < -noise_mw)
        cover_shortage(step);
    if (step->spill_mw <= noise_mw)
        step->spill_mw = 0;
    take_prices(step, duals);
    serve_before_keeping(step);
    balance_finish(step);
}
