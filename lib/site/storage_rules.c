#include "site/storage_rules.h"

#include "site/equipment/sharing.h"

#include <math.h>

/* Runs the sources that had to start at their full output, for as much as the stores take. */
static void run_sources_fully(struct storage_step *step)
{
    const struct system *system = &step->model->system;
    merit_order_dispatch(step);
    for (size_t i = 0; i < system->source_count; i++) {
        struct source_step *now = &step->sources[i];
        if (now->mw <= now->least_mw)
            now->most_mw = now->least_mw;
    }
    merit_order_build(step, TRADE_THRIFTILY);
    stores_move(step,
                (struct store_move){CHARGE, IN_PROPORTION, .level = system->cycle_charging_level},
                step->order.served_mw);
}

void storage_step_follow(struct storage_step *step, enum storage_rule rule, const double *incoming)
{
    bool ordered = rule == RULE_GREEDY_FIFO || rule == RULE_GREEDY_LIFO;
    enum sharing filling = ordered ? FIRST_TO_LAST : IN_PROPORTION;
    storage_step_begin(step, incoming);
    merit_order_build(step, TRADE_THRIFTILY);
    double even_mw = merit_order_reach_mw(&step->order, INFINITY, -INFINITY);
    if (merit_order_demand_mw(step) <= even_mw) {
        stores_move(step, (struct store_move){CHARGE, filling, .level = 1}, even_mw);
    } else {
        stores_discharge(step, rule == RULE_GREEDY_LIFO ? LAST_TO_FIRST : filling,
                         rule == RULE_CYCLE_CHARGING);
        if (rule == RULE_CYCLE_CHARGING)
            run_sources_fully(step);
    }
    merit_order_dispatch(step);
    storage_step_finish(step);
}
