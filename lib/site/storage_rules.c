#include "site/storage_rules.h"

#include "site/equipment/battery_limits.h"
#include "site/equipment/sharing.h"

/* Of the generators that can run one more set, the one that makes up the shortage most cheaply. */
static size_t cheapest_to_start(const struct storage_step *step, double short_mw)
{
    const struct system *system = &step->model->system;
    size_t best = NOT_FOUND;
    double least = INFINITY;
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        const struct source_step *now = &step->sources[i];
        if (!source->is_switched || now->sets >= now->most_sets || now->max_mw <= 0 ||
            now->price > system->lost_load_cost)
            continue;
        double hourly =
            source_running_cost(source) + now->price * clamp(short_mw, source->min_mw, now->max_mw);
        double start = now->sets < now->sets_before ? 0 : source->start_cost;
        double cost = (start + step->hours * hourly) / lesser(short_mw, now->max_mw);
        if (cost < least) {
            least = cost;
            best = i;
        }
    }
    return best;
}

/* Builds the merit order with no more sets than are needed to serve the load. */
static void follow_load(struct storage_step *step)
{
    merit_order_build(step, TRADE_THRIFTILY);
    if (step->model->mode_count == 1)
        return;
    double stored_mw = stores_room_mw(
        step, (struct store_move){DISCHARGE, .wear_cost = step->model->system.lost_load_cost});
    for (;;) {
        const struct offer *shedding = step->order.shedding;
        double short_mw = greater(merit_order_demand_mw(step) - stored_mw - shedding->others_mw,
                                  shedding->least_mw);
        size_t next = short_mw > step->noise_mw ? cheapest_to_start(step, short_mw) : NOT_FOUND;
        if (next == NOT_FOUND)
            return;
        source_run(step, next, step->sources[next].sets + 1);
        merit_order_build(step, TRADE_THRIFTILY);
    }
}

/* The demand at which nothing is bought, sold or spilled that could be avoided. */
static double even_mw(const struct storage_step *step)
{
    return merit_order_reach_mw(&step->order, INFINITY, -INFINITY);
}

static void self_consume(struct storage_step *step, enum storage_rule rule)
{
    bool ordered = rule == RULE_GREEDY_FIFO || rule == RULE_GREEDY_LIFO;
    enum sharing filling = ordered ? FIRST_TO_LAST : IN_PROPORTION;
    double demand_mw = even_mw(step);
    if (merit_order_demand_mw(step) <= demand_mw)
        stores_move(step, (struct store_move){CHARGE, filling, .level = 1}, demand_mw);
    else
        stores_discharge(step, rule == RULE_GREEDY_LIFO ? LAST_TO_FIRST : filling,
                         rule == RULE_CYCLE_CHARGING);
}

/* Sets that ran go on while the batteries are below the set level and there is no surplus. */
static void keep_cycling(struct storage_step *step)
{
    const struct system *system = &step->model->system;
    struct store_move charging = {CHARGE, .level = system->cycle_charging_level};
    if (step->net_load_mw <= 0 || stores_room_mw(step, charging) <= step->noise_mw)
        return;
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source_step *now = &step->sources[i];
        if (system->sources[i].is_switched)
            source_run(step, i, clamp(now->sets_before, now->least_sets, now->most_sets));
    }
}

/* Runs the sources that had to start at their full output, for as much as the stores take. A
 * switched set may fill them past the set level within a step, as it is paid for anyway. */
static void run_sources_fully(struct storage_step *step)
{
    const struct system *system = &step->model->system;
    double level = system->cycle_charging_level;
    merit_order_dispatch(step);
    for (size_t i = 0; i < system->source_count; i++) {
        struct source_step *now = &step->sources[i];
        if (system->sources[i].is_switched && now->sets > 0)
            level = 1;
        else if (now->mw <= now->least_mw)
            now->most_mw = now->least_mw;
    }
    merit_order_build(step, TRADE_THRIFTILY);
    bool supplies = merit_order_served_mw(&step->order) > even_mw(step);
    if (supplies)
        stores_move(step, (struct store_move){CHARGE, IN_PROPORTION, .level = level},
                    merit_order_served_mw(&step->order));
}

