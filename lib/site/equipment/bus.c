/* The bus, where the load, the PV and all equipment meet: [system]. It sheds and it spills. */
#include "site/equipment/equipment.h"

#include "common/calendar.h"

#include <string.h>

static bool parse_currency(const char *text, const struct quantity *quantity, void *value,
                           struct error *error)
{
    enum { LONGEST_CURRENCY = 32 };
    (void)quantity;
    *(const char **)value = text;
    return (strlen(text) <= LONGEST_CURRENCY && !strpbrk(text, ",\"")) ||
           fail(error, "expected a symbol or a code, such as $ or EUR");
}

static void write_currency(const void *value, enum dimension dimension, enum unit_style style,
                           FILE *stream)
{
    (void)dimension, (void)style;
    fputs(*(const char *const *)value, stream);
}

static const struct key_form CURRENCY_FORM = {parse_currency, write_currency};

static bool parse_clock(const char *text, const struct quantity *quantity, void *value,
                        struct error *error)
{
    (void)quantity;
    return (calendar_parse_clock(text, value) && *(int *)value <= MINUTES_PER_DAY) ||
           fail(error, "cannot read \"%.200s\"; expected a time of day, such as 13:00", text);
}

static void write_clock(const void *value, enum dimension dimension, enum unit_style style,
                        FILE *stream)
{
    (void)dimension, (void)style;
    char text[TIME_TEXT_BYTES];
    calendar_format_clock(text, *(const int *)value);
    fputs(text, stream);
}

static const struct key_form CLOCK_FORM = {parse_clock, write_clock};

static bool parse_days(const char *text, const struct quantity *quantity, void *value,
                       struct error *error)
{
    (void)quantity;
    const char *rest = text;
    days_take(&rest, value);
    return !*rest ||
           fail(error, "cannot read \"%.200s\"; expected months or days, such as jun-sep weekdays",
                text);
}

static void write_days(const void *value, enum dimension dimension, enum unit_style style,
                       FILE *stream)
{
    (void)dimension, (void)style;
    days_write(*(const struct days *)value, stream);
}

static const struct key_form DAYS_FORM = {parse_days, write_days};

#define AT(member) offsetof(struct system, member)

static const struct key KEYS[] = {
    {"currency", AT(currency), .form = &CURRENCY_FORM},
    {"lost_load_cost", AT(lost_load_cost), DIMENSION_PRICE, .fallback = NAN},
    {"cycle_charging_level", AT(cycle_charging_level), DIMENSION_FRACTION, .fallback = 0.8},
    {"inverter_power", AT(inverter_mw), DIMENSION_POWER, .fallback = INFINITY},
    {"day_ahead_at", AT(day_ahead_minute), .form = &CLOCK_FORM},
    {"lattice_days", AT(lattice_days), .form = &DAYS_FORM},
    {"project_years", AT(project_years), DIMENSION_YEARS, .fallback = 25},
    {"discount_rate", AT(discount_rate), DIMENSION_FRACTION, .fallback = 0.05},
};

/* Adds to the last row what the sources and shedding give to the bus. With `kept`, it leaves out
 * what the generators cannot avoid making, as that may be spilled. */
static void add_supply(const struct storage_model *model, bool kept, struct lp *lp)
{
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source *source = &model->system.sources[i];
        const struct source_place *place = &model->source_places[i];
        if (kept && place->output_state != NOT_FOUND)
            continue;
        source_add_entries(model, i, source_sign(source), lp);
        if (kept && source->is_switched)
            lp_add_entry(lp, model->state_count + place->sets_state, -source->min_mw);
    }
    lp_add_entry(lp, model->shed_column, 1);
}

/* The constant part of that unavoidable output. */
static double always_forced_mw(const struct storage_model *model)
{
    double forced_mw = 0;
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source *source = &model->system.sources[i];
        if (!source->is_switched && model->source_places[i].output_state == NOT_FOUND)
            forced_mw += source->count * source->min_mw;
    }
    return forced_mw;
}

static void add_stores(const struct storage_model *model, struct lp *lp)
{
    for (size_t i = 0; i < model->store_count; i++) {
        lp_add_entry(lp, store_charge_column(model, i), -1);
        lp_add_entry(lp, store_charge_column(model, i) + 1, 1);
    }
}

