#include "site/balance.h"

#include <math.h>

struct store_reach store_reach(const struct battery_rating *rating, const struct store_step *store,
                               double hours, double level_mwh)
{
    double min_mwh = rating->min_level_mwh, max_mwh = rating->energy_mwh;
    double usable_mwh = store->kept_share * (clamp(level_mwh, min_mwh, max_mwh) - min_mwh);
    double idle_mwh = lesser(min_mwh + usable_mwh, max_mwh);
    return (struct store_reach){
        .idle_mwh = idle_mwh,
        .least_mw = -lesser(store->max_discharge_mw, -battery_flow_mw(rating, -usable_mwh, hours)),
        .most_mw = lesser(store->max_charge_mw, battery_flow_mw(rating, max_mwh - idle_mwh, hours)),
    };
}

void balance_begin(struct storage_step *step, const double *incoming)
{
    const struct storage_model *model = step->model;
    step->shed_mw = 0;
    step->spill_mw = -step->net_load_mw;
    step->marginal_price = NAN;
    for (size_t i = 0; i < model->store_count; i++) {
        struct store_step *store = &step->stores[i];
        struct store_reach reach =
            store_reach(&model->stores[i].rating, store, step->hours, incoming[i]);
        step->state[i] = reach.idle_mwh;
        store->least_mw = reach.least_mw;
        store->most_mw = reach.most_mw;
        store->mw = 0;
        store->stored_value = NAN;
    }
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source *source = &model->system.sources[i];
        struct source_step *now = &step->sources[i];
        size_t state = model->source_places[i].state;
        now->least_mw = source->min_mw;
        now->most_mw = now->max_mw;
        if (state != NOT_FOUND) {
            now->least_mw = clamp(incoming[state] - step->hours * source->ramp_down_mw_per_hour,
                                  source->min_mw, now->max_mw);
            now->most_mw = clamp(incoming[state] + step->hours * source->ramp_up_mw_per_hour,
                                 source->min_mw, now->max_mw);
        }
        now->mw = now->least_mw;
        step->spill_mw += now->mw;
    }
}

static struct section_step section_step(const struct storage_step *step, size_t index)
{
    const struct battery_place *place = &step->model->battery_places[index];
    const struct battery *battery = &step->model->system.batteries[index];
    if (place->store_count == 0)
        return (struct section_step){.stored_mwh = battery->count * battery->rating.initial_mwh,
                                     .stored_value = NAN};
    struct section_step sum = {0};
    for (size_t i = place->first_store; i < place->first_store + place->store_count; i++) {
        double mw = place->share * step->stores[i].mw;
        *(mw > 0 ? &sum.charge_mw : &sum.discharge_mw) += fabs(mw);
        sum.stored_mwh += place->share * step->state[i];
        sum.stored_value += step->stores[i].stored_value / (double)place->store_count;
    }
    return sum;
}

void balance_finish(struct storage_step *step)
{
    const struct storage_model *model = step->model;
    step->spill_mw = clamp(step->spill_mw, 0, INFINITY);
    for (size_t i = 0; i < model->store_count; i++) {
        const struct battery_rating *rating = &model->stores[i].rating;
        double level_mwh =
            step->state[i] + battery_gain_mwh(rating, step->stores[i].mw, step->hours);
        bool emptied = level_mwh - rating->min_level_mwh < 1e-14 * step->state[i];
        step->state[i] = emptied ? rating->min_level_mwh : lesser(level_mwh, rating->energy_mwh);
    }
    for (size_t i = 0; i < model->system.source_count; i++)
        if (model->source_places[i].state != NOT_FOUND)
            step->state[model->source_places[i].state] = step->sources[i].mw;
    for (size_t i = 0; i < model->system.battery_count; i++)
        step->sections[i] = section_step(step, i);
}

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

