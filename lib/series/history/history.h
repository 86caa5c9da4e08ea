/* Reads a history from the files that people really have; see sunkeep-history(5). */
#ifndef SUNKEEP_SERIES_HISTORY_HISTORY_H
#define SUNKEEP_SERIES_HISTORY_HISTORY_H

#include "common/options.h"
#include "common/text/table.h"
#include "series/history/series.h"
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

struct optional_time {
    bool given;
    int64_t time;
};

/* Zeroed, it leaves everything to the file. */
struct history_options {
    enum history_kind kind;
    int step_minutes; /* resample to this step; 0 keeps the file's */
    const char *column;
    const struct unit *unit;
    bool is_forecast; /* prefer a forecast to an actual */
    int percentile;   /* 10 or 90 for that bound of a forecast */
    int64_t asked_at; /* UTC seconds, or 0: a feed's last state holds until then */
    bool keep_gaps;   /* interpolate nothing */
    /* Move to UTC if the file tells its offsets, or else if from_zone names its clock. */
    bool wants_utc;

    /* The rest is set by the flags. */
    bool has_flags; /* if not, messages that name a flag also name series-tidy */
    bool step_given, date_order_given, decimal_mark_given;
    int date_order;   /* an enum date_order */
    int decimal_mark; /* an enum decimal_mark */
    struct optional_time from, until, start_date;
    bool interval_end, interval_start, cumulative;
    const char *where, *from_zone, *to_zone;
};

enum { MAX_HISTORY_FLAGS = 16 };

/* Fills `flags` with the history flags, which store into `options`. */
struct flag_group history_flags(struct history_options *options,
                                struct flag flags[MAX_HISTORY_FLAGS]);
/* Refuses flags that contradict each other, which is bad usage. */
bool history_check_flags(const struct history_options *options, struct error *error);
/* A flag that was given and means nothing for a table without dates, such as "--from"; or NULL. */
const char *history_only_flag(const struct history_options *options);

/* Reads the files, tables or feeds, as one series, and says in a notice what it understood. */
bool history_load(const char *const *paths, size_t count, const struct history_options *options,
                  struct series *series, struct error *error);
/* The same for the rest of a table that is open. */
bool history_read(struct table *table, const struct history_options *options, struct series *series,
                  struct error *error);

#endif
