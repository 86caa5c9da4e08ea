/* The columns of a plan that a person or a plant acts on, in the units that suit the site. */
#ifndef SUNKEEP_SITE_PLAN_GAUGES_H
#define SUNKEEP_SITE_PLAN_GAUGES_H

#include "tools/site-plan/plan.h"

enum gauge_kind { GAUGE_POWER, GAUGE_ENERGY, GAUGE_PERCENT, GAUGE_PRICE, GAUGE_COUNT };

struct gauge {
    char owner[MAX_NAME_BYTES + 1]; /* a section of the system file, or "" for the site */
    const char *label;
    enum gauge_kind kind;
    char unit[48];
    size_t column;
    double scale; /* from the column's unit */
};

struct gauges {
    struct gauge *items; /* to free */
    size_t count, capacity;
};

bool gauges_find(const struct plan *plan, struct gauges *gauges, struct error *error);

static inline double gauge_value(const struct plan *plan, const struct gauge *gauge, size_t step)
{
    return plan_value(plan, step, gauge->column) * gauge->scale;
}

#endif
