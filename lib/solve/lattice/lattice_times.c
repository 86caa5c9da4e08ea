/* The columns `time` and `hours` of a lattice's file. */
#include "solve/lattice/lattice_reader.h"

#include "common/notice.h"
#include "common/written_time.h"

#include <math.h>

static bool read_start(struct lattice_reader *reader, struct lattice_stage *timing)
{
    const char *text = table_field(&reader->row, reader->header.time);
    struct written_time time;
    if (written_time_parse(text, &time)) {
        lattice_set_start(timing, time.local);
        timing->has_offset = time.has_offset;
        timing->offset_minutes = time.offset_minutes;
        return true;
    }
    if (!calendar_parse_clock(text, &timing->minute))
        return refuse(reader,
                      "time '%.40s' is not a time of day; write HH:MM, or with its date "
                      "YYYY-MM-DD HH:MM",
                      text);
    timing->minute %= MINUTES_PER_DAY;
    return true;
}

static bool same_clock(const struct lattice_stage *a, const struct lattice_stage *b)
{
    return a->dated == b->dated && a->has_offset == b->has_offset;
}

static bool same_timing(const struct lattice_stage *a, const struct lattice_stage *b)
{
    return same_clock(a, b) && a->minute == b->minute && a->start == b->start &&
           a->offset_minutes == b->offset_minutes && a->hours == b->hours;
}

bool lattice_read_timing(struct lattice_reader *reader)
{
    struct lattice_stage timing = {.minute = NO_TIME, .hours = 1};
    if (!lattice_cell_is_blank(reader, reader->header.time) && !read_start(reader, &timing))
        return false;
    if (reader->header.hours != NOT_FOUND &&
        !lattice_cell_number(reader, reader->header.hours, "hours", &timing.hours))
        return false;
    if (timing.hours <= 0)
        return refuse(reader, "hours is %.10g; give the stage a length above 0", timing.hours);
    struct stage_rows *rows = reader->current;
    if (rows->count > 0 && !same_timing(&timing, &rows->timing))
        return refuse(reader, "time or hours differ from those of node 1; give all nodes of a "
                              "stage the same");
    if (reader->stage_number > 1 && !same_clock(&timing, &reader->previous->timing))
        return refuse(reader, "only some stages have %s; give one to all or to none",
                      timing.dated == reader->previous->timing.dated ? "a UTC offset" : "a date");
    rows->timing = timing;
    return true;
}

/* The minutes from the end of one stage to the start of the next. */
static double minutes_between(const struct lattice_stage *before, const struct lattice_stage *now)
{
    double length = before->hours * MINUTES_PER_HOUR;
    if (!now->dated)
        return remainder(now->minute - before->minute - length, MINUTES_PER_DAY);
    return (double)(now->start - before->start) - (now->offset_minutes - before->offset_minutes) -
           length;
}

/* Quarter-hourly times without `hours` would silently count each step's energy four times. */
void lattice_check_clock(struct lattice_reader *reader)
{
    const struct lattice_stage *before = &reader->previous->timing, *now = &reader->current->timing;
    if (reader->doubted_time || reader->stage_number < 2 || before->minute == NO_TIME ||
        now->minute == NO_TIME)
        return;
    reader->doubted_time = fabs(minutes_between(before, now)) >= 1;
    if (reader->doubted_time)
        notice("%s:%zu: warning: this time is not %.6g h after the stage before; the column "
               "'hours' sets the length of a stage",
               table_name(reader->table), reader->current->departures[0].line, before->hours);
}
