/* What the user and the calling tool say about a history, and the flags that set it. */
#ifndef SUNKEEP_SERIES_HISTORY_HISTORY_OPTIONS_H
#define SUNKEEP_SERIES_HISTORY_HISTORY_OPTIONS_H

#include "common/options.h"
#include "series/history/units.h"

/* Guides the choice of a column and the plausibility checks. */
enum history_kind {
    HISTORY_ANY, /* a price if the file says so, else any power */
    HISTORY_PV,
    HISTORY_LOAD,
    HISTORY_NET_LOAD,
    HISTORY_PRICE,
    HISTORY_POWER, /* such as wind or a limit, and never a price */
};

enum date_order { ORDER_DMY, ORDER_MDY, ORDER_YMD };

enum { MAX_HISTORY_FLAGS = 20, MAX_SELECTIONS = 32 };

struct optional_time {
    bool given;
    int64_t time;
};

/* The values of a flag that may be repeated. */
struct selections {
    const char *items[MAX_SELECTIONS];
    size_t count;
};

/* Zeroed, it leaves everything to the file. */
struct history_options {
    enum history_kind kind;
    int step_minutes;     /* resample to this step; 0 keeps the file's */
    int log_step_minutes; /* without that: the step for a counter or a held log, if not 0 */
    const struct unit *unit;
    bool price_needs_title; /* HISTORY_ANY takes prices only from a file whose title says so */
    bool is_forecast;       /* prefer a forecast to an actual */
    int percentile;         /* 10 or 90 for that bound of a forecast */
    int64_t asked_at;       /* UTC seconds, or 0: a feed's last state holds until then */
    bool keep_gaps;         /* interpolate nothing */
    /* Move to UTC if the file tells its clock, or else if from_zone names it. */
    bool wants_utc;
    /* Keep a price's days of 23 and 25 hours on any clock, by the series' offset_minutes. */
    bool wants_true_days;

    /* The rest is set by the flags. */
    bool has_flags; /* if not, messages that name a flag also name series-tidy */
    struct selections columns, wheres;
    bool step_given, date_order_given, decimal_mark_given;
    int date_order;   /* an enum date_order */
    int decimal_mark; /* an enum decimal_mark */
    struct optional_time from, until, start_date;
    bool sum, interval_end, interval_start, cumulative, per_interval, hold;
    const char *from_zone, *to_zone;
};

/* Fills `flags` with the history flags, which store into `options`. */
struct flag_group history_flags(struct history_options *options,
                                struct flag flags[MAX_HISTORY_FLAGS]);
/* Refuses flags that contradict each other, which is bad usage. */
bool history_check_flags(const struct history_options *options, struct error *error);
/* A flag that was given and means nothing for a table without dates, such as "--from"; or NULL. */
const char *history_only_flag(const struct history_options *options);

#endif
