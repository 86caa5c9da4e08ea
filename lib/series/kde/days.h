/* The whole days of a history or a scenario table, to which a model is fitted. */
#ifndef SUNKEEP_SERIES_KDE_DAYS_H
#define SUNKEEP_SERIES_KDE_DAYS_H

#include "common/season.h"
#include "series/scenarios.h"

struct days {
    struct scenarios table; /* a row per day, oldest first; negative values are read as 0 */
    /* Each day's yesterday. A day whose own is not here takes one that lacks a tomorrow, so the
     * yesterdays are the same set as the days and long samples do not drift. */
    size_t *yesterday;
    bool *starts_run;        /* its own yesterday is not here */
    size_t incomplete_count; /* days of the season that were left out */
};

/* Cuts the data into days that begin at `first_minute`, a multiple of the step. A scenario table
 * has no dates, so the season does not apply to it. Refuses too few days. */
bool days_cut(struct days *days, const struct power_data *data, struct season season,
              int first_minute, struct error *error);
void days_free(struct days *days);

/* Chooses the borrowed yesterdays anew, so that each ends near the level at which its tomorrow
 * starts. Without it Monday morning would follow Friday night with a jump. */
bool days_join_by_level(struct days *days, struct error *error);

/* Says which days were used. */
void days_report(const struct days *days, const struct power_data *data, struct season season);

#endif
