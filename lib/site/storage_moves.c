#include "site/storage_moves.h"

#include "site/equipment/equipment.h"

static const struct battery_rating NO_BATTERY = {.charge_efficiency = 1, .discharge_efficiency = 1};

bool storage_model_has_moves(const struct storage_model *model)
{
    return model->store_count <= 1 && model->state_count == model->store_count;
}

static const struct battery_rating *rating_of(const struct storage_model *model)
{
    return model->store_count ? &model->stores->rating : &NO_BATTERY;
}

/* The option of the store's flows within `flows`, as far as the merit order can meet them. */
static void add_option(const struct storage_step *step, struct range flows, struct range levels,
                       struct moves *moves)
{
    const struct merit_order *order = &step->order;
    const struct battery_rating *rating = rating_of(step->model);
    double idle_mw = step->net_load_mw - order->forced_mw, hours = step->hours;
    double mw = greater(flows.low, lesser(order->least_mw - idle_mw, 0));
    double cost =
        hours * (merit_order_cost(order, idle_mw + mw) - rating->wear_cost * lesser(mw, 0));
    if (step->last)
        cost += rating->end_value * rating->initial_mwh;
    moves_add_option(moves, (int)order->trade, battery_gain_mwh(rating, mw, hours), cost, levels);
    for (size_t i = 0; i < order->count && mw < flows.high; i++) {
        const struct offer *offer = &order->offers[i];
        double end_mw = lesser(offer->others_mw + offer->most_mw - idle_mw, flows.high);
        if (mw < lesser(end_mw, 0))
            moves_add_segment(moves, -battery_gain_mwh(rating, mw - lesser(end_mw, 0), hours),
                              (offer->price - rating->wear_cost) * rating->discharge_efficiency);
        if (end_mw > greater(mw, 0))
            moves_add_segment(moves, battery_gain_mwh(rating, end_mw - greater(mw, 0), hours),
                              offer->price / rating->charge_efficiency);
        mw = greater(mw, end_mw);
    }
}

void storage_step_moves(struct storage_step *step, size_t mode, const double *peak_mw,
                        struct moves *moves)
{
    (void)mode, (void)peak_mw;
    const struct storage_model *model = step->model;
    const struct battery_rating *rating = rating_of(model);
    struct store_step store =
        model->store_count ? *step->stores : (struct store_step){.kept_share = 1};
    moves_restart(moves, store.kept_share, (1 - store.kept_share) * rating->min_level_mwh,
                  step->last ? -rating->end_value : 0);
    for (size_t i = 0; i < model->system.source_count; i++)
        source_begin(step, i, NULL);
    merit_order_build(step, TRADE_FREELY);
    struct range levels = {rating->min_level_mwh, rating->energy_mwh};
    /* A power limit that is meant as none would cost the moves their digits. */
    double span_mwh = levels.high - levels.low;
    struct range flows = {
        greater(-store.max_discharge_mw, battery_flow_mw(rating, -span_mwh, step->hours)),
        lesser(store.max_charge_mw, battery_flow_mw(rating, span_mwh, step->hours))};
    add_option(step, flows, levels, moves);
}

/* Of one more MWh for the bus, from the store. */
static double store_price(const struct battery_rating *rating, const struct store_step *store)
{
    if (store->mw > 0)
        return store->stored_value * rating->charge_efficiency;
    return store->mw > store->least_mw
               ? store->stored_value / rating->discharge_efficiency + rating->wear_cost
               : INFINITY;
}

void storage_step_take(struct storage_step *step, const double *incoming, size_t mode,
                       const double *peak_mw, int tag, double move_mwh, double stored_value)
{
    (void)mode, (void)peak_mw;
    storage_step_begin(step, incoming);
    if (step->model->store_count) {
        struct store_step *store = step->stores;
        double mw = battery_flow_mw(rating_of(step->model), move_mwh, step->hours);
        store->mw = fabs(mw) <= step->noise_mw ? 0 : clamp(mw, store->least_mw, store->most_mw);
        store->stored_value = stored_value;
    }
    merit_order_build(step, (enum trade)tag);
    storage_step_settle(step, INFINITY);
    if (step->model->store_count)
        step->marginal_price =
            fmin(step->marginal_price, store_price(rating_of(step->model), step->stores));
}
