#include "series/history/times_clock.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_INFERRED_HOURS = 300 };

static int hour_of(int64_t time)
{
    return (int)((time - calendar_floor(time, SECONDS_PER_DAY)) / SECONDS_PER_HOUR);
}

/* The Sundays of Europe, North America, Australia and New Zealand. */
static bool is_change_day(int64_t time, bool forward)
{
    int64_t minute = calendar_floor(time, SECONDS_PER_MINUTE) / SECONDS_PER_MINUTE;
    if (calendar_weekday(minute) != SUNDAY)
        return false;
    struct date date = calendar_date(minute);
    bool is_first = date.day <= 7, is_second = !is_first && date.day <= 14;
    if (forward)
        return (date.month == 3 && (is_second || date.day >= 25)) ||
               (date.month == 9 && date.day >= 24) || (date.month == 10 && is_first);
    return (date.month == 10 && date.day >= 25) ||
           ((date.month == 11 || date.month == 4) && is_first);
}

bool clock_may_change(int64_t time, int64_t jump)
{
    return llabs(jump) == SECONDS_PER_HOUR && time % SECONDS_PER_HOUR == 0 && hour_of(time) >= 1 &&
           hour_of(time) <= 4 && is_change_day(time, jump > 0);
}

static int compare_readings(const void *first, const void *second)
{
    const struct reading *a = first, *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    if (a->file != b->file)
        return a->file < b->file ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

/* Mostly only a repeated hour is out of place, and insertion is fastest then. */
static void sort_readings(struct channel *channel)
{
    struct reading *readings = channel->readings;
    for (size_t i = 1, moves = 0; i < channel->count; i++) {
        if (readings[i - 1].time <= readings[i].time)
            continue;
        struct reading moved = readings[i];
        size_t at = i;
        for (; at > 0 && readings[at - 1].time > moved.time; at--)
            readings[at] = readings[at - 1];
        readings[at] = moved;
        moves += i - at;
        if (moves > channel->count + 10000) {
            qsort(readings, channel->count, sizeof *readings, compare_readings);
            return;
        }
    }
}

/* An end belongs to the moment just before it. */
static int64_t moment_of(const struct channel *channel, const struct reading *reading)
{
    return reading->time - (channel->form.marks == MARKS_END);
}

/* A second pass lasts until its hour is over, also where it has finer steps than the first. */
static bool continues_second_pass(const struct channel *channel, const struct reading *at)
{
    return at > channel->readings && at[-1].is_second_pass &&
           calendar_floor(moment_of(channel, at), SECONDS_PER_HOUR) ==
               calendar_floor(moment_of(channel, at - 1), SECONDS_PER_HOUR);
}

/* Of readings at one time, those with the first one's value are copies of it, as from downloads
 * that overlap. If all are, the last stands for a second pass. Lone readings go by the order of
 * the file. */
static void sort_and_mark_passes(struct channel *channel)
{
    struct reading *first = channel->readings, *end = first + channel->count;
    int64_t latest = INT64_MIN / 2;
    for (struct reading *at = first; at < end; at++) {
        at->is_second_pass = at->time <= latest && at->time > latest - SECONDS_PER_HOUR;
        at->is_second_pass |= continues_second_pass(channel, at);
        latest = at->is_second_pass ? latest : at->time;
    }
    sort_readings(channel);
    for (struct reading *at; first < end; first = at) {
        bool any_differs = false;
        for (at = first + 1; at < end && at->time == first->time; at++)
            any_differs |= at->is_second_pass = at->value != first->value;
        if (at > first + 1) {
            at[-1].is_second_pass |= !any_differs;
            first->is_second_pass = false;
        }
    }
}

/* The start of the hour that this reading shows to come twice, or INT64_MIN. */
static int64_t repeated_hour(const struct channel *channel, const struct reading *at)
{
    int64_t moment = moment_of(channel, at);
    bool is_twice = at->time == at[-1].time, differs = at->value != at[-1].value;
    bool is_usual = hour_of(moment) >= 1 && hour_of(moment) <= 3 && is_change_day(moment, false);
    /* Other countries change on other nights. There only two values of one series tell. */
    bool is_night = hour_of(moment) >= 22 || hour_of(moment) <= 4;
    if (!is_usual && !(is_night && is_twice && fabs(at->value - at[-1].value) > 0 &&
                       at->file == at[-1].file && at->label == at[-1].label))
        return INT64_MIN;
    /* With the same values, an hour must come twice by itself, not in a longer overlap. */
    const struct reading *end = channel->readings + channel->count, *next = at;
    int64_t hour = calendar_floor(moment, SECONDS_PER_HOUR);
    while (next < end && moment_of(channel, next) < hour + SECONDS_PER_HOUR)
        next++;
    if (next + 1 >= end || next[1].time != next->time)
        return hour;
    if (!differs)
        return INT64_MIN;
    return next[1].value == next->value ? hour : moment; /* labels that are a step off */
}

/* The start of the hour that the clock skipped just before this reading, or INT64_MIN. */
static int64_t skipped_hour(const struct channel *channel, const struct reading *last,
                            const struct reading *at)
{
    if (at->time - last->time > MAX_FILLED_GAP_SECONDS)
        return INT64_MIN;
    int64_t hour = calendar_floor(moment_of(channel, at), SECONDS_PER_HOUR) - SECONDS_PER_HOUR;
    return moment_of(channel, last) < hour && hour_of(hour) < 4 &&
                   clock_may_change(hour, SECONDS_PER_HOUR)
               ? hour
               : INT64_MIN;
}

/* For a clock that nothing names. It changes at most once in each direction in half a year. */
static bool infer_zone(const struct channel *channel, struct zone *zone)
{
    const int64_t half_year = (int64_t)180 * SECONDS_PER_DAY;
    const struct reading *last = channel->readings, *end = last + channel->count;
    int64_t latest[2] = {INT64_MIN / 2, INT64_MIN / 2};
    int offset = 0;
    bool added = zone_add_rule(zone, INT64_MIN, 0, channel->source->error);
    for (const struct reading *at = last + 1; added && at < end; at++) {
        bool back = at->is_second_pass;
        if (!back && (isnan(at->value) || at->time - last->time <= SECONDS_PER_HOUR)) {
            last = isnan(at->value) ? last : at;
            continue;
        }
        int64_t hour = at->time - latest[back] < half_year ||
                               at->time - latest[!back] < 7 * (int64_t)SECONDS_PER_DAY
                           ? INT64_MIN
                       : back ? repeated_hour(channel, at)
                              : skipped_hour(channel, last, at);
        last = at;
        if (hour == INT64_MIN || abs(offset) > MOST_INFERRED_HOURS * SECONDS_PER_HOUR)
            continue;
        int64_t instant = hour + (back ? SECONDS_PER_HOUR : 0) - offset;
        offset += back ? -SECONDS_PER_HOUR : SECONDS_PER_HOUR;
        added = zone_add_rule(zone, instant, offset, channel->source->error);
        latest[back] = hour;
    }
    return added;
}

/* The seconds by which the clock jumped to show this reading's time, or 0. Offsets tell, else the
 * zone, else a jump at night that breaks the rhythm of steps shorter than an hour. */
static int jump_to(const struct reading *at, const struct zone *zone, bool has_rhythm)
{
    if (at->offset_minutes != at[-1].offset_minutes)
        return (at->offset_minutes - at[-1].offset_minutes) * SECONDS_PER_MINUTE;
    if (zone->count) {
        int offset;
        zone_offset_of_local(zone, at->time, true, &offset);
        return offset - zone_offset_at(zone, at->time - offset - 1);
    }
    int64_t step = has_rhythm ? at[-1].time - at[-2].time : 0, jump = at->time - at[-1].time - step;
    return step > 0 && step < SECONDS_PER_HOUR && clock_may_change(at->time, jump) ? (int)jump : 0;
}

/* An end at the very moment of a clock change may be written on the new clock, while its interval
 * began on the old one. */
static void keep_ends_on_old_clock(struct channel *channel, const struct zone *zone)
{
    for (size_t i = channel->count; i-- > 1;) {
        struct reading *at = &channel->readings[i];
        int jump = at->time % SECONDS_PER_HOUR ? 0 : jump_to(at, zone, i >= 2);
        int64_t passed = at->time - jump - at[-1].time;
        if (jump && passed > 0 && passed <= SECONDS_PER_HOUR) {
            at->time -= jump;
            at->offset_minutes = at[-1].offset_minutes;
        }
    }
}

static bool load_zone(const struct channel *channel, const char *name, struct zone *zone)
{
    int64_t first = INT64_MAX, last = INT64_MIN;
    for (size_t i = 0; i < channel->count; i++) {
        const struct reading *at = &channel->readings[i];
        first = at->time < first ? at->time : first;
        last = at->time + at->seconds > last ? at->time + at->seconds : last;
    }
    return zone_load(zone, name, first, last, channel->source->error);
}

static size_t count_skipped_values(const struct channel *channel, const struct zone *zone)
{
    size_t count = 0;
    int offset;
    for (const struct reading *at = channel->readings; at < channel->readings + channel->count;
         at++)
        count += !isnan(at->value) && at->time % SECONDS_PER_DAY < 5 * (int64_t)SECONDS_PER_HOUR &&
                 !zone_offset_of_local(zone, moment_of(channel, at), false, &offset);
    return count;
}

static bool offsets_vary(const struct channel *channel)
{
    for (size_t i = 1; i < channel->count; i++)
        if (channel->readings[i].offset_minutes != channel->readings[0].offset_minutes)
            return true;
    return false;
}

/* Loads the file's clock if the times are to move and their offsets do not tell it. For --to-zone
 * the flag overrules the file; for wants_utc the file overrules it. */
static bool load_own_zone(struct channel *channel, struct zone *zone)
{
    struct source *source = channel->source;
    const struct history_options *options = source->options;
    struct error unused;
    bool is_overruled = options->from_zone && !options->wants_utc;
    if (!options->to_zone && !options->wants_utc)
        return true;
    if (!is_overruled && *channel->zone_name && !(channel->has_offsets && offsets_vary(channel)) &&
        zone_check_name(channel->zone_name, &unused)) {
        if (!load_zone(channel, channel->zone_name, zone))
            return false;
        if (channel->form.marks == MARKS_END || !count_skipped_values(channel, zone)) {
            remark(source, "on the clock of %s, as the file says", channel->zone_name);
            return true;
        }
        zone_free(zone);
    }
    if (options->from_zone && (is_overruled || !channel->has_offsets))
        return load_zone(channel, options->from_zone, zone);
    return channel->has_offsets || !options->to_zone ||
           refuse(source, 0,
                  "the times do not say which clock they are on; name it with --from-zone, such "
                  "as UTC or Europe/Paris");
}

/* Some files fill the hour that clocks skip, to keep their days whole. */
static void take_offsets_from(struct channel *channel, const struct zone *zone)
{
    const struct zone_rule *rule = zone->rules, *last = rule + zone->count - 1;
    size_t kept = 0, lost = 0;
    for (size_t i = 0; i < channel->count; i++) {
        struct reading reading = channel->readings[i];
        while (rule < last && rule[1].from_utc < reading.time - SECONDS_PER_DAY)
            rule++;
        int offset = rule->offset;
        bool is_near_change = rule < last && rule[1].from_utc <= reading.time + SECONDS_PER_DAY;
        bool exists = !is_near_change || zone_offset_of_local(zone, moment_of(channel, &reading),
                                                              reading.is_second_pass, &offset);
        reading.offset_minutes = (int16_t)(offset / SECONDS_PER_MINUTE);
        lost += !exists && !isnan(reading.value);
        if (exists || (!kept && i + 1 == channel->count))
            channel->readings[kept++] = reading;
    }
    channel->count = kept;
    if (lost)
        warn(channel->source,
             "%zu value%s at times that the clock skips left out; is the zone right?", lost,
             lost > 1 ? "s" : "");
}

/* Offsets that lie more than an hour apart are not one place's clock, and all become the first. */
static void subtract_offsets(struct channel *channel)
{
    struct reading *first = channel->readings, *end = first + channel->count;
    int16_t even = first->offset_minutes;
    bool are_mixed = false;
    for (struct reading *at = first; at < end; at++) {
        at->time += (int64_t)(even - at->offset_minutes) * SECONDS_PER_MINUTE;
        are_mixed |= channel->has_offsets && abs(at->offset_minutes - even) > MINUTES_PER_HOUR;
    }
    for (struct reading *at = first; are_mixed && at < end; at++)
        at->offset_minutes = even;
    if (are_mixed)
        remark(channel->source, "times on several clocks put on that of line %u", first->line);
    channel->even_offset = even * SECONDS_PER_MINUTE;
    sort_readings(channel);
}

bool clock_even_out(struct channel *channel)
{
    struct zone zone = {.count = 0};
    channel->states_offsets = channel->has_offsets;
    bool succeeded = load_own_zone(channel, &zone), is_named = zone.count;
    bool by_zone = is_named || !channel->has_offsets;
    for (size_t i = 0; by_zone && i < channel->count; i++)
        channel->readings[i].offset_minutes = 0;
    if (succeeded && channel->form.marks == MARKS_END && !channel->is_disordered)
        keep_ends_on_old_clock(channel, &zone);
    if (succeeded && by_zone) {
        sort_and_mark_passes(channel);
        succeeded = is_named || infer_zone(channel, &zone);
        channel->has_offsets = is_named;
    }
    if (succeeded && by_zone && (is_named || zone.count > 1))
        take_offsets_from(channel, &zone);
    if (succeeded && (channel->has_offsets || zone.count > 1))
        subtract_offsets(channel);
    zone_free(&zone);
    return succeeded;
}

bool clock_of_result(const struct channel *channel, struct zone *zone)
{
    struct source *source = channel->source;
    if (source->options->to_zone) {
        remark(source, "times moved to %s", source->options->to_zone);
        return load_zone(channel, source->options->to_zone, zone);
    }
    for (const struct reading *at = channel->readings; at < channel->readings + channel->count;
         at++)
        if ((!zone->count || at->offset_minutes != at[-1].offset_minutes) &&
            !zone_add_rule(zone, zone->count ? at->time - channel->even_offset : INT64_MIN,
                           at->offset_minutes * SECONDS_PER_MINUTE, source->error))
            return false;
    return true;
}

/* A held value or a counter's rise reaches across the skipped hour, which is then no gap. */
void clock_restore(struct channel *channel, const struct zone *zone)
{
    const struct zone_rule *rule = zone->rules, *last = rule + zone->count - 1;
    int last_shift = 0;
    for (struct reading *at = channel->readings; at < channel->readings + channel->count; at++) {
        while (rule < last && rule[1].from_utc <= at->time - channel->even_offset)
            rule++;
        int shift = rule->offset - channel->even_offset;
        int skipped = at > channel->readings ? shift - last_shift : 0;
        at->time += shift;
        if (skipped > 0 && channel->values != VALUES_PER_INTERVAL &&
            at[-1].time + at[-1].seconds + skipped == at->time) {
            if (channel->values == VALUES_COUNTER)
                at[-1].value *= at[-1].seconds / ((double)at[-1].seconds + skipped);
            at[-1].seconds += skipped;
        }
        last_shift = shift;
    }
}
