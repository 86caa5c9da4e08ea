#include "site/planner/levels.h"

#include "common/memory.h"
#include "site/storage_rules.h"
#include "site/storage_state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = 64, HALVINGS = 10 };

/* Of the prices: a worth this close to one counts as equal to it. */
static const double TIE_SHARE = 1e-6;

/* The worth of one more MWh in a store, at the middle of even cells of its range. */
struct worth_curve {
    const struct plan *plan;
    struct place place;
    double *state;
    size_t store;
    double low_mwh, cell_mwh;
    double worth[CELLS];
};

bool levels_allocate(struct levels *levels, const struct storage_model *model, struct error *error)
{
    levels->stores = allocate(model->store_count, sizeof *levels->stores, error);
    levels->limit_mw = allocate(model->system.source_count, sizeof(double), error);
    levels->state = allocate(model->state_count, sizeof(double), error);
    levels->flows_mw = allocate(model->store_count, sizeof(double), error);
    return levels->stores && levels->limit_mw && levels->state && levels->flows_mw;
}

void levels_free(struct levels *levels)
{
    free(levels->stores);
    free(levels->limit_mw);
    free(levels->state);
    free(levels->flows_mw);
    *levels = (struct levels){0};
}

static double worth_at(const struct worth_curve *curve, double cells)
{
    double expected_mwh = curve->state[curve->store];
    curve->state[curve->store] = curve->low_mwh + cells * curve->cell_mwh;
    double worth = plan_stored_value(curve->plan, curve->place, curve->state, curve->store);
    curve->state[curve->store] = expected_mwh;
    return worth;
}

/* The level that gains most when every stored MWh costs `price`. The worth need not fall steadily
 * where generators switch, so all cells are summed before the crossing is narrowed down. */
static double best_level(const struct worth_curve *curve, double price)
{
    size_t best = 0;
    double gain = 0, best_gain = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        gain += curve->worth[cell] - price;
        best = gain > best_gain ? cell + 1 : best;
        best_gain = fmax(gain, best_gain);
    }
    double low = fmax(0, (double)best - 0.5), high = fmin(CELLS, (double)best + 0.5);
    for (int halving = 0; halving < HALVINGS; halving++) {
        double middle = (low + high) / 2;
        *(worth_at(curve, middle) > price ? &low : &high) = middle;
    }
    double cells = low <= (double)best && (double)best <= high ? (double)best : (low + high) / 2;
    return curve->low_mwh + cells * curve->cell_mwh;
}

/* The price of the last MW of that much from the sources, cheapest first, or of shedding. */
static double supply_price(const struct storage_step *step, const double *limit_mw, double mw)
{
    const struct system *system = &step->model->system;
    double price = system->lost_load_cost;
    for (size_t last = 0; last < system->source_count; last++) {
        double up_to_mw = 0;
        for (size_t i = 0; i < system->source_count; i++)
            if (system->sources[i].kind != SOURCE_EXPORT &&
                step->sources[i].price <= step->sources[last].price)
                up_to_mw += limit_mw[i];
        if (system->sources[last].kind != SOURCE_EXPORT && up_to_mw > mw)
            price = fmin(price, step->sources[last].price);
    }
    return price;
}

/* -INFINITY where nothing can be sold. */
static double selling_price(const struct storage_step *step)
{
    const struct system *system = &step->model->system;
    double price = -INFINITY;
    for (size_t i = 0; i < system->source_count; i++)
        if (system->sources[i].kind == SOURCE_EXPORT && step->sources[i].max_mw > 0)
            price = fmax(price, step->sources[i].price);
    return price;
}

/* On a tie it buys late, stores what is free, and serves the load, as the plan itself does. */
static struct store_levels find_store_levels(struct worth_curve *curve,
                                             const struct battery_rating *rating, double buy,
                                             double sell)
{
    curve->low_mwh = rating->min_level_mwh;
    curve->cell_mwh = (rating->max_level_mwh - rating->min_level_mwh) / CELLS;
    for (size_t cell = 0; cell < CELLS; cell++)
        curve->worth[cell] = worth_at(curve, (double)cell + 0.5);
    double in = rating->charge_efficiency, out = rating->discharge_efficiency;
    double tie = TIE_SHARE * (1 + fabs(buy)), wear = rating->wear_cost;
    struct store_levels levels = {{
        [CHARGE_TO] = rating->charges_from_pv ? curve->low_mwh : best_level(curve, buy / in + tie),
        [STORE_TO] = best_level(curve, fmax(sell, 0) / in - tie),
        [HOLD] = fmax(best_level(curve, (buy - wear) * out + tie), rating->reserve_mwh),
        [EXPORT_TO] = sell > wear ? best_level(curve, (sell - wear) * out - tie) : INFINITY,
    }};
    levels.mwh[EXPORT_TO] =
        clamp(levels.mwh[EXPORT_TO], fmax(rating->export_above_mwh, rating->reserve_mwh),
              rating->max_level_mwh);
    return levels;
}

