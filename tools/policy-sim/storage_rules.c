#include "storage_rules.h"

#include "site/balance.h"

/* Runs the sources that had to start at their full output, for as much as the stores take. */
static void run_sources_fully(struct storage_step *step)
{
    struct store_move move = {CHARGE, IN_PROPORTION,
                              .level = step->model->system.cycle_charging_level};
    double room_mw = balance_room_mw(step, &move);
    step->spill_mw = -room_mw;
    while (step->spill_mw < 0) {
        struct offer offer = balance_offer(step, true);
        if (offer.source == NOT_FOUND)
            break;
        balance_move_source(step, offer.source, offer.up_to_mw);
    }
    step->spill_mw += room_mw;
    balance_move_stores(step, move);
    step->spill_mw = 0;
}

void storage_step_follow(struct storage_step *step, enum storage_rule rule, const double *incoming)
{
    bool ordered = rule == RULE_GREEDY_FIFO || rule == RULE_GREEDY_LIFO;
    enum sharing filling = ordered ? FIRST_TO_LAST : IN_PROPORTION;
    balance_begin(step, incoming);
    if (step->spill_mw >= 0) {
        balance_move_stores(step, (struct store_move){CHARGE, filling, .level = 1});
        balance_export(step);
    } else if (rule == RULE_CYCLE_CHARGING) {
        balance_discharge(step, IN_PROPORTION, step->model->system.lost_load_cost);
        balance_supply(step, IN_PROPORTION);
        run_sources_fully(step);
    } else {
        balance_supply(step, rule == RULE_GREEDY_LIFO ? LAST_TO_FIRST : filling);
    }
    balance_finish(step);
}
