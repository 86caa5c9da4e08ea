#include "site/equipment/battery_limits.h"

/* For the reserve it is the load that all sources together, at their limits, could not serve. */
double floor_allowance_mw(const struct storage_step *step, enum floor floor)
{
    if (floor == FLOOR_EXPORT)
        return storage_step_shortfall_mw(step);
    const struct system *system = &step->model->system;
    double lacking_mw = storage_step_shortfall_mw(step);
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        if (source->kind != SOURCE_EXPORT && step->sources[i].max_mw >= source->min_mw)
            lacking_mw -= source->count * step->sources[i].max_mw;
    }
    return greater(lacking_mw, 0);
}

/* PV that the inverter clips is surplus too, even while the load is not met. */
double pv_surplus_mw(const struct storage_step *step)
{
    return greater(greater(-step->net_load_mw, step->pv_mw - step->model->system.inverter_mw), 0);
}

struct range store_flow_limits(const struct storage_step *step, size_t store)
{
    const struct battery_rating *rating = &step->model->stores[store].rating;
    double span_mwh = rating->max_level_mwh - rating->min_level_mwh;
    double charge_mw =
        lesser(step->stores[store].max_charge_mw, battery_flow_mw(rating, span_mwh, step->hours));
    return (struct range){greater(-step->stores[store].max_discharge_mw,
                                  battery_flow_mw(rating, -span_mwh, step->hours)),
                          rating->charges_from_pv ? lesser(charge_mw, pv_surplus_mw(step))
                                                  : charge_mw};
}

static bool has_floor(const struct storage_model *model, size_t store, enum floor floor)
{
    const struct battery_rating *rating = &model->stores[store].rating;
    return floor_mwh(rating, floor) > rating->min_level_mwh;
}

/* The discharge that takes the store down to the floor. */
static double free_discharge_mw(const struct storage_step *step, size_t i, enum floor floor)
{
    const struct battery_rating *rating = &step->model->stores[i].rating;
    double above_mwh = greater(step->state[i] - floor_mwh(rating, floor), 0);
    return -battery_flow_mw(rating, -above_mwh, step->hours);
}

static void keep_floor(struct storage_step *step, enum floor floor)
{
    const struct storage_model *model = step->model;
    double left_mw = floor_allowance_mw(step, floor);
    for (size_t i = 0; i < model->store_count; i++) {
        struct store_step *store = &step->stores[i];
        double free_mw = free_discharge_mw(step, i, floor);
        if (!has_floor(model, i, floor) || -store->mw <= free_mw)
            continue;
        /* A solver's rounding must not count as going below. */
        bool goes_below = left_mw > free_mw && -store->mw > free_mw * (1 + 1e-9);
        store->mw = goes_below ? greater(store->mw, -left_mw) : -free_mw;
        left_mw += goes_below ? store->mw : 0;
    }
    for (size_t i = 0; i < model->store_count; i++) {
        struct store_step *store = &step->stores[i];
        double free_mw = free_discharge_mw(step, i, floor);
        if (!has_floor(model, i, floor) || -store->least_mw <= free_mw)
            continue;
        double granted_mw = -store->mw > free_mw ? -store->mw : 0;
        double most_mw = lesser(-store->least_mw, granted_mw + left_mw);
        if (most_mw > free_mw)
            left_mw -= most_mw - granted_mw;
        store->least_mw = -greater(most_mw, free_mw);
    }
}

static void keep_to_pv(struct storage_step *step)
{
    const struct storage_model *model = step->model;
    double left_mw = pv_surplus_mw(step);
    for (size_t i = 0; i < model->store_count; i++)
        if (model->stores[i].rating.charges_from_pv) {
            step->stores[i].mw = lesser(step->stores[i].mw, left_mw);
            left_mw -= greater(step->stores[i].mw, 0);
        }
    for (size_t i = 0; i < model->store_count; i++)
        if (model->stores[i].rating.charges_from_pv) {
            double granted_mw = greater(step->stores[i].mw, 0);
            step->stores[i].most_mw = lesser(step->stores[i].most_mw, granted_mw + left_mw);
            left_mw -= greater(step->stores[i].most_mw - granted_mw, 0);
        }
}

