#include "site/equipment/sharing.h"

#include <math.h>

static double store_room_mw(const struct storage_step *step, size_t i,
                            const struct store_move *move)
{
    const struct battery_rating *rating = &step->model->stores[i].rating;
    const struct store_step *store = &step->stores[i];
    if (move->to_idle)
        return clamp(-(double)move->direction * store->mw, 0, INFINITY);
    if (move->direction == DISCHARGE)
        return rating->wear_cost <= move->wear_cost ? store->mw - store->least_mw : 0;
    double target_mw = store->most_mw;
    if (move->level < 1)
        target_mw = lesser(
            target_mw, battery_flow_mw(rating, move->level * rating->energy_mwh - step->state[i],
                                       step->hours));
    return clamp(target_mw - store->mw, 0, INFINITY);
}

double stores_room_mw(const struct storage_step *step, struct store_move move)
{
    double room_mw = 0;
    for (size_t i = 0; i < step->model->store_count; i++)
        room_mw += store_room_mw(step, i, &move);
    return room_mw;
}

void stores_move(struct storage_step *step, struct store_move move, double demand_mw)
{
    size_t count = step->model->store_count;
    double sign = (double)move.direction,
           wanted_mw = sign * (demand_mw - merit_order_demand_mw(step));
    double room_mw = wanted_mw > step->noise_mw ? stores_room_mw(step, move) : 0;
    if (room_mw <= 0)
        return;
    double left_mw = lesser(wanted_mw, room_mw), share = left_mw / room_mw;
    for (size_t k = 0; k < count; k++) {
        size_t i = move.sharing == LAST_TO_FIRST ? count - 1 - k : k;
        double own_mw = store_room_mw(step, i, &move);
        double mw = move.sharing == IN_PROPORTION ? share * own_mw : lesser(left_mw, own_mw);
        left_mw -= mw;
        step->stores[i].mw += sign * mw;
    }
}

void stores_discharge(struct storage_step *step, enum sharing sharing, bool before_supplies)
{
    for (double done = -1;;) {
        double wear_cost = INFINITY;
        for (size_t i = 0; i < step->model->store_count; i++)
            if (step->model->stores[i].rating.wear_cost > done)
                wear_cost = lesser(wear_cost, step->model->stores[i].rating.wear_cost);
        if (wear_cost > step->model->system.lost_load_cost)
            return;
        stores_move(
            step, (struct store_move){DISCHARGE, sharing, .wear_cost = wear_cost},
            merit_order_reach_mw(&step->order, INFINITY, before_supplies ? -INFINITY : wear_cost));
        done = wear_cost;
    }
}
