#include "series/history/layout.h"

#include "series/feeds/feed.h"
#include "series/history/nem12.h"
#include "series/history/rows.h"
#include "series/history/time_header.h"
#include "series/history/value_unit.h"

#include <string.h>

bool layout_read_table(struct table *table, struct channel *channels, size_t count)
{
    const struct history_options *options = channels->source->options;
    table_set_decimal_advice(table, "give --decimal point or --decimal comma");
    if (options->decimal_mark_given)
        table_set_decimal_mark(table, (enum decimal_mark)options->decimal_mark);
    if (nem12_detect(table))
        return nem12_read(table, channels, count);
    size_t line = time_header_detect(table);
    return line ? time_header_read(table, line, channels, count)
                : rows_read(table, channels, count);
}

static bool take_feed(const struct feed *feed, struct channel *channel)
{
    const struct history_options *options = channel->source->options;
    const struct unit *unit = options->unit;
    channel->is_price = unit ? unit->is_price : feed->is_price || options->kind == HISTORY_PRICE;
    if (!unit && *feed->unit && !value_unit_of_cell(channel, feed->unit, 0, &unit))
        return false;
    if (feed->form != FEED_INTERVALS && channel->values == VALUES_PER_INTERVAL)
        channel->values = feed->form == FEED_METER ? VALUES_COUNTER : VALUES_HELD;
    snprintf(channel->caption, sizeof channel->caption, "%s", feed->column);
    snprintf(channel->origin, sizeof channel->origin, "%.30s '%.120s'", feed->service,
             feed->column);
    struct time_form form = {true, true, .is_feed = true, .marks = MARKS_INTERVAL};
    bool added = channel_set_form(channel, form);
    for (size_t i = 0; added && i < feed->count; i++) {
        const struct feed_reading *at = &feed->readings[i];
        int64_t local =
            at->time + (feed->has_offsets ? at->offset_minutes * SECONDS_PER_MINUTE : 0);
        int64_t midnight = calendar_floor(local, SECONDS_PER_DAY);
        struct stamp stamp = {{DATE_PLAIN, calendar_date(midnight / SECONDS_PER_MINUTE)},
                              (int)(local - midnight),
                              .length = at->seconds,
                              .has_offset = feed->has_offsets,
                              .offset_minutes = at->offset_minutes,
                              .zone_name = *feed->zone ? feed->zone : NULL};
        added = channel_add(channel, &stamp, (struct reading){.value = at->value}, unit);
    }
    return added;
}

bool layout_read_feed(const char *json, struct channel *channel)
{
    const struct source *source = channel->source;
    const struct history_options *options = source->options;
    bool wants_price = options->unit ? options->unit->is_price : options->kind == HISTORY_PRICE;
    struct feed_request request = {
        .quantity = wants_price                                     ? FEED_PRICE
                    : options->unit || options->kind != HISTORY_ANY ? FEED_POWER
                                                                    : FEED_POWER_OR_PRICE,
        .column = channel->column ? channel->column : channel->where,
        .percentile = options->percentile,
        .asked_at = options->asked_at,
    };
    struct feed feed = {.count = 0};
    bool succeeded =
        feed_read(json, source->name, &request, &feed, source->error) && take_feed(&feed, channel);
    feed_free(&feed);
    return succeeded;
}