void batteries_keep_limits(struct storage_step *step)
{
    if (step->model->has_floors) {
        keep_floor(step, FLOOR_RESERVE);
        keep_floor(step, FLOOR_EXPORT);
    }
    if (step->model->has_pv_stores)
        keep_to_pv(step);
}

/* A store discharges freely if it ends above the floor, and otherwise out of the allowance. */
static void add_floor(const struct storage_step *step, enum floor floor, struct draft *draft)
{
    static const char *const KEYS[] = {"reserve", "export_above"};
    static const char *const SHARES[] = {".from_reserve_mw", ".for_load_mw"};
    static const char *const CHOICES[] = {".keeps_reserve", ".may_export"};
    const struct storage_model *model = step->model;
    struct lp *lp = draft->lp;
    size_t first = lp->column_count;
    for (size_t i = 0; i < model->store_count; i++) {
        if (!has_floor(model, i, floor))
            continue;
        const struct battery_rating *rating = &model->stores[i].rating;
        const char *label = model->stores[i].label;
        bool reachable = floor_mwh(rating, floor) < rating->max_level_mwh;
        double most_mw = -store_flow_limits(step, i).low;
        size_t share =
            draft_add_column(draft, (struct lp_column){.upper = most_mw}, label, SHARES[floor]);
        size_t above =
            draft_add_column(draft, (struct lp_column){.upper = reachable, .integer = reachable},
                             label, CHOICES[floor]);
        draft_row(draft, -INFINITY, 0, "%s.%s_power", label, KEYS[floor]);
        lp_add_entry(lp, store_charge_column(model, i) + 1, 1);
        lp_add_entry(lp, share, -1);
        lp_add_entry(lp, above, -most_mw);
        draft_row(draft, rating->min_level_mwh, INFINITY, "%s.%s_level", label, KEYS[floor]);
        lp_add_entry(lp, model->state_count + i, 1);
        lp_add_entry(lp, above, rating->min_level_mwh - floor_mwh(rating, floor));
    }
    if (lp->column_count == first)
        return;
    draft_row(draft, -INFINITY, floor_allowance_mw(step, floor), "%s_allowance", KEYS[floor]);
    for (size_t share = first; share < lp->column_count; share += 2)
        lp_add_entry(lp, share, 1);
}

/* The batteries of a section have one choice, as their flows are reported as one. */
static void add_directions(const struct storage_step *step, struct draft *draft)
{
    const struct storage_model *model = step->model;
    size_t charging = 0;
    for (size_t i = 0; i < model->store_count; i++) {
        const char *label = model->stores[i].label;
        struct range flows = store_flow_limits(step, i);
        if (i == 0 || model->stores[i].battery != model->stores[i - 1].battery)
            charging = draft_add_column(draft, (struct lp_column){.upper = 1, .integer = true},
                                        label, ".charging");
        draft_row(draft, -INFINITY, 0, "%s.only_charging", label);
        lp_add_entry(draft->lp, store_charge_column(model, i), 1);
        lp_add_entry(draft->lp, charging, -flows.high);
        draft_row(draft, -INFINITY, -flows.low, "%s.only_discharging", label);
        lp_add_entry(draft->lp, store_charge_column(model, i) + 1, 1);
        lp_add_entry(draft->lp, charging, -flows.low);
    }
}

void batteries_add_limits_to_lp(const struct storage_step *step, struct draft *draft)
{
    const struct storage_model *model = step->model;
    add_floor(step, FLOOR_RESERVE, draft);
    add_floor(step, FLOOR_EXPORT, draft);
    if (step->waste_pays || model->waste_pays)
        add_directions(step, draft);
    if (!model->has_pv_stores)
        return;
    draft_row(draft, -INFINITY, pv_surplus_mw(step), "charge_from_pv");
    for (size_t i = 0; i < model->store_count; i++)
        lp_add_entry(draft->lp, store_charge_column(model, i),
                     model->stores[i].rating.charges_from_pv);
}
