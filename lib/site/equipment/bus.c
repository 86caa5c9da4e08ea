/* The bus, where the load, the PV and all equipment meet: [system]. It sheds and it spills. */
#include "site/equipment/equipment.h"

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

#define AT(member) offsetof(struct system, member)

static const struct key KEYS[] = {
    {"currency", AT(currency), .form = &CURRENCY_FORM},
    {"lost_load_cost", AT(lost_load_cost), DIMENSION_PRICE, .fallback = NAN},
    {"cycle_charging_level", AT(cycle_charging_level), DIMENSION_FRACTION, .fallback = 0.8},
};

/* Spill is free, so it is the slack of this row rather than a column. */
void bus_add_balance(const struct storage_step *step, struct draft *draft)
{
    const struct storage_model *model = step->model;
    draft_row(draft, step->net_load_mw, INFINITY, "power_balance");
    for (size_t i = 0; i < model->store_count; i++) {
        lp_add_entry(draft->lp, store_charge_column(model, i), -1);
        lp_add_entry(draft->lp, store_charge_column(model, i) + 1, 1);
    }
    for (size_t i = 0; i < model->system.source_count; i++)
        source_add_entries(model, i, source_sign(&model->system.sources[i]), draft->lp);
    lp_add_entry(draft->lp, model->shed_column, 1);
}

static double most_shed_mw(const struct storage_step *step)
{
    return greater(step->net_load_mw, 0);
}

static void add_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    (void)index;
    double cost = step->hours * step->model->system.lost_load_cost;
    draft_column(draft, step->model->shed_column,
                 (struct lp_column){.upper = most_shed_mw(step), .cost = cost}, "shed_mw");
}

/* The bus comes last, so it knows what the generators cannot avoid making. */
static void offer(struct storage_step *step, size_t index, struct merit_order *order)
{
    (void)index;
    double spare_mw = greater(-step->net_load_mw, 0) + order->forced_mw;
    merit_order_add(order, (struct offer){0, -spare_mw, 0, &step->spill_mw, .is_sink = true});
    merit_order_add(order, (struct offer){step->model->system.lost_load_cost, 0, most_shed_mw(step),
                                          &step->shed_mw, .is_sink = false});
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