static void leave_batteries_out(struct storage_step *step)
{
    for (size_t i = 0; i < step->model->store_count; i++) {
        step->stores[i].least_mw = step->stores[i].most_mw = 0;
        step->state[i] = step->model->initial_state[i];
    }
}

void storage_step_follow(struct storage_step *step, enum storage_rule rule, const double *incoming)
{
    storage_step_begin(step, incoming);
    batteries_keep_limits(step);
    if (rule == RULE_NO_BATTERY)
        leave_batteries_out(step);
    if (rule == RULE_CYCLE_CHARGING && step->model->mode_count > 1)
        keep_cycling(step);
    follow_load(step);
    self_consume(step, rule);
    if (rule == RULE_CYCLE_CHARGING && storage_step_shortfall_mw(step) > 0)
        run_sources_fully(step);
    merit_order_dispatch(step);
    storage_step_finish(step);
}

/* What the imports may give together before the batteries step in. */
static double import_allowance_mw(const struct storage_step *step, double threshold_mw)
{
    const struct storage_model *model = step->model;
    double allowance_mw = 0;
    for (size_t i = 0; i < model->system.source_count; i++) {
        double mw = model->system.sources[i].kind == SOURCE_IMPORT ? step->sources[i].max_mw : 0;
        for (size_t p = 0; p < model->peak_count; p++)
            if (model->peaks[p].source == i && step->counts_peak[p])
                mw = lesser(mw, greater(threshold_mw, step->state[model->peaks[p].state]));
        allowance_mw += mw;
    }
    return allowance_mw;
}

void storage_step_shave_peaks(struct storage_step *step, double threshold_mw,
                              const double *incoming)
{
    if (step->model->peak_count == 0) {
        storage_step_follow(step, RULE_GREEDY, incoming);
        return;
    }
    storage_step_begin(step, incoming);
    batteries_keep_limits(step);
    follow_load(step);
    /* What a small inverter forces the grid to give is part of the allowance. */
    double aim_mw = clamp(import_allowance_mw(step, threshold_mw), even_mw(step),
                          merit_order_served_mw(&step->order));
    stores_move(step,
                (struct store_move){DISCHARGE, IN_PROPORTION,
                                    .wear_cost = step->model->system.lost_load_cost},
                aim_mw);
    stores_move(step, (struct store_move){CHARGE, IN_PROPORTION, .level = 1}, aim_mw);
    merit_order_dispatch(step);
    storage_step_finish(step);
}

static double shaving_cost(struct storage_step *step, double threshold_mw,
                           const struct conditions *past, size_t count)
{
    double cost = 0;
    for (size_t t = 0; t < count; t++) {
        storage_step_set_real(step, &past[t]);
        step->last = t + 1 == count;
        storage_step_shave_peaks(step, threshold_mw, t ? step->state : step->model->initial_state);
        cost += storage_step_cost(step);
    }
    return cost;
}

/* The cost need not be convex in the threshold, so a grid is searched, and then a finer one around
 * its best. */
double peak_shaving_threshold(struct storage_step *step, const struct conditions *past,
                              size_t count)
{
    enum { POINTS = 24, ROUNDS = 2 };
    double low_mw = 0, high_mw = 0, best_mw = 0, least = INFINITY;
    for (size_t t = 0; t < count; t++)
        high_mw = greater(past[t].net_load_mw, high_mw);
    for (int round = 0; round < ROUNDS && step->model->peak_count > 0; round++) {
        double spacing_mw = (high_mw - low_mw) / POINTS;
        for (int i = 0; i <= POINTS; i++) {
            double cost = shaving_cost(step, low_mw + i * spacing_mw, past, count);
            if (cost < least) {
                least = cost;
                best_mw = low_mw + i * spacing_mw;
            }
        }
        low_mw = greater(best_mw - spacing_mw, 0);
        high_mw = best_mw + spacing_mw;
    }
    return best_mw;
}
