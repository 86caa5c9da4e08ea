/* The batteries: [battery NAME]. Store i is state i. */
#include "site/equipment/battery_limits.h"
#include "site/equipment/sizing.h"

#include <strings.h>

/* Lower ones are slips, and would make the LP's coefficients extreme. */
#define LEAST_EFFICIENCY 0.01

static bool parse_charge_from(const char *text, const struct quantity *quantity, void *value,
                              struct error *error)
{
    (void)quantity;
    *(bool *)value = strcasecmp(text, "pv") == 0;
    return *(bool *)value || strcasecmp(text, "any") == 0 ||
           fail(error, "cannot read \"%.200s\"; expected any or pv", text);
}

static void write_charge_from(const void *value, enum dimension dimension, enum unit_style style,
                              FILE *stream)
{
    (void)dimension, (void)style;
    fputs(*(const bool *)value ? "pv" : "any", stream);
}

static const struct key_form CHARGE_FROM_FORM = {parse_charge_from, write_charge_from};

#define AT(member) offsetof(struct battery, member)

static const struct key KEYS[] = {
    {"count", AT(count), DIMENSION_COUNT, .fallback = 1},
    {"energy", AT(rating.energy_mwh), DIMENSION_ENERGY, .required = true},
    {"charge_power", AT(rating.charge_mw), DIMENSION_POWER, .required = true},
    {"discharge_power", AT(rating.discharge_mw), DIMENSION_POWER, .required = true},
    {"charge_efficiency", AT(rating.charge_efficiency), DIMENSION_FRACTION, .fallback = 1},
    {"discharge_efficiency", AT(rating.discharge_efficiency), DIMENSION_FRACTION, .fallback = 1},
    {"min_level", AT(rating.min_level_mwh), DIMENSION_ENERGY, .whole = AT(rating.energy_mwh)},
    {"max_level", AT(rating.max_level_mwh), DIMENSION_ENERGY, .whole = AT(rating.energy_mwh),
     .least = AT(rating.min_level_mwh), .defaults_to_whole = true},
    {"reserve", AT(rating.reserve_mwh), DIMENSION_ENERGY, .whole = AT(rating.energy_mwh)},
    {"export_above", AT(rating.export_above_mwh), DIMENSION_ENERGY, .whole = AT(rating.energy_mwh)},
    {"charge_from", AT(rating.charges_from_pv), .form = &CHARGE_FROM_FORM},
    {"initial", AT(rating.initial_mwh), DIMENSION_ENERGY, .whole = AT(rating.energy_mwh),
     .least = AT(rating.min_level_mwh)},
    {"self_discharge", AT(rating.self_discharge), DIMENSION_LOSS_RATE, .fallback = 0},
    {"wear_cost", AT(rating.wear_cost), DIMENSION_PRICE, .fallback = 0},
    {"end_value", AT(rating.end_value), DIMENSION_PRICE, .fallback = 0},
    SIZING_KEYS(AT(sizing), DIMENSION_PRICE),
};

static bool check_efficiency(const struct reading *reading, const char *key, double efficiency)
{
    return efficiency >= LEAST_EFFICIENCY ||
           refuse_key(reading->section, key, reading->error,
                      "an efficiency of %g is too low; give one from 1%% to 100%%", efficiency);
}

static bool check_below_ceiling(const struct reading *reading, const char *key,
                                const struct battery_rating *rating, double *level_mwh)
{
    if (!section_find(reading->section, "max_level") ||
        rating->max_level_mwh < rating->min_level_mwh)
        return true;
    if (*level_mwh > rating->max_level_mwh * (1 + 1e-12))
        return refuse_key(reading->section, key, reading->error,
                          "%g MWh is more than the max_level of %g MWh; lower it", *level_mwh,
                          rating->max_level_mwh);
    *level_mwh = lesser(*level_mwh, rating->max_level_mwh);
    return true;
}

