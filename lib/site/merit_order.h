/* The physics of the bus. Whatever the batteries do, the rest of the site meets the demand by
 * taking offers in the order of their prices. The rules, the cost of a move and every decision that
 * is reported go through here. */
#ifndef SUNKEEP_SITE_MERIT_ORDER_H
#define SUNKEEP_SITE_MERIT_ORDER_H

#include <stdbool.h>
#include <stddef.h>

struct storage_step;

enum trade {
    TRADE_FREELY,
    TRADE_THRIFTILY, /* buys only what the site lacks, and sells only what it has left over */
    TRADE_IMPORTING, /* where doing both at once would pay, each way has an order of its own */
    TRADE_EXPORTING,
};

/* Power for the bus, over the least that its source gives. A sink, such as an export or spill,
 * has a negative range: using less of it leaves more for the bus, and forgoes its price. */
struct offer {
    double price, least_mw, most_mw;
    double *booked_mw; /* the decision that it adds to */
    bool is_sink;
    double others_mw; /* what all other offers give while this one is at the margin */
};

struct merit_order {
    enum trade trade;
    size_t count;
    struct offer *offers;
    double forced_mw, forced_cost; /* of the sources at their least; the cost is for an hour */
    double least_mw, most_mw;      /* of all offers together */
    const struct offer *shedding;
};

/* Gathers the offers of the step's equipment into step->order. */
void merit_order_build(struct storage_step *step, enum trade trade);
/* `mw` is the most that it gives, or for a sink the least. */
void merit_order_add(struct merit_order *order, double price, double mw, bool is_sink,
                     double *booked_mw);
/* Holds the offers so far, with the forced output, to giving at least `least_mw`, and keeps those
 * of negative price from taking them past `most_mw`. */
void merit_order_limit(struct merit_order *order, double least_mw, double most_mw);

/* What the offers must give with the stores' flows as they stand. */
double merit_order_demand_mw(const struct storage_step *step);
/* The demand that is met by forgoing the sinks that earn at most `sink_price`, and by the supplies
 * that cost less than `supply_price`. */
double merit_order_reach_mw(const struct merit_order *order, double sink_price,
                            double supply_price);
/* The demand past which more load is shed. */
static inline double merit_order_served_mw(const struct merit_order *order)
{
    return order->shedding->others_mw + order->shedding->least_mw;
}

/* For an hour, with that of the forced output. */
double merit_order_cost(const struct merit_order *order, double demand_mw);

/* Decides the sources, shedding and spill, and returns the marginal price. An amount within the
 * noise of an offer's end is put there. */
double merit_order_dispatch(struct storage_step *step);

#endif