/* Spill is free, so it is the slack of this row rather than a column. */
void bus_add_balance(const struct storage_step *step, struct draft *draft)
{
    draft_row(draft, step->net_load_mw, INFINITY, "power_balance");
    add_stores(step->model, draft->lp);
    add_supply(step->model, false, draft->lp);
}

/* Unless power is bought at a negative price, nothing gains by spilling more than it may. */
static void add_spill_limits(const struct storage_step *step, struct draft *draft)
{
    const struct storage_model *model = step->model;
    double most_mw = step->net_load_mw + step->pv_mw + always_forced_mw(model);
    draft_row(draft, -INFINITY, most_mw, "spill_limit");
    add_stores(model, draft->lp);
    add_supply(model, true, draft->lp);
    if (!model->has_pv_stores)
        return;
    draft_row(draft, -INFINITY, most_mw, "stored_pv_is_not_spilled");
    for (size_t i = 0; i < model->store_count; i++)
        lp_add_entry(draft->lp, store_charge_column(model, i),
                     model->stores[i].rating.charges_from_pv ? 0 : -1);
    add_supply(model, true, draft->lp);
}

static void add_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    (void)index;
    const struct storage_model *model = step->model;
    double cost = step->hours * model->system.lost_load_cost;
    draft_column(draft, model->shed_column,
                 (struct lp_column){.upper = storage_step_shortfall_mw(step), .cost = cost},
                 "shed_mw");
    if (isfinite(model->system.inverter_mw)) {
        /* The load that the inverter cannot pass must come from elsewhere. */
        draft_row(draft, step->net_load_mw + step->pv_mw - model->system.inverter_mw, INFINITY,
                  "inverter_power");
        add_supply(model, false, draft->lp);
    }
    if (step->waste_pays || model->waste_pays)
        add_spill_limits(step, draft);
}

/* What may be bought: the load, and the charge of the batteries that may take anything. */
static double most_supply_mw(const struct storage_step *step)
{
    const struct storage_model *model = step->model;
    if (!model->has_pv_stores)
        return INFINITY;
    double most_mw = step->net_load_mw + step->pv_mw;
    for (size_t i = 0; i < model->store_count; i++)
        if (!model->stores[i].rating.charges_from_pv)
            most_mw += greater(step->stores[i].mw, 0);
    return most_mw;
}

/* The bus comes last, so it knows what the generators cannot avoid making. The limits of its LP
 * rows bind all offers but that of spilling PV. */
static void offer(struct storage_step *step, size_t index, struct merit_order *order)
{
    (void)index;
    const struct system *system = &step->model->system;
    double spare_mw = step->pv_mw + order->forced_mw;
    merit_order_add(order, system->lost_load_cost, storage_step_shortfall_mw(step), false,
                    &step->shed_mw);
    if (isfinite(system->inverter_mw) || step->model->has_pv_stores) {
        merit_order_add(order, 0, -order->forced_mw, true, &step->spill_mw);
        merit_order_limit(order, step->net_load_mw + step->pv_mw - system->inverter_mw,
                          most_supply_mw(step));
        spare_mw = step->pv_mw;
    }
    merit_order_add(order, 0, -spare_mw, true, &step->spill_mw);
}

static void report(const struct storage_step *step, size_t index, struct row *row)
{
    (void)index;
    row_put(row, "shed_mw", "", TOTAL_ENERGY, step->shed_mw);
    row_put(row, "spill_mw", "", TOTAL_ENERGY, step->spill_mw);
    if (row->prices)
        row_put(row, "marginal_price", "", TOTAL_LAST, step->marginal_price);
}

static void bill(const struct storage_step *step, size_t index, struct row *row)
{
    (void)index;
    row_charge(row, "shed", step->hours * step->model->system.lost_load_cost * step->shed_mw);
}

const struct equipment BUS = {
    .section = {"system", true, KEYS, COUNT_OF(KEYS), NULL},
    .add_to_lp = add_to_lp,
    .offer = offer,
    .report = report,
    .bill = bill,
};