static bool check_keys(const struct reading *reading, void *target)
{
    struct battery *battery = target;
    struct battery_rating *rating = &battery->rating;
    if (!section_find(reading->section, "initial"))
        rating->initial_mwh = greater(rating->min_level_mwh, rating->reserve_mwh);
    if (battery->count > MAX_ASSETS)
        return refuse_key(reading->section, "count", reading->error,
                          "more than %d batteries; describe them as one large one", MAX_ASSETS);
    return check_efficiency(reading, "charge_efficiency", rating->charge_efficiency) &&
           check_efficiency(reading, "discharge_efficiency", rating->discharge_efficiency) &&
           check_below_ceiling(reading, "reserve", rating, &rating->reserve_mwh) &&
           check_below_ceiling(reading, "initial", rating, &rating->initial_mwh) &&
           sizing_check(reading, &battery->sizing, true, false);
}

/* "bank", "bank[2]" for one of a section, or "pool[bank]" for several sections. */
static void label_store(struct storage_model *model, size_t store)
{
    char *label = model->stores[store].label;
    size_t battery = model->stores[store].battery;
    const struct battery_place *place = &model->battery_places[battery];
    const char *name = model->system.batteries[battery].name;
    if (place->store_count > 1)
        snprintf(label, MAX_NAME_BYTES + 1, "%s[%zu]", name, store - place->first_store + 1);
    else
        snprintf(label, MAX_NAME_BYTES + 1, battery_shares_store(place) ? "pool[%s]" : "%s", name);
}

static bool add_states(struct storage_model *model, size_t index, struct error *error)
{
    (void)index;
    for (size_t i = 0; i < model->store_count; i++) {
        const struct store *store = &model->stores[i];
        label_store(model, i);
        model->has_pv_stores |= store->rating.charges_from_pv;
        for (enum floor floor = 0; floor < FLOOR_COUNT; floor++) {
            double level_mwh = floor_mwh(&store->rating, floor);
            bool counts = level_mwh > store->rating.min_level_mwh;
            model->has_floors |= counts;
            model->has_choices |= counts && level_mwh < store->rating.max_level_mwh;
        }
        if (model_add_state(model, store->label, "stored_mwh", store->rating.initial_mwh, error) ==
            NOT_FOUND)
            return false;
    }
    return true;
}

/* Only the energy above the minimum level leaks, so an idle battery never falls below it. */
static void add_store(const struct storage_step *step, size_t i, struct draft *draft)
{
    const struct storage_model *model = step->model;
    const struct battery_rating *rating = &model->stores[i].rating;
    const struct store_step *store = &step->stores[i];
    const char *label = model->stores[i].label;
    size_t level = model->state_count + i, charge = store_charge_column(model, i);
    struct lp *lp = draft->lp;
    draft_state(draft, model, i, rating->min_level_mwh, rating->max_level_mwh);
    if (step->last && rating->end_value > 0) {
        lp->columns[level].cost = -rating->end_value;
        lp->constant += rating->end_value * rating->initial_mwh;
    }
    draft_column(draft, charge, (struct lp_column){.upper = store->max_charge_mw}, "%s.charge_mw",
                 label);
    draft_column(draft, charge + 1,
                 (struct lp_column){.upper = store->max_discharge_mw,
                                    .cost = step->hours * rating->wear_cost},
                 "%s.discharge_mw", label);
    double inflow_mwh = (1 - store->kept_share) * rating->min_level_mwh;
    draft_row(draft, inflow_mwh, inflow_mwh, "%s.balance", label);
    lp_add_entry(lp, i, -store->kept_share);
    lp_add_entry(lp, level, 1);
    lp_add_entry(lp, charge, -step->hours * rating->charge_efficiency);
    lp_add_entry(lp, charge + 1, step->hours / rating->discharge_efficiency);
}

static void add_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    (void)index;
    for (size_t i = 0; i < step->model->store_count; i++)
        add_store(step, i, draft);
    batteries_add_limits_to_lp(step, draft);
}

