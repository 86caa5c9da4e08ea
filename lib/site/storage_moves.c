#include "site/storage_moves.h"

#include "site/equipment/joint.h"
#include "solve/recursion/peak_grid.h"

bool storage_model_has_moves(const struct storage_model *model)
{
    for (size_t i = 0; i < model->system.source_count; i++)
        if (model->source_places[i].output_state != NOT_FOUND)
            return false;
    return model->peak_count <= MAX_PEAK_AXES;
}

bool storage_moves_are_exact(const struct storage_model *model)
{
    return model->store_count <= 1 && storage_model_has_moves(model);
}

/* The option of the store's flows within `flows`, as far as the merit order can meet them. */
static void add_option(const struct storage_step *step, struct range flows, struct range levels,
                       struct moves *moves)
{
    const struct merit_order *order = &step->order;
    const struct battery_rating *rating = &step->model->joint;
    double idle_mw = step->net_load_mw - order->forced_mw, hours = step->hours;
    double mw = greater(flows.low, lesser(order->least_mw - idle_mw, 0));
    if (mw > flows.high)
        return;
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

/* The deeper the store may end, the less it may deliver. Each floor adds the discharges that are
 * open only above it. */
static void add_options(const struct storage_step *step, struct moves *moves)
{
    const struct battery_rating *rating = &step->model->joint;
    struct range flows = joint_flow_limits(step);
    struct range levels = {rating->min_level_mwh, rating->max_level_mwh};
    double deepest_mw = flows.low;
    do {
        double next_mwh = INFINITY;
        flows.low = deepest_mw;
        for (enum floor floor = 0; floor < FLOOR_COUNT; floor++)
            if (floor_mwh(rating, floor) > levels.low) {
                flows.low = greater(flows.low, -floor_allowance_mw(step, floor));
                next_mwh = lesser(next_mwh, floor_mwh(rating, floor));
            }
        if (flows.low < flows.high || levels.low == rating->min_level_mwh)
            add_option(step, flows, levels, moves);
        flows.high = flows.low;
        levels.low = next_mwh;
    } while (levels.low < levels.high);
}

/* False if the mode's sets cannot run within the step's limits. */
static bool run_sources(struct storage_step *step, size_t mode, const double *peak_mw)
{
    bool possible = true;
    for (size_t i = 0; i < step->model->system.source_count; i++) {
        source_run(step, i, storage_mode_sets(step->model, mode, i));
        possible &= step->sources[i].least_mw <= step->sources[i].most_mw;
    }
    grid_cap_imports(step, peak_mw);
    return possible;
}

void storage_step_moves(struct storage_step *step, size_t mode, const double *peak_mw,
                        struct moves *moves)
{
    const struct battery_rating *rating = &step->model->joint;
    double kept_share = battery_kept_share(rating, step->hours);
    moves_restart(moves, kept_share, (1 - kept_share) * rating->min_level_mwh,
                  step->last ? -rating->end_value : 0);
    if (!run_sources(step, mode, peak_mw))
        return;
    merit_order_build(step, step->trade_pays ? TRADE_IMPORTING : TRADE_FREELY);
    add_options(step, moves);
    if (step->trade_pays) {
        merit_order_build(step, TRADE_EXPORTING);
        add_options(step, moves);
    }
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
    storage_step_begin(step, incoming);
    run_sources(step, mode, peak_mw);
    double mw = battery_flow_mw(&step->model->joint, move_mwh, step->hours);
    if (fabs(mw) > step->noise_mw)
        joint_share(step, mw);
    for (size_t i = 0; i < step->model->store_count; i++)
        step->stores[i].stored_value = stored_value;
    batteries_keep_limits(step);
    merit_order_build(step, (enum trade)tag);
    storage_step_settle(step, INFINITY);
    for (size_t i = 0; i < step->model->store_count; i++)
        step->marginal_price = fmin(step->marginal_price,
                                    store_price(&step->model->stores[i].rating, &step->stores[i]));
}
