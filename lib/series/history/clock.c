/* Puts the readings on the clock that the result is to have. */
#include "series/history/reader.h"

#include "series/history/zone.h"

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
    return step > 0 && step < SECONDS_PER_HOUR && may_be_clock_change(at->time, jump) ? (int)jump
                                                                                      : 0;
}

bool may_be_clock_change(int64_t time, int64_t jump)
{
    if ((jump != SECONDS_PER_HOUR && jump != -SECONDS_PER_HOUR) || time % SECONDS_PER_HOUR != 0)
        return false;
    int64_t minute = time / SECONDS_PER_MINUTE;
    int hour = calendar_minute_of_day(minute) / MINUTES_PER_HOUR;
    return hour >= 1 && hour <= 4 && calendar_weekday(minute) == SUNDAY &&
           (jump < 0 || calendar_date(minute).month == 3);
}

bool keep_ends_on_old_clock(struct reader *reader)
{
    struct reading *readings = reader->readings;
    struct zone zone = {.count = 0};
    const char *name = reader->options->from_zone;
    bool loaded = !name || zone_load(&zone, name, readings[0].time,
                                     readings[reader->count - 1].time, reader->error);
    for (size_t i = reader->count; loaded && i-- > 1;) {
        struct reading *at = &readings[i];
        int jump = at->time % SECONDS_PER_HOUR ? 0 : jump_to(at, &zone, i >= 2);
        int64_t passed = at->time - jump - at[-1].time;
        if (jump && passed > 0 && passed <= SECONDS_PER_HOUR) {
            at->time -= jump;
            at->offset_minutes = at[-1].offset_minutes;
        }
    }
    zone_free(&zone);
    return loaded;
}

static void convert(struct reader *reader, const struct zone *from, const struct zone *to)
{
    int64_t last_local = INT64_MIN;
    for (struct reading *at = reader->readings; at < reader->readings + reader->count; at++) {
        int offset = at->offset_minutes * SECONDS_PER_MINUTE;
        /* Some files fill the hour that clocks skip, to keep their days whole. */
        if (from->count && !zone_offset_of_local(from, at->time, at->time == last_local, &offset))
            at->seconds = 0;
        last_local = at->time;
        at->time -= offset;
        at->time += zone_offset_at(to, at->time);
    }
}

static bool move_to_zone(struct reader *reader)
{
    const struct history_options *options = reader->options;
    if (!options->from_zone && !reader->has_offsets)
        return refuse(reader, 0,
                      "the times do not say which clock they are on; name it with --from-zone, "
                      "such as UTC or Europe/Paris");
    int64_t first = reader->readings[0].time, last = reader->readings[reader->count - 1].time;
    struct zone from = {.count = 0}, to = {.count = 0};
    const char *to_zone = options->wants_utc ? "UTC" : options->to_zone;
    bool keeps_offsets = !options->from_zone || (options->wants_utc && reader->has_offsets);
    bool loaded =
        zone_load(&to, to_zone, first, last, reader->error) &&
        (keeps_offsets || zone_load(&from, options->from_zone, first, last, reader->error));
    if (loaded)
        convert(reader, &from, &to);
    zone_free(&from);
    zone_free(&to);
    remark(reader, "times moved to %s", to_zone);
    return loaded;
}

bool move_to_clock(struct reader *reader)
{
    int64_t written = reader->readings[0].time;
    const struct history_options *options = reader->options;
    bool moves =
        options->wants_utc ? reader->has_offsets || options->from_zone : !!options->to_zone;
    if (moves && !move_to_zone(reader))
        return false;
    /* Hours at minute 30 of UTC are full hours in India. */
    int phase = reader->phase_seconds;
    if (!phase || reader->readings[0].time % reader->step_seconds == 0)
        return true;
    for (size_t i = 0; i < reader->count; i++)
        reader->readings[i].time -= phase;
    char time[TIME_TEXT_BYTES], start[TIME_TEXT_BYTES];
    calendar_format_clock(time, calendar_minute_of_day(written / SECONDS_PER_MINUTE));
    calendar_format_clock(start, calendar_minute_of_day((written - phase) / SECONDS_PER_MINUTE));
    if (phase >= SECONDS_PER_MINUTE)
        remark(reader, "%s stands for the step from %s", time, start);
    return true;
}
