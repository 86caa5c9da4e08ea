/* What the stages of reading a history hand to each other. A channel is the readings of one
 * column of one meter. There is one, or one for each term of --sum. */
#ifndef SUNKEEP_SERIES_HISTORY_CHANNEL_H
#define SUNKEEP_SERIES_HISTORY_CHANNEL_H

#include "common/names.h"
#include "common/text/input.h"
#include "series/history/history_options.h"
#include "series/history/stamp.h"
#include "series/history/zone.h"

enum { MAX_FILLED_GAP_SECONDS = 2 * SECONDS_PER_HOUR, CAPTION_BYTES = 512, MAX_CHANNELS = 64 };

/* The files that are being read, and what is to be said about them. */
struct source {
    const struct history_options *options;
    struct error *error;
    const char *const *paths;
    size_t file_count;
    uint16_t file;       /* the one that is open */
    const char *name;    /* of that one, and later of them all */
    struct names labels; /* see labels.h */
    size_t sensor_cell;  /* the place in a label that names a sensor, or NOT_FOUND */
    char remarks[800];
};

struct reading {
    double value;    /* NaN if missing */
    int64_t time;    /* seconds: of the day until it is dated, then since 1970 */
    int32_t seconds; /* the length of its interval; 0 while unknown */
    uint32_t line;
    uint16_t file, label;
    int16_t offset_minutes;
    bool starts_block;   /* a file or a heading begins just before it */
    bool is_second_pass; /* through the hour that clocks repeat */
};

/* Readings that follow each other in the file and have the same date. */
struct day_run {
    struct written_date date;
    size_t first, count;
};

enum time_marks {
    MARKS_UNSTATED,
    MARKS_START,
    MARKS_END,
    MARKS_INTERVAL, /* the form of the times leaves no doubt, so no flag moves them */
};

/* How the file writes its times. */
struct time_form {
    bool has_dates, has_clock;
    bool is_numbered;   /* a reading's time is the number of its hour or period */
    int period_minutes; /* their length, if the header tells; else 0 */
    bool is_day_per_row, is_lone_column;
    bool names_changes; /* as "last_changed" does */
    bool has_durations; /* a column gives the length of each interval */
    bool is_feed;       /* intervals and gaps are exact */
    enum time_marks marks;
};

enum value_form {
    VALUES_PER_INTERVAL,
    VALUES_HELD,    /* each holds until the next */
    VALUES_COUNTER, /* readings of a meter that counts up */
};

struct channel {
    struct source *source;
    const char *column, *where; /* what the flags ask of it, or NULL */

    /* From the layout. */
    char caption[CAPTION_BYTES]; /* all that the file calls the values */
    char origin[160];            /* where they stand, for the notice */
    size_t place;                /* their column in the last block */
    const struct unit *unit;     /* NULL while unknown */
    bool is_price, unit_assumed;
    enum value_form values;
    struct time_form form;
    bool has_offsets;    /* every time's offset from UTC is known */
    bool states_offsets; /* and from the file itself */
    char zone_name[64];  /* the clock that the file names, or empty */
    struct reading *readings;
    size_t count, capacity;
    struct day_run *runs;
    size_t run_count, run_capacity;
    bool in_new_block;

    /* From the times. A reading's time now runs evenly: it is on the clock of the first reading,
     * as if that clock never changed. */
    int even_offset;      /* that clock's seconds ahead of UTC, if has_offsets */
    bool is_read_at_ends; /* a counter whose times are the starts of intervals */
    bool may_mark_ends;   /* by a sign too weak to act on */
    bool is_irregular;
    bool is_disordered; /* times run back by more than a clock change does */
    int step_seconds;
    int phase_seconds; /* how far the times lie past the full step */
};

/* `unit` is that of this value, or NULL if it has none of its own. */
bool channel_add(struct channel *channel, const struct stamp *stamp, struct reading reading,
                 const struct unit *unit);
/* Takes the form of a file's times, which must be that of any file before it. */
bool channel_set_form(struct channel *channel, struct time_form form);
size_t channel_count_missing(const struct channel *channel);
void channel_drop_missing(struct channel *channel);
void channel_free(struct channel *channel);

/* Adds a clause to the notice, once. */
void remark(struct source *source, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Puts "series-tidy" before a flag that it names, if the running tool lacks the flags. */
void warn(const struct source *source, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
char *format_seconds(char text[TIME_TEXT_BYTES], int64_t seconds);
int common_divisor(int first, int second);

#define refuse(source, line, ...) fail_at((source)->error, (source)->name, (line), __VA_ARGS__)
#define refuse_reading(source, reading, ...)                                                       \
    fail_at((source)->error, input_name((source)->paths[(reading)->file]), (reading)->line,        \
            __VA_ARGS__)

#endif
