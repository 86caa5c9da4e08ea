/* What the words of a header say about its column, in the languages that exports mostly have.
 * They only break ties and find times: a header in any other language works too. */
#ifndef SUNKEEP_SERIES_HISTORY_WORDS_H
#define SUNKEEP_SERIES_HISTORY_WORDS_H

#include <stdbool.h>

enum topic {
    TOPIC_TIME,
    TOPIC_YEAR,
    TOPIC_MONTH,
    TOPIC_DAY,
    TOPIC_DAY_OF_YEAR,
    TOPIC_HOUR,
    TOPIC_MINUTE,
    TOPIC_PERIOD,
    TOPIC_DURATION,
    TOPIC_START,
    TOPIC_END,
    TOPIC_END_LABELS, /* a note that times mark the end of their interval */
    TOPIC_REVISION,   /* when a row was written, rather than when it was measured */
    TOPIC_CHANGE,
    TOPIC_SENSOR,
    TOPIC_UNIT,
    TOPIC_VALUE,
    TOPIC_NOTE,
    TOPIC_QUALITY,
    TOPIC_ABSENT, /* what a column of qualities says of a value that was not measured */
    TOPIC_MULTIPLIER,
    TOPIC_ZONE,
    TOPIC_TOTAL,
    TOPIC_COUNTER,
    TOPIC_FORECAST,
    TOPIC_PV,
    TOPIC_GENERATION,
    TOPIC_LOAD,
    TOPIC_NET,
    TOPIC_OTHER_POWER, /* other sources, storage and exchange */
    TOPIC_IMPORT,
    TOPIC_EXPORT,
    TOPIC_CODE,         /* numbers that measure nothing, or only an extreme */
    TOPIC_FOREIGN,      /* gas, water, voltage, weather */
    TOPIC_NOT_ELECTRIC, /* a cell that says so of a whole row or file */
    TOPIC_MONEY,
    TOPIC_PRICE,
    TOPIC_CURRENCY,
    TOPIC_CENTS,
};

bool words_mention(const char *text, enum topic topic);
/* As "PV", "load" and "generation" do. */
bool words_mention_power(const char *text);
/* With the grid, in either direction. */
bool words_mention_exchange(const char *text);
/* Load or import, and no export. */
bool words_mention_intake(const char *text);
/* Codes, money, prices and other quantities. */
bool words_mention_no_power(const char *text);
/* Both ignore case, spacing and punctuation. */
bool words_equal(const char *text, const char *other);
bool words_include(const char *text, const char *phrase);

/* Whether a cell says that its value is unknown: empty, "-", "NA" and the like. */
bool words_mean_missing(const char *text);

#endif
