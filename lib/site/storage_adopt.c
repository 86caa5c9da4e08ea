/* From an LP's solution, which may waste energy wherever that is free, to set-points. */
#include "site/equipment/battery_limits.h"
#include "site/equipment/sharing.h"
#include "site/storage_state.h"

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

/* A set that runs in part must run. A ramp-limited generator may be running ahead of need on
 * purpose, so its output stands. */
static void take_outputs(struct storage_step *step, const double *outgoing)
{
    for (size_t i = 0; i < step->model->system.source_count; i++) {
        struct source_step *now = &step->sources[i];
        size_t state = step->model->source_places[i].output_state,
               sets = step->model->source_places[i].sets_state;
        if (sets != NOT_FOUND)
            source_run(step, i,
                       clamp(ceil(outgoing[sets] - 1e-4), now->least_sets, now->most_sets));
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
        stores[i].most_mw =
            battery_flow_mw(rating, greater(rating->max_level_mwh - level_mwh[i], 0), hours);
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
    double shed_mw = merit_order_demand_mw(step) - merit_order_served_mw(&step->order);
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
    /* Energy in a store can cost something later only if power is bought at a negative price. */
    bool keeping_is_safe = !step->waste_pays && !step->model->waste_pays;
    double free_mw = keeping_is_safe ? merit_order_reach_mw(order, 0, -INFINITY) : order->least_mw;
    double most_mw =
        greater(merit_order_served_mw(order),
                order->shedding->others_mw + lesser(shed_mw, order->shedding->most_mw));
    if (shed_mw > 0 && shed_mw >= order->shedding->most_mw)
        most_mw = order->most_mw;
    if (demand_mw < free_mw - step->noise_mw) {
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

/* What the stores' flows cost in that way of trading, or INFINITY if it cannot meet them. */
static double trade_cost(struct storage_step *step, enum trade trade)
{
    merit_order_build(step, trade);
    double demand_mw = merit_order_demand_mw(step), slack_mw = 1e3 * step->noise_mw;
    bool is_met =
        demand_mw >= step->order.least_mw - slack_mw && demand_mw <= step->order.most_mw + slack_mw;
    return is_met ? merit_order_cost(&step->order, demand_mw) : INFINITY;
}

static void build_best_order(struct storage_step *step)
{
    enum trade trade = TRADE_FREELY;
    if (step->trade_pays) {
        double importing = trade_cost(step, TRADE_IMPORTING),
               exporting = trade_cost(step, TRADE_EXPORTING);
        bool imports =
            importing == exporting ? merit_order_demand_mw(step) > 0 : importing < exporting;
        trade = imports ? TRADE_IMPORTING : TRADE_EXPORTING;
    }
    merit_order_build(step, trade);
}

/* Imports stay within the planned peaks, unless the flows, once repaired, need more. */
static void build_order_within_peaks(struct storage_step *step, const double *outgoing,
                                     double shed_mw)
{
    const struct storage_model *model = step->model;
    double peak_mw[MAX_PEAKS];
    for (size_t i = 0; i < model->peak_count; i++)
        peak_mw[i] = outgoing[model->peaks[i].state];
    grid_cap_imports(step, peak_mw);
    build_best_order(step);
    const struct offer *shedding = step->order.shedding;
    double lacking_mw =
        greater(merit_order_demand_mw(step) - shedding->others_mw, shedding->least_mw) - shed_mw;
    if (model->peak_count == 0 || lacking_mw <= step->noise_mw)
        return;
    for (size_t i = 0; i < model->peak_count; i++) {
        if (model->peaks[i].cost_per_mw < step->hours * model->system.lost_load_cost)
            peak_mw[i] += lacking_mw;
        source_run(step, model->peaks[i].source, 1);
    }
    grid_cap_imports(step, peak_mw);
    build_best_order(step);
}

void storage_step_adopt(struct storage_step *step, const double *incoming, const double *values,
                        const double *duals)
{
    const struct storage_model *model = step->model;
    storage_step_begin(step, incoming);
    step->noise_mw *= 10; /* a solver rounds more than a rule does */
    take_flows(step, values);
    take_outputs(step, values + model->state_count);
    for (size_t i = 0; i < model->system.battery_count; i++)
        if (model->battery_places[i].store_count > 1)
            join_section(step, &model->battery_places[i]);
    batteries_keep_limits(step);
    double lowest = step->waste_pays || model->waste_pays ? -INFINITY : 0;
    for (size_t i = 0; duals && i < model->store_count; i++)
        step->stores[i].stored_value = greater(-duals[FIRST_STORE_ROW + i], lowest);
    double shed_mw = values[model->shed_column] > step->noise_mw ? values[model->shed_column] : 0;
    build_order_within_peaks(step, values + model->state_count, shed_mw);
    storage_step_settle(step, shed_mw);
    /* The load enters only this row of a plain LP, and the bound on shedding. */
    if (duals && storage_step_is_convex(step) && isinf(model->system.inverter_mw))
        step->marginal_price =
            clamp(duals[POWER_BALANCE_ROW] / step->hours, 0,
                  step->net_load_mw >= 0 ? model->system.lost_load_cost : INFINITY);
}

void storage_step_steer(struct storage_step *step, const double *incoming, const double *flows_mw,
                        const double *planned)
{
    const struct storage_model *model = step->model;
    size_t mode = storage_state_mode(model, planned);
    storage_step_begin(step, incoming);
    for (size_t i = 0; i < model->store_count; i++)
        step->stores[i].mw = clamp(flows_mw[i], step->stores[i].least_mw, step->stores[i].most_mw);
    batteries_keep_limits(step);
    for (size_t i = 0; i < model->system.source_count; i++)
        if (model->system.sources[i].is_switched)
            source_run(step, i,
                       clamp(storage_mode_sets(model, mode, i), step->sources[i].least_sets,
                             step->sources[i].most_sets));
    build_order_within_peaks(step, planned, 0);
    storage_step_settle(step, 0);
}
