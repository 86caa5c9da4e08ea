#include "cash_flow.h"

#include "common/memory.h"

#include <math.h>

const char *const payment_kind_names[PAYMENT_KINDS] = {"investment", "replacement", "upkeep",
                                                       "operation", "salvage"};

static double discount(const struct cash_flow *flow, double years)
{
    return pow(1 + flow->discount_rate, -years);
}

/* What `count` payments of 1 are worth today, if one falls every `interval` years from `first`. */
static double discount_series(const struct cash_flow *flow, double first, double interval,
                              double count)
{
    double growth = -interval * log1p(flow->discount_rate);
    return discount(flow, first) * (growth == 0 ? count : expm1(count * growth) / expm1(growth));
}

static bool add(struct cash_flow *flow, struct payment payment, struct error *error)
{
    if (payment.amount == 0)
        return true;
    if (!RESERVE(&flow->payments, &flow->capacity, flow->count + 1, error))
        return false;
    flow->payments[flow->count++] = payment;
    return true;
}

bool cash_flow_add_yearly(struct cash_flow *flow, enum payment_kind kind, const char *item,
                          double amount, struct error *error)
{
    for (size_t year = 1; year <= flow->years; year++) {
        struct payment payment = {year, kind, item, amount, amount * discount(flow, (double)year)};
        if (!add(flow, payment, error))
            return false;
    }
    return true;
}

/* A life that ends with the project, to within rounding, calls for no replacement. */
static double replacements_by(const struct cash_flow *flow, double life_years, size_t year)
{
    const double rounding = 1e-12;
    double lives = (double)year / life_years;
    return floor(lives * (year < flow->years ? 1 + rounding : 1 - rounding));
}

static bool add_replacements(struct cash_flow *flow, struct asset asset, struct error *error)
{
    for (size_t year = 1; year <= flow->years; year++) {
        double before = replacements_by(flow, asset.life_years, year - 1);
        double count = replacements_by(flow, asset.life_years, year) - before;
        if (count <= 0)
            continue;
        double worth =
            discount_series(flow, (before + 1) * asset.life_years, asset.life_years, count);
        struct payment payment = {year, REPLACEMENT, asset.name, count * asset.capital_cost,
                                  worth * asset.capital_cost};
        if (!add(flow, payment, error))
            return false;
    }
    return true;
}

bool cash_flow_add_asset(struct cash_flow *flow, struct asset asset, struct error *error)
{
    double years = (double)flow->years;
    double bought = 1 + replacements_by(flow, asset.life_years, flow->years);
    double left = asset.capital_cost * fmax(0, bought - years / asset.life_years);
    struct payment investment = {0, INVESTMENT, asset.name, asset.capital_cost, asset.capital_cost};
    struct payment salvage = {flow->years, SALVAGE, asset.name, -left,
                              -left * discount(flow, years)};
    return add(flow, investment, error) && add_replacements(flow, asset, error) &&
           cash_flow_add_yearly(flow, UPKEEP, asset.name, asset.yearly_cost, error) &&
           add(flow, salvage, error);
}

double cash_flow_present_value(const struct cash_flow *flow, enum payment_kind kind)
{
    double sum = 0;
    for (size_t i = 0; i < flow->count; i++)
        sum += flow->payments[i].kind == kind ? flow->payments[i].present_value : 0;
    return sum;
}

double cash_flow_annuity(const struct cash_flow *flow)
{
    return discount_series(flow, 1, 1, (double)flow->years);
}

static double paid_in(const struct cash_flow *flow, size_t year)
{
    double sum = 0;
    for (const struct payment *p = flow->payments; p < flow->payments + flow->count; p++)
        sum += p->year == year && p->kind != SALVAGE ? p->amount : 0;
    return sum;
}

double cash_flow_payback_years(const struct cash_flow *flow, const double *baseline)
{
    double payback = 0, owed = paid_in(flow, 0) - baseline[0];
    for (size_t year = 1; year <= flow->years; year++) {
        double saved = baseline[year] - paid_in(flow, year);
        if (owed > 0 && saved >= owed)
            payback = (double)(year - 1) + owed / saved;
        owed -= saved;
    }
    return owed > 0 ? NAN : payback;
}