static void find_limits(struct levels *levels, const struct storage_step *step)
{
    for (size_t i = 0; i < step->model->system.source_count; i++)
        levels->limit_mw[i] = step->sources[i].most_mw;
}

static void limit_peaks(struct levels *levels, const struct storage_step *step)
{
    const struct storage_model *model = step->model;
    for (size_t peak = 0; peak < model->peak_count; peak++) {
        double *limit_mw = &levels->limit_mw[model->peaks[peak].source];
        if (step->counts_peak[peak])
            *limit_mw = fmin(*limit_mw, step->state[model->peaks[peak].state]);
    }
}

bool levels_find(struct levels *levels, const struct plan *plan, struct place place,
                 const double *incoming, struct storage_step *step, struct error *error)
{
    const struct storage_model *model = step->model;
    if (!plan_decide(plan, place, incoming, step, error))
        return false;
    memcpy(levels->state, step->state, model->state_count * sizeof *levels->state);
    find_limits(levels, step);
    double buy = supply_price(step, levels->limit_mw, fmax(0, step->net_load_mw));
    limit_peaks(levels, step);
    struct worth_curve curve = {plan, place, .state = levels->state};
    for (; curve.store < model->store_count; curve.store++)
        levels->stores[curve.store] =
            find_store_levels(&curve, &model->stores[curve.store].rating, buy, selling_price(step));
    return true;
}

/* The flow that the levels ask of a store, where `demand_mw` is left for it and the sources. */
static double wanted_flow_mw(const struct store_levels *levels, const struct battery_rating *rating,
                             double level_mwh, double demand_mw, double hours)
{
    double to_mw[LEVEL_KINDS];
    for (enum level_kind kind = 0; kind < LEVEL_KINDS; kind++)
        to_mw[kind] = battery_flow_mw(rating, levels->mwh[kind] - level_mwh, hours);
    double mw = clamp(-demand_mw, fmin(0, to_mw[HOLD]), fmax(0, to_mw[STORE_TO]));
    if (to_mw[CHARGE_TO] > 0)
        return fmax(mw, to_mw[CHARGE_TO]);
    return to_mw[EXPORT_TO] < 0 ? fmin(mw, to_mw[EXPORT_TO]) : mw;
}

void levels_follow(struct levels *levels, const double *incoming, struct storage_step *step)
{
    const struct storage_model *model = step->model;
    double supply_mw = 0, export_mw = 0, demand_mw = step->net_load_mw;
    for (size_t i = 0; i < model->system.source_count; i++)
        *(model->system.sources[i].kind == SOURCE_EXPORT ? &export_mw : &supply_mw) +=
            fmin(levels->limit_mw[i], model->system.sources[i].count * step->sources[i].max_mw);
    for (size_t store = 0; store < model->store_count; store++) {
        const struct battery_rating *rating = &model->stores[store].rating;
        struct store_reach reach =
            store_reach(rating, &step->stores[store], step->hours, incoming[store]);
        double mw =
            wanted_flow_mw(&levels->stores[store], rating, reach.idle_mwh, demand_mw, step->hours);
        mw = clamp(mw, fmin(0, -export_mw - demand_mw), supply_mw - demand_mw);
        levels->flows_mw[store] = clamp(mw, reach.least_mw, reach.most_mw);
        demand_mw += levels->flows_mw[store];
    }
    storage_step_steer(step, incoming, levels->flows_mw, storage_state_mode(model, levels->state));
    /* Rather than shed load, a plant starts a generator by itself. */
    if (step->shed_mw > 0)
        storage_step_follow(step, RULE_GREEDY, incoming);
}
