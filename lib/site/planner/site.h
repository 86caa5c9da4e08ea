/* A system together with its site table, checked against each other. Only read once made. */
#ifndef SUNKEEP_SITE_PLANNER_SITE_H
#define SUNKEEP_SITE_PLANNER_SITE_H

#include "common/options.h"
#include "series/forecast/expectation.h"
#include "site/storage_step.h"

/* The columns of a row of conditions, and of a plan's lattice. Those that the system reads follow.
 */
enum site_column { SITE_NET_LOAD, SITE_PV, SITE_FIRST_READ };

enum { MAX_ROW_WIDTH = SITE_FIRST_READ + MAX_SITE_COLUMNS };

struct site {
    struct storage_model *model; /* bound to `columns` */
    struct site_table table;     /* PV and wind are scaled to the system, and never negative */
    struct names columns;
    const double *powers[POWER_KINDS]; /* as measured; PV and wind may be NULL */
    const double *read[MAX_ROW_WIDTH]; /* the table's, from SITE_FIRST_READ on */
    struct names warnings;             /* of what looks like a slip */
};

/* Fills a zeroed site, which must be freed whether or not this succeeds. `overrides` are those of
 * --set, and a `table_path` of NULL is standard input. */
bool site_read(struct site *site, const char *system_path, const struct text_list *overrides,
               const char *table_path, struct error *error);
/* The same site at a longer step, a multiple of its own. A step that lacks a part is unknown. */
bool site_coarsen(const struct site *fine, int step_minutes, struct site *coarse,
                  struct error *error);
void site_free(struct site *site);

static inline double site_step_hours(const struct site *site)
{
    return (double)site->table.step_minutes / MINUTES_PER_HOUR;
}

bool site_name_columns(const struct site *site, struct names *columns, struct error *error);

bool source_has_peak_charge(const struct storage_model *model, size_t source);

/* The step after the last measured load. */
int64_t site_present_step(const struct site *site);
/* What a replay may know when that step begins, by the system's day_ahead_at. */
struct knowledge site_knowledge(const struct site *site, int64_t step);
/* NaN for a power that the site lacks, or that was not measured in that step of the table. */
void site_measurements(const struct site *site, int64_t step, double mw[POWER_KINDS]);
/* Fills the row of a step of the table. Returns the name of a column that is unknown there, or
 * NULL. */
const char *site_row(const struct site *site, int64_t step, double *row);
/* The conditions of that step with that row, which they point to. */
struct conditions site_conditions(const struct site *site, int64_t step, const double *row);
/* Sets them, and refuses a price or limit that cannot be, saying when. */
bool site_set_step(const struct site *site, int64_t at, const double *row,
                   struct storage_step *step, struct error *error);
/* Gives a lattice's stage the time and length of that step. */
void site_date_stage(const struct site *site, int64_t step, struct lattice_stage *stage);

#endif
