/* A project's payments year by year, and what they are worth today. Costs are positive. */
#ifndef LIFECYCLE_COST_CASH_FLOW_H
#define LIFECYCLE_COST_CASH_FLOW_H

#include "common/error.h"

enum payment_kind { INVESTMENT, REPLACEMENT, UPKEEP, OPERATION, SALVAGE, PAYMENT_KINDS };
extern const char *const payment_kind_names[PAYMENT_KINDS];

/* Year 0 is the day of the investment, and year 1 the twelve months after it. */
struct payment {
    size_t year;
    enum payment_kind kind;
    const char *item;
    double amount, present_value;
};

/* Set the first two fields and zero the rest. Release `payments` with free(). */
struct cash_flow {
    size_t years;
    double discount_rate;
    size_t count, capacity;
    struct payment *payments;
};

struct asset {
    const char *name;
    double capital_cost, yearly_cost;
    double life_years; /* above 0, and INFINITY if it never wears out */
};

/* It is bought now, and again whenever its life ends before the project does. The share of its
 * life that is then left comes back as salvage. */
bool cash_flow_add_asset(struct cash_flow *flow, struct asset asset, struct error *error);
/* The same amount at the end of every year. */
bool cash_flow_add_yearly(struct cash_flow *flow, enum payment_kind kind, const char *item,
                          double amount, struct error *error);

double cash_flow_present_value(const struct cash_flow *flow, enum payment_kind kind);
/* What 1 at the end of every year is worth today. */
double cash_flow_annuity(const struct cash_flow *flow);

/* The years after which the project has cost no more than the baseline, and never does again,
 * without discounting or salvage; NaN if that is not within the project's life. The baseline is
 * given as its payments in each year from 0. */
double cash_flow_payback_years(const struct cash_flow *flow, const double *baseline);

#endif
