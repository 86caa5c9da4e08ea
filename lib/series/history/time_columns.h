/* Which cells of a row give its time. */
#ifndef SUNKEEP_SERIES_HISTORY_TIME_COLUMNS_H
#define SUNKEEP_SERIES_HISTORY_TIME_COLUMNS_H

#include "series/history/sample.h"

enum clock_form {
    CLOCK_ABSENT,   /* rows merely follow each other */
    CLOCK_IN_DATE,  /* in the date's cell */
    CLOCK_TEXT,     /* 13:30 */
    CLOCK_NUMBERED, /* hour or period 14, counted from 0 or 1 */
    CLOCK_HOURS,    /* 13.5, or 13 beside a column of minutes */
    CLOCK_DOTTED,   /* 13.30 */
    CLOCK_PACKED,   /* 1330 */
    CLOCK_FRACTION, /* 0.5625 of a day */
};

struct column_range {
    size_t first, end;
};

/* Columns are NOT_FOUND where the file has none. */
struct time_columns {
    size_t date, year, month, day, clock, minute;
    size_t half_of_day; /* AM or PM */
    size_t end;         /* of the interval, beside its start */
    size_t duration;
    int duration_unit;         /* the seconds that a bare 1 in that column stands for */
    struct column_range table; /* the columns among which all these were sought */
    bool date_is_number, day_is_of_year;
    enum clock_form clock_form;
    bool has_intervals;          /* start and end in one cell */
    bool named_start, named_end; /* what the header says that the times mark */
    struct stamp named_clock;    /* the offset or zone that it gives them */
    bool has_rival;              /* another column could have given the date */
    int part_minutes;            /* if `minute` counts an hour's parts from 1, their length */
    int first_hour;              /* and whether the hours count from 0 or 1 */
    int period_minutes;          /* for CLOCK_NUMBERED, if the header tells; else 0 */

    /* A day per row: the column of its first value, and each value's second or number. */
    size_t first_slot, slot_count;
    size_t slot_stride; /* 2 if each value has its quality beside it, else 1 */
    int *slots;

    struct date_memo memo, end_memo;
};

bool time_columns_include(const struct time_columns *columns, size_t column);
bool time_columns_have_dates(const struct time_columns *columns);
/* The first of them, or NOT_FOUND. */
size_t time_columns_key(const struct time_columns *columns);

/* Of 900, 0:15:00, 15 min or PT15M; a bare 1 is `bare_unit` seconds. 0 if it cannot be read. */
int duration_seconds(const char *text, int bare_unit);
/* For CLOCK_NUMBERED, the stamp's `second` is the number. On failure, *bad is the cell at fault. */
bool time_columns_read(struct time_columns *columns, const struct table_row *row,
                       struct stamp *stamp, size_t *bad);

#endif