double balance_room_mw(const struct storage_step *step, const struct store_move *move)
{
    double room_mw = 0;
    for (size_t i = 0; i < step->model->store_count; i++)
        room_mw += store_room_mw(step, i, move);
    return room_mw;
}

void balance_move_stores(struct storage_step *step, struct store_move move)
{
    double sign = (double)move.direction, wanted_mw = sign * step->spill_mw;
    double room_mw = wanted_mw > 0 ? balance_room_mw(step, &move) : 0;
    if (room_mw <= 0)
        return;
    double left_mw = lesser(wanted_mw, room_mw), share = left_mw / room_mw;
    step->spill_mw -= sign * left_mw;
    size_t count = step->model->store_count;
    for (size_t k = 0; k < count; k++) {
        size_t i = move.sharing == LAST_TO_FIRST ? count - 1 - k : k;
        double own_mw = store_room_mw(step, i, &move);
        double mw = move.sharing == IN_PROPORTION ? share * own_mw : lesser(left_mw, own_mw);
        left_mw -= mw;
        step->stores[i].mw += sign * mw;
    }
}

void balance_move_source(struct storage_step *step, size_t i, double mw)
{
    struct source_step *now = &step->sources[i];
    double sign = source_sign(&step->model->system.sources[i]), gain_mw = sign * (mw - now->mw);
    if (gain_mw * step->spill_mw >= 0)
        return;
    bool balances = fabs(gain_mw) >= fabs(step->spill_mw);
    now->mw = balances ? clamp(now->mw - sign * step->spill_mw, now->least_mw, now->most_mw) : mw;
    step->spill_mw = balances ? 0 : step->spill_mw + gain_mw;
}

struct offer balance_offer(const struct storage_step *step, bool running_only)
{
    const struct system *system = &step->model->system;
    struct offer best = {.source = NOT_FOUND, .price = INFINITY};
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source_step *now = &step->sources[i];
        if (system->sources[i].kind == SOURCE_EXPORT || now->mw >= now->most_mw ||
            (running_only && now->mw <= now->least_mw))
            continue;
        const struct cost_block *block = system->sources[i].blocks;
        while (block->up_to_mw <= now->mw)
            block++;
        double price = now->price + block->surcharge;
        if (price < best.price && price <= system->lost_load_cost)
            best = (struct offer){i, price, lesser(block->up_to_mw, now->most_mw)};
    }
    return best;
}

void balance_discharge(struct storage_step *step, enum sharing sharing, double price)
{
    for (double done = -1; step->spill_mw < 0;) {
        double next = INFINITY;
        for (size_t i = 0; i < step->model->store_count; i++)
            if (step->model->stores[i].rating.wear_cost > done)
                next = lesser(next, step->model->stores[i].rating.wear_cost);
        if (next > price)
            return;
        balance_move_stores(step, (struct store_move){DISCHARGE, sharing, .wear_cost = next});
        done = next;
    }
}

void balance_supply(struct storage_step *step, enum sharing sharing)
{
    while (step->spill_mw < 0) {
        struct offer offer = balance_offer(step, false);
        balance_discharge(step, sharing, lesser(offer.price, step->model->system.lost_load_cost));
        if (offer.source != NOT_FOUND) {
            balance_move_source(step, offer.source, offer.up_to_mw);
        } else {
            step->shed_mw -= step->spill_mw;
            step->spill_mw = 0;
        }
    }
}

void balance_export(struct storage_step *step)
{
    const struct system *system = &step->model->system;
    while (step->spill_mw > 0) {
        size_t best = NOT_FOUND;
        for (size_t i = 0; i < system->source_count; i++) {
            const struct source_step *now = &step->sources[i];
            if (system->sources[i].kind == SOURCE_EXPORT && now->mw < now->most_mw &&
                now->price >= 0 && (best == NOT_FOUND || now->price > step->sources[best].price))
                best = i;
        }
        if (best == NOT_FOUND)
            return;
        balance_move_source(step, best, step->sources[best].most_mw);
    }
}
