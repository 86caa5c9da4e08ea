#include "site/planner/levels.h"

#include "common/memory.h"
#include "site/storage_rules.h"
#include "site/storage_state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = PLAN_LEVELS - 1, HALVINGS = 11 };

/* Of the prices: a worth this close to one counts as equal to it. */
static const double TIE_SHARE = 1e-6;

/* The worth of one more MWh in a store, over even cells of its range. */
struct worth_curve {
    const struct plan *plan;
    struct place place;
    double *state;
    size_t store;
    double low_mwh, cell_mwh;
};

/* A level that governs a deficit matters only if there is one, and then the outlook is worse than
 * the mean. So each level looks at the nodes in proportion to the power that it governs there. */
enum view { ANY_LOAD, DEFICIT, SURPLUS, VIEWS };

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

/* Whether the worth passes the price right at that edge of two cells, as it does in a plan that
 * works on these cells. */
static bool passes_at(const struct worth_curve *curve, size_t edge, double price)
{
    double near = 1.0 / (1 << HALVINGS);
    return (edge == 0 || worth_at(curve, (double)edge - near) > price) &&
           (edge == CELLS || worth_at(curve, (double)edge + near) <= price);
}

static double bisect_cells(const struct worth_curve *curve, size_t edge, double price)
{
    double low = fmax(0, (double)edge - 0.5), high = fmin(CELLS, (double)edge + 0.5);
    for (int halving = 0; halving < HALVINGS; halving++) {
        double middle = (low + high) / 2;
        *(worth_at(curve, middle) > price ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

/* The level at which the worth falls to `price`. Where generators switch there may be several, so
 * the search starts from the level that the plan expects to reach. */
static double best_level(const struct worth_curve *curve, double price)
{
    double expected = (curve->state[curve->store] - curve->low_mwh) / curve->cell_mwh;
    size_t start = curve->cell_mwh > 0 ? (size_t)clamp(expected + 0.5, 0, CELLS) : 0, edge = start;
    while (edge < CELLS && worth_at(curve, (double)edge + 0.5) > price)
        edge++;
    while (edge > 0 && edge <= start && worth_at(curve, (double)edge - 0.5) <= price)
        edge--;
    double cells = passes_at(curve, edge, price) ? (double)edge : bisect_cells(curve, edge, price);
    return curve->low_mwh + cells * curve->cell_mwh;
}

/* The price of the last MW of that much, with the cheapest source first. Where they cannot give so
 * much it is that of the dearest, and INFINITY if none can give any. */
static double supply_price(const struct storage_step *step, const double *limit_mw, double mw)
{
    const struct system *system = &step->model->system;
    double price = INFINITY, dearest = -INFINITY;
    for (size_t last = 0; last < system->source_count; last++) {
        if (system->sources[last].kind == SOURCE_EXPORT || limit_mw[last] <= 0)
            continue;
        double own = step->sources[last].price, up_to_mw = 0;
        for (size_t i = 0; i < system->source_count; i++)
            if (system->sources[i].kind != SOURCE_EXPORT && step->sources[i].price <= own)
                up_to_mw += limit_mw[i];
        price = up_to_mw > mw ? fmin(price, own) : price;
        dearest = fmax(dearest, own);
    }
    return isfinite(price) || !isfinite(dearest) ? price : dearest;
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
static struct store_levels find_store_levels(const struct worth_curve curves[VIEWS],
                                             const struct battery_rating *rating, double buy,
                                             double sell)
{
    double in = rating->charge_efficiency, out = rating->discharge_efficiency;
    double tie = TIE_SHARE * (1 + (isfinite(buy) ? fabs(buy) : 0)), wear = rating->wear_cost;
    struct store_levels levels = {{
        [CHARGE_TO] = rating->charges_from_pv ? rating->min_level_mwh
                                              : best_level(&curves[ANY_LOAD], buy / in + tie),
        [STORE_TO] = best_level(&curves[SURPLUS], fmax(sell, 0) / in - tie),
        [HOLD] = fmax(best_level(&curves[DEFICIT], (buy - wear) * out + tie), rating->reserve_mwh),
        [EXPORT_TO] =
            sell > wear ? best_level(&curves[ANY_LOAD], (sell - wear) * out - tie) : INFINITY,
    }};
    levels.mwh[EXPORT_TO] =
        clamp(levels.mwh[EXPORT_TO], fmax(rating->export_above_mwh, rating->reserve_mwh),
              rating->max_level_mwh);
    return levels;
}

/* The levels see the nodes from different sides, and an export may pay more than an import costs.
 * No level may then ask an inverter to undo what another asks, so the plan's own flow decides. */
static void put_in_order(struct store_levels *levels, double planned_mw)
{
    double *mwh = levels->mwh;
    if (planned_mw < 0)
        mwh[CHARGE_TO] = fmin(mwh[CHARGE_TO], mwh[EXPORT_TO]);
    mwh[EXPORT_TO] = fmax(mwh[EXPORT_TO], mwh[CHARGE_TO]);
    mwh[HOLD] = clamp(mwh[HOLD], mwh[CHARGE_TO], mwh[EXPORT_TO]);
    mwh[STORE_TO] = clamp(mwh[STORE_TO], mwh[CHARGE_TO], mwh[EXPORT_TO]);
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

/* Has one node of each Markov node. Where no node has a deficit or a surplus, the one nearest to
 * having it stands for them. */
static struct place place_of(struct coming_stage coming, enum view view, struct node_weight *nodes)
{
    const struct lattice *lattice = &coming.plan->lattice.lattice;
    size_t count = 0, nearest = 0, stage = coming.stage;
    double total = 0, most = -INFINITY;
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++) {
        double net_load_mw = lattice_data(lattice, stage, node)[SITE_NET_LOAD];
        double governed = view == ANY_LOAD ? 1 : view == DEFICIT ? net_load_mw : -net_load_mw;
        if (coming.chances[node] > 0 && governed > most) {
            most = governed;
            nearest = node;
        }
        if (coming.chances[node] * governed <= 0)
            continue;
        if (count == 0 || lattice_markov_node(lattice, stage, node) !=
                              lattice_markov_node(lattice, stage, nodes[count - 1].node))
            nodes[count++] = (struct node_weight){node, 0};
        nodes[count - 1].weight += coming.chances[node] * governed;
        total += coming.chances[node] * governed;
    }
    for (size_t i = 0; i < count; i++)
        nodes[i].weight /= total;
    if (count == 0)
        nodes[count++] = (struct node_weight){nearest, 1};
    return (struct place){stage, count, nodes, false};
}

/* A running mean leaves equal values exactly as they are. */
static void set_mean_conditions(struct coming_stage coming, struct storage_step *step)
{
    const struct lattice *lattice = &coming.plan->lattice.lattice;
    double row[MAX_ROW_WIDTH] = {0}, total = 0;
    for (size_t node = 0; node < lattice->stages[coming.stage].node_count; node++) {
        const double *data = lattice_data(lattice, coming.stage, node);
        total += coming.chances[node];
        for (size_t column = 0; total > 0 && column < lattice->columns.count; column++)
            row[column] += coming.chances[node] / total * (data[column] - row[column]);
    }
    struct conditions conditions = storage_node_conditions(step->model, lattice, coming.stage, 0);
    conditions.net_load_mw = row[SITE_NET_LOAD];
    conditions.pv_mw = row[SITE_PV];
    conditions.data = row;
    storage_step_set_real(step, &conditions);
}

bool levels_find(struct levels *levels, struct coming_stage coming, const double *incoming,
                 struct storage_step *step, struct error *error)
{
    const struct storage_model *model = step->model;
    struct node_weight nodes[VIEWS][MAX_NODES];
    struct place places[VIEWS];
    for (enum view view = 0; view < VIEWS; view++)
        places[view] = place_of(coming, view, nodes[view]);
    set_mean_conditions(coming, step);
    if (!plan_decide(coming.plan->plan, places[ANY_LOAD], incoming, step, error))
        return false;
    memcpy(levels->state, step->state, model->state_count * sizeof *levels->state);
    for (size_t i = 0; i < model->system.source_count; i++)
        levels->limit_mw[i] = step->sources[i].most_mw;
    double buy = supply_price(step, levels->limit_mw, fmax(0, step->net_load_mw));
    limit_peaks(levels, step);
    for (size_t store = 0; store < model->store_count; store++) {
        const struct battery_rating *rating = &model->stores[store].rating;
        double low_mwh = rating->min_level_mwh,
               cell_mwh = (rating->max_level_mwh - low_mwh) / CELLS;
        struct worth_curve curves[VIEWS];
        for (enum view view = 0; view < VIEWS; view++)
            curves[view] = (struct worth_curve){
                coming.plan->plan, places[view], levels->state, store, low_mwh, cell_mwh};
        levels->stores[store] = find_store_levels(curves, rating, buy, selling_price(step));
        put_in_order(&levels->stores[store], step->stores[store].mw);
    }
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
    storage_step_steer(step, incoming, levels->flows_mw, levels->state);
    /* Rather than shed load, a plant starts a generator by itself. */
    if (step->shed_mw > 0)
        storage_step_follow(step, RULE_GREEDY, incoming);
}
