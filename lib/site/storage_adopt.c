/* From an LP's solution, which may waste energy wherever that is free, to set-points. */
#include "site/equipment/sharing.h"

/* A store that charges and discharges at once gets the one flow that leaves the same level. */
static void take_flows(struct storage_step *step, const double *values)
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
        store->mw = fabs(mw) <= step->noise_mw ? 0 : clamp(mw, store->least_mw, store->most_mw);
    }
}

/* A ramp-limited generator may be running ahead of need on purpose, so its output stands. */
static void take_outputs(struct storage_step *step, const double *outgoing)
{
    for (size_t i = 0; i < step->model->system.source_count; i++) {
        struct source_step *now = &step->sources[i];
        size_t state = step->model->source_places[i].output_state;
        if (state != NOT_FOUND)
            now->least_mw = now->most_mw =
                snap(outgoing[state], now->least_mw, now->most_mw, step->noise_mw);
    }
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

/* To shed now and serve later may cost the same on the lattice, but later may turn out better. */
static void serve_before_keeping(struct storage_step *step)
{
    double lost_load_cost = step->model->system.lost_load_cost;
    double shed_mw = merit_order_demand_mw(step) - step->order.served_mw;
    for (size_t i = 0; i < step->model->store_count && shed_mw > step->noise_mw; i++) {
        const struct battery_rating *rating = &step->model->stores[i].rating;
        struct store_step *store = &step->stores[i];
        double price = store->stored_value / rating->discharge_efficiency + rating->wear_cost;
        double mw =
            price <= lost_load_cost * (1 + 1e-7) ? lesser(shed_mw, store->mw - store->least_mw) : 0;
        store->mw -= mw;
        shed_mw -= mw;
    }
}

void storage_step_settle(struct storage_step *step, double shed_mw)
{
    const struct merit_order *order = &step->order;
    double demand_mw = merit_order_demand_mw(step);
    double free_mw = merit_order_reach_mw(order, 0, -INFINITY);
    double most_mw = lesser(order->served_mw + shed_mw, order->most_mw);
    if (demand_mw < free_mw - step->noise_mw) {
        /* Energy in a store never costs anything later, so keeping more is safe. */
        stores_move(step, (struct store_move){CHARGE, IN_PROPORTION, .to_idle = true}, free_mw);
        stores_move(step, (struct store_move){CHARGE, IN_PROPORTION, .level = 1}, free_mw);
    } else if (demand_mw > most_mw + step->noise_mw) {
        /* A solver's tolerance may leave a little power short. */
        stores_move(step, (struct store_move){DISCHARGE, IN_PROPORTION, .to_idle = true}, most_mw);
        stores_move(step, (struct store_move){DISCHARGE, IN_PROPORTION, .wear_cost = INFINITY},
                    most_mw);
    }
    serve_before_keeping(step);
    step->marginal_price = merit_order_dispatch(step);
    storage_step_finish(step);
}

void storage_step_adopt(struct storage_step *step, const double *incoming, const double *values,
                        const double *duals)
{
    const struct storage_model *model = step->model;
    storage_step_begin(step, incoming);
    take_flows(step, values);
    take_outputs(step, values + model->state_count);
    for (size_t i = 0; i < model->system.battery_count; i++)
        if (model->battery_places[i].store_count > 1)
            join_section(step, &model->battery_places[i]);
    for (size_t i = 0; i < model->store_count; i++)
        step->stores[i].stored_value = greater(-duals[FIRST_STORE_ROW + i], 0);
    merit_order_build(step, TRADE_FREELY);
    double shed_mw = values[model->shed_column];
    storage_step_settle(step, shed_mw > step->noise_mw ? shed_mw : 0);
    /* The bound on shedding grows with the load, which the row's dual leaves out. */
    double highest = step->net_load_mw >= 0 ? model->system.lost_load_cost : INFINITY;
    step->marginal_price = clamp(duals[POWER_BALANCE_ROW] / step->hours, 0, highest);
}
