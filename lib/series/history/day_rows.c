#include "series/history/day_rows.h"

#include "common/memory.h"
#include "series/history/words.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_SLOTS = 23 };

/* The time of day that a column's name starts with, such as "00:30" or "12:00 AM kWh". */
static bool parse_clock_name(const char *name, struct stamp *stamp)
{
    char text[64];
    snprintf(text, sizeof text, "%s", name + strcspn(name, "0123456789"));
    for (char *cut = text + strlen(text); cut; cut = strrchr(text, ' ')) {
        *cut = '\0';
        if (stamp_parse(text, stamp))
            return stamp->date.form == DATE_ABSENT;
    }
    return false;
}

/* The second of "00:30" or "0.5", or the number in "7", "H07" or "Hour 7"; else -1. */
static int slot_of(const char *name, enum clock_form form)
{
    struct stamp stamp;
    if (form == CLOCK_TEXT)
        return parse_clock_name(name, &stamp) ? stamp.second : -1;
    double hours;
    if (form == CLOCK_HOURS || form == CLOCK_DOTTED) {
        if (!number_parse(name, strchr(name, ',') ? DECIMAL_COMMA : DECIMAL_POINT, &hours) ||
            hours < 0 || hours > 24)
            return -1;
        hours = form == CLOCK_DOTTED ? floor(hours) + fmod(hours, 1) / 0.6 : hours;
        return (int)lround(hours * MINUTES_PER_HOUR) * SECONDS_PER_MINUTE;
    }
    const char *digits = strpbrk(name, "0123456789");
    long number = digits ? strtol(digits, NULL, 10) : -1;
    return number <= MINUTES_PER_DAY ? (int)number : -1;
}

static bool holds_quality(const struct sample *sample, size_t column)
{
    return !sample_column_holds(sample, column, CELL_NUMBER) ||
           words_mention(sample->columns[column].name, TOPIC_CODE);
}

/* Fills `slots` from the longest stretch of names that starts at `first` and keeps rising. */
static size_t take_slots(const struct sample *sample, size_t first, size_t stride,
                         enum clock_form form, int *slots)
{
    size_t count = 0;
    for (size_t column = first; column < sample->column_count; column += stride, count++) {
        int slot = slot_of(sample->columns[column].name, form);
        if (stride > 1 && count && !holds_quality(sample, column - 1))
            break;
        if (form != CLOCK_NUMBERED && slot == 0 && count >= FEWEST_SLOTS && slots[0] > 0)
            slot = SECONDS_PER_DAY;
        if (slot < 0 || (count && slot <= slots[count - 1]) ||
            (form == CLOCK_NUMBERED && (count ? slot != slots[count - 1] + 1 : slot > 1)))
            break;
        slots[count] = slot;
    }
    return count;
}

/* Without a header, a date followed by just a day's worth of numbers. */
static size_t take_unnamed_slots(const struct sample *sample, size_t first, int *slots)
{
    size_t count = 0;
    for (; first + count < sample->column_count &&
           sample_column_holds(sample, first + count, CELL_NUMBER);
         count++)
        slots[count] = (int)count;
    return count == 24 || count == 48 || count == 96 || count == 288 ? count : 0;
}

/* Names such as 0.5 or 0.30 are times only if they part the hour evenly. */
static bool are_parts_of_hours(const int *slots, size_t count)
{
    for (size_t i = 2; i < count; i++)
        if (slots[i] - slots[i - 1] != slots[1] - slots[0])
            return false;
    return slots[1] - slots[0] < SECONDS_PER_HOUR;
}

static bool find_named_slots(struct time_columns *columns, const struct sample *sample,
                             enum clock_form form)
{
    for (size_t first = 0; first < sample->column_count; first++) {
        size_t fewest = form == CLOCK_TEXT ? 8 : FEWEST_SLOTS, stride = 1;
        size_t count = take_slots(sample, first, stride, form, columns->slots);
        if (count < fewest && !holds_quality(sample, first))
            count = take_slots(sample, first, ++stride, form, columns->slots);
        if (count < fewest)
            continue;
        if ((form == CLOCK_HOURS || form == CLOCK_DOTTED) &&
            !are_parts_of_hours(columns->slots, count))
            return false;
        struct stamp stamp;
        columns->first_slot = first;
        columns->slot_count = count;
        columns->slot_stride = stride;
        columns->clock_form = form;
        columns->has_intervals = form == CLOCK_TEXT &&
                                 parse_clock_name(sample->columns[first].name, &stamp) &&
                                 stamp.is_interval;
        return true;
    }
    return false;
}

/* Columns "Meter 1" to "Meter 24" beside a time of day are not hours. */
static bool has_clock_column(const struct sample *sample)
{
    for (size_t column = 0; column < sample->column_count; column++) {
        struct stamp stamp;
        const struct cell *cell = sample_cell(sample, sample->typical, column);
        if (cell->kind == CELL_STAMP && stamp_parse(cell->text, &stamp) && !stamp.date.form &&
            strcmp(cell->text, sample_cell(sample, sample->first_data, column)->text) != 0)
            return true;
    }
    return false;
}

bool day_rows_find(struct time_columns *columns, const struct sample *sample, struct error *error)
{
    columns->slots = allocate(sample->column_count, sizeof *columns->slots, error);
    if (!columns->slots)
        return false;
    if (find_named_slots(columns, sample, CLOCK_TEXT) || has_clock_column(sample) ||
        !time_columns_have_dates(columns) || find_named_slots(columns, sample, CLOCK_HOURS) ||
        find_named_slots(columns, sample, CLOCK_DOTTED) ||
        find_named_slots(columns, sample, CLOCK_NUMBERED))
        return true;
    if (sample->header == NOT_FOUND && columns->date != NOT_FOUND) {
        columns->first_slot = columns->date + 1;
        columns->slot_stride = 1;
        columns->slot_count = take_unnamed_slots(sample, columns->first_slot, columns->slots);
        columns->clock_form = columns->slot_count ? CLOCK_NUMBERED : CLOCK_ABSENT;
    }
    return true;
}
