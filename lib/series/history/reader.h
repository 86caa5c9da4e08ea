/* The state of reading one history, and the steps that history.c takes in this order. */
#ifndef SUNKEEP_SERIES_HISTORY_READER_H
#define SUNKEEP_SERIES_HISTORY_READER_H

#include "series/history/history.h"
#include "series/history/time_columns.h"

enum { MAX_FILLED_GAP_SECONDS = 2 * SECONDS_PER_HOUR };

struct reading {
    double value; /* NaN if missing; in the file's unit, made power once its interval is known */
    int64_t time; /* seconds: of the day until it is dated, then since 1970 */
    uint32_t line;
    int16_t offset_minutes; /* as in struct stamp */
    uint16_t seconds;       /* the length of its interval, once that is known */
};

/* Readings that follow each other in the file and have the same date. */
struct day_run {
    struct written_date date;
    size_t first, count;
};

struct reader {
    struct table *table;
    const struct history_options *options;
    const char *file;
    struct error *error;

    struct sample sample;
    struct time_columns time;
    size_t value_column, unit_column;
    const struct unit *unit; /* NULL while unknown */
    bool unit_assumed;

    struct reading *readings;
    size_t count, capacity;
    struct day_run *runs;
    size_t run_count, run_capacity;
    bool has_offsets; /* every time states its offset from UTC */

    bool labels_end;     /* times mark the end of their interval */
    bool labels_settled; /* the form of the times leaves no doubt about that */
    bool is_disordered;  /* times run back by more than a clock change does */
    bool is_irregular;
    int step_seconds;
    int phase_seconds; /* how far the times lie past the full step */
    size_t filled_gaps;
    char remarks[640]; /* for the notice */
};

bool choose_value_column(struct reader *reader);
bool read_rows(struct reader *reader);
bool settle_unit(struct reader *reader);
bool date_readings(struct reader *reader);
bool order_readings(struct reader *reader);
bool undo_meter(struct reader *reader);
bool find_intervals(struct reader *reader);
bool check_repeats(struct reader *reader);
bool move_to_clock(struct reader *reader);
bool lay_on_grid(struct reader *reader, struct series *series);
void report(const struct reader *reader, const struct series *series);

/* Takes the unit from a title or footnote that gives it for the value column. */
void seek_unit_in_note(struct reader *reader, const char *const *fields, size_t count);
/* For a file without times, or with numbered periods. */
bool time_bare_values(struct reader *reader);
bool time_numbered_periods(struct reader *reader);

/* An end at the very moment of a clock change may be written on the new clock, while its interval
 * began on the old one. */
bool keep_ends_on_old_clock(struct reader *reader);

/* Whether clocks are known to jump by these seconds at such a time: on a Sunday night's full hour.
 */
bool may_be_clock_change(int64_t time, int64_t jump);

/* Adds a clause to the notice. */
void remark(struct reader *reader, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The name and unit of the value column. */
const char *value_caption(const struct reader *reader);
char *format_seconds(char text[TIME_TEXT_BYTES], int64_t seconds);

#define refuse(reader, line, ...) fail_at((reader)->error, (reader)->file, (line), __VA_ARGS__)

#endif
