/* A plan, and the forms in which it is written. */
#ifndef SUNKEEP_SITE_PLAN_PLAN_H
#define SUNKEEP_SITE_PLAN_PLAN_H

#include "site/planner/advice.h"

struct plan {
    struct site site;
    int64_t at; /* the table's step of the first row */
    struct advice advice;
};

static inline double plan_value(const struct plan *plan, size_t step, size_t column)
{
    return plan->advice.values[step * plan->advice.columns.count + column];
}

static inline char *plan_time(char text[TIME_TEXT_BYTES], const struct plan *plan, size_t step)
{
    site_table_format_time(text, &plan->site.table, plan->at + (int64_t)step);
    return text;
}

/* start.c: what the plant reports, each as NAME=VALUE. */
struct plant_report {
    struct text_list levels, running, peaks;
    struct text_list starts, stops; /* of a generator's sets, each with its time */
    const char *fallback;           /* the path of an earlier plan, or NULL */
};

/* Changes the system's initial `state` to the reported one, and warns of what is assumed. */
bool plan_find_start(struct plan *plan, const struct plant_report *report, double *state,
                     struct error *error);
/* timers.c: holds the sets in `state` that were switched too lately to be switched back. */
bool plan_set_timers(struct plan *plan, const struct plant_report *report, double *state,
                     struct error *error);

struct mqtt_options {
    const char *topic;
    size_t expire_seconds;
};

void plan_write_csv(const struct plan *plan, FILE *stream);
bool plan_write_table(const struct plan *plan, FILE *stream, struct error *error);
bool plan_write_json(const struct plan *plan, FILE *stream, struct error *error);
bool plan_write_mqtt(const struct plan *plan, const struct mqtt_options *options, FILE *stream,
                     struct error *error);

#endif
