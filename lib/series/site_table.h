/* The site table: all that is known of a site, as columns over even steps; see sunkeep-site(5).
 *
 * A step has two times, both in minutes since 1970. Its instant is in UTC if the table's times
 * carry offsets, and on the table's one plain clock if not; instants are always evenly spaced.
 * Its local time is the one written, which tariffs and habits follow. */
#ifndef SUNKEEP_SERIES_SITE_TABLE_H
#define SUNKEEP_SERIES_SITE_TABLE_H

#include "common/names.h"
#include "common/written_time.h"
#include "series/history/zone.h"

#include <stdio.h>

enum { MAX_SITE_COLUMNS = 200, MAX_SITE_CELLS = 100000000 };

/* Zeroed but for step_minutes and has_offsets, it is an empty table. */
struct site_table {
    const char *file; /* for messages; not owned */
    int64_t start;    /* the first step's instant */
    int step_minutes; /* divides an hour */
    size_t step_count;
    bool has_offsets;
    int16_t *offset_minutes;           /* of each step, east of UTC; all 0 on a plain clock */
    struct names names;                /* of the columns, without `time` */
    double *columns[MAX_SITE_COLUMNS]; /* [column][step], NaN where unknown */
    struct zone zone;                  /* without rules unless site_table_set_zone was called */
};

/* A path of NULL or "-" is standard input. Steps that have no row are unknown, and have the
 * offset of the row before. Values are as written: PV may be slightly negative. */
bool site_table_read(struct site_table *table, const char *path, struct error *error);
/* Reads only the powers and the `wanted` columns. The others, such as remarks, stay unknown. */
bool site_table_read_some(struct site_table *table, const char *path, const struct names *wanted,
                          struct error *error);
void site_table_write(const struct site_table *table, FILE *stream);
void site_table_free(struct site_table *table);

/* The column of that name, such as "load_mw" or "spot", in any case; or NULL. */
double *site_table_column(const struct site_table *table, const char *name);
/* The same, but NULL comes with a message that names the columns which the table has. */
double *site_table_need(const struct site_table *table, const char *name, struct error *error);
/* The column of that name, added with nothing known if it is new; NULL on failure. */
double *site_table_add_column(struct site_table *table, const char *name, struct error *error);

/* Refuses a size past the limits. */
bool site_table_check_size(const struct site_table *table, size_t columns, size_t steps,
                           struct error *error);
/* Makes the table hold `step_count` steps from the instant `start`, which must lie a whole number
 * of steps from its present start. New steps are unknown and have the nearest old step's offset.
 * Pointers to columns become invalid. */
bool site_table_set_span(struct site_table *table, int64_t start, size_t step_count,
                         struct error *error);

/* Gives each step of a table with offsets the offset of that zone, and so too the steps in the two
 * years past its end. */
bool site_table_set_zone(struct site_table *table, const char *name, struct error *error);

/* These take steps outside the table too, which without a zone have the offset of its nearer end.
 */
static inline int64_t site_table_instant(const struct site_table *table, int64_t step)
{
    return table->start + step * table->step_minutes;
}
int64_t site_table_local_time(const struct site_table *table, int64_t step);
/* As the table writes it. Returns the end of the text. */
char *site_table_format_time(char text[TIME_TEXT_BYTES], const struct site_table *table,
                             int64_t step);

/* The step, perhaps outside the table, that holds a time which a user gave. Without an offset the
 * time is local: of an hour that comes twice the first is meant, and for one that is skipped the
 * step after. A time with an offset is refused by a table on a plain clock. */
bool site_table_find_step(const struct site_table *table, struct written_time time, int64_t *step,
                          struct error *error);

#endif
