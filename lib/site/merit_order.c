#include "site/merit_order.h"

#include "site/equipment/equipment.h"

/* Among equals a sink is forgone first, so that nothing is bought to be sold for the same. */
static inline bool goes_before(double price, bool is_sink, const struct offer *other,
                               enum trade trade)
{
    if (trade == TRADE_THRIFTILY && is_sink != other->is_sink)
        return is_sink;
    return nearly_equal(price, other->price) ? is_sink : price < other->price;
}

void merit_order_add(struct merit_order *order, double price, double mw, bool is_sink,
                     double *booked_mw)
{
    struct offer *offer = &order->offers[order->count++];
    for (; offer > order->offers && goes_before(price, is_sink, offer - 1, order->trade); offer--)
        *offer = offer[-1];
    *offer = (struct offer){price, is_sink ? mw : 0, is_sink ? 0 : mw, booked_mw, is_sink, 0};
}

/* Summed from both ends, so that a limit that is meant as none costs the others no digits. */
static void add_up(struct merit_order *order)
{
    double dearer_mw = 0, cheaper_mw = 0;
    for (size_t i = order->count; i-- > 0;) {
        order->offers[i].others_mw = dearer_mw;
        dearer_mw += order->offers[i].least_mw;
    }
    for (size_t i = 0; i < order->count; i++) {
        order->offers[i].others_mw += cheaper_mw;
        cheaper_mw += order->offers[i].most_mw;
    }
    order->least_mw = dearer_mw;
    order->most_mw = cheaper_mw;
}

static double amount_mw(const struct offer *offer, double demand_mw)
{
    return clamp(demand_mw - offer->others_mw, offer->least_mw, offer->most_mw);
}

void merit_order_limit(struct merit_order *order, double least_mw, double most_mw)
{
    add_up(order);
    for (size_t i = 0; i < order->count; i++) {
        struct offer *offer = &order->offers[i];
        offer->least_mw = amount_mw(offer, least_mw - order->forced_mw);
        if (offer->price < 0 && !offer->is_sink)
            offer->most_mw = amount_mw(offer, most_mw - order->forced_mw);
    }
}

void merit_order_build(struct storage_step *step, enum trade trade)
{
    const struct storage_model *model = step->model;
    struct merit_order *order = &step->order;
    *order = (struct merit_order){.trade = trade, .offers = order->offers};
    for (const struct part *part = model->parts; part->kind; part++)
        if (part->kind->offer)
            part->kind->offer(step, part->index, order);
    add_up(order);
    for (size_t i = 0; i < order->count; i++)
        if (order->offers[i].booked_mw == &step->shed_mw)
            order->shedding = &order->offers[i];
}

double merit_order_demand_mw(const struct storage_step *step)
{
    double demand_mw = step->net_load_mw - step->order.forced_mw;
    for (size_t i = 0; i < step->model->store_count; i++)
        demand_mw += step->stores[i].mw;
    return demand_mw;
}

double merit_order_reach_mw(const struct merit_order *order, double sink_price, double supply_price)
{
    double reach_mw = 0;
    for (size_t i = 0; i < order->count; i++) {
        const struct offer *offer = &order->offers[i];
        bool taken = offer->is_sink ? offer->price <= sink_price : offer->price < supply_price;
        reach_mw += taken ? offer->most_mw : offer->least_mw;
    }
    return reach_mw;
}

double merit_order_cost(const struct merit_order *order, double demand_mw)
{
    double cost = order->forced_cost;
    for (size_t i = 0; i < order->count; i++)
        cost += order->offers[i].price * amount_mw(&order->offers[i], demand_mw);
    return cost;
}

double merit_order_dispatch(struct storage_step *step)
{
    const struct merit_order *order = &step->order;
    double demand_mw = merit_order_demand_mw(step), price = step->model->system.lost_load_cost;
    for (size_t i = 0; i < step->model->system.source_count; i++)
        step->sources[i].mw = step->sources[i].least_mw;
    step->shed_mw = step->spill_mw = 0;
    for (size_t i = order->count; i-- > 0;) {
        const struct offer *offer = &order->offers[i];
        double mw =
            snap(demand_mw - offer->others_mw, offer->least_mw, offer->most_mw, step->noise_mw);
        *offer->booked_mw += fabs(mw);
        if (mw < offer->most_mw)
            price = offer->price;
    }
    return price;
}