struct store_reach store_reach(const struct battery_rating *rating, const struct store_step *store,
                               double hours, double level_mwh)
{
    double min_mwh = rating->min_level_mwh, max_mwh = rating->max_level_mwh;
    /* A measured level may lie outside the limits, and a solver's only by its tolerance. */
    double within_mwh = clamp(level_mwh, min_mwh, max_mwh);
    if (fabs(level_mwh - within_mwh) <= 1e-7 * rating->energy_mwh)
        level_mwh = within_mwh;
    double usable_mwh = store->kept_share * greater(level_mwh - min_mwh, 0);
    double idle_mwh = lesser(min_mwh + usable_mwh, level_mwh);
    return (struct store_reach){
        .idle_mwh = idle_mwh,
        .least_mw = -lesser(store->max_discharge_mw, -battery_flow_mw(rating, -usable_mwh, hours)),
        .most_mw = lesser(store->max_charge_mw,
                          battery_flow_mw(rating, greater(max_mwh - idle_mwh, 0), hours)),
    };
}

static void begin(struct storage_step *step, size_t index, const double *incoming)
{
    (void)index;
    const struct storage_model *model = step->model;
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

static void finish(struct storage_step *step, size_t index)
{
    (void)index;
    const struct storage_model *model = step->model;
    for (size_t i = 0; i < model->store_count; i++) {
        const struct battery_rating *rating = &model->stores[i].rating;
        double level_mwh =
            step->state[i] + battery_gain_mwh(rating, step->stores[i].mw, step->hours);
        double lowest_mwh = lesser(rating->min_level_mwh, step->state[i]);
        bool emptied = level_mwh - lowest_mwh < 1e-14 * step->state[i];
        step->state[i] = emptied
                             ? lowest_mwh
                             : lesser(level_mwh, greater(rating->max_level_mwh, step->state[i]));
    }
    for (size_t i = 0; i < model->system.battery_count; i++)
        step->sections[i] = section_step(step, i);
}

static void report(const struct storage_step *step, size_t index, struct row *row)
{
    (void)index;
    for (size_t i = 0; i < step->model->system.battery_count; i++) {
        const char *name = step->model->system.batteries[i].name;
        const struct section_step *section = &step->sections[i];
        row_put(row, name, ".charge_mw", TOTAL_ENERGY, section->charge_mw);
        row_put(row, name, ".discharge_mw", TOTAL_ENERGY, section->discharge_mw);
        row_put(row, name, ".stored_mwh", TOTAL_LAST, section->stored_mwh);
        if (row->prices)
            row_put(row, name, ".stored_value", TOTAL_LAST, section->stored_value);
    }
}

static void bill(const struct storage_step *step, size_t index, struct row *row)
{
    (void)index;
    for (size_t i = 0; i < step->model->system.battery_count; i++) {
        const struct battery *battery = &step->model->system.batteries[i];
        if (battery->rating.wear_cost > 0)
            row_charge(row, battery->name,
                       step->hours * battery->rating.wear_cost * step->sections[i].discharge_mw);
    }
}

void batteries_bill_end_value(const struct storage_step *step, struct row *row)
{
    const struct storage_model *model = step->model;
    bool has_end_value = false;
    double cost = 0;
    for (size_t i = 0; i < model->system.battery_count; i++)
        has_end_value |= model->system.batteries[i].rating.end_value > 0;
    for (size_t i = 0; step->last && i < model->store_count; i++)
        cost += model->stores[i].rating.end_value * (model->initial_state[i] - step->state[i]);
    if (has_end_value)
        row_charge(row, "end_value", cost);
}

const struct equipment BATTERIES = {
    .section = {"battery", false, KEYS, COUNT_OF(KEYS), check_keys},
    .add_states = add_states,
    .add_to_lp = add_to_lp,
    .begin = begin,
    .finish = finish,
    .report = report,
    .bill = bill,
};
