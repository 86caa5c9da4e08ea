/* What a system costs over its project's life, when one policy runs it. */
#ifndef LIFECYCLE_COST_APPRAISAL_H
#define LIFECYCLE_COST_APPRAISAL_H

#include "cash_flow.h"
#include "site/system.h"
#include "year.h"

/* Release flow.payments with free(). */
struct appraisal {
    struct cash_flow flow;
    double load_mwh, unserved_mwh, exported_mwh, bought_mwh, fuel_litres; /* in a year */
};

/* `extra_cost` is a further yearly cost of owning the system. Refuses a summary of other
 * equipment. The payments' items are the system's names, so it must outlive them. */
bool appraise(const struct system *system, const struct monthly_summary *summary, size_t policy,
              double extra_cost, struct appraisal *appraisal, struct error *error);

#endif
