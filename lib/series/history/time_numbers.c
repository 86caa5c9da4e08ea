#include "series/history/time_numbers.h"

#include <math.h>
#include <string.h>

bool has_other_numbers(const struct sample *sample, size_t column)
{
    for (size_t other = 0; other < sample->column_count; other++)
        if (other != column && sample->columns[other].kinds[CELL_NUMBER])
            return true;
    return false;
}

static size_t find_named(const struct time_columns *columns, const struct sample *sample,
                         enum topic topic)
{
    for (size_t column = columns->table.first; column < columns->table.end; column++)
        if (words_mention(sample->columns[column].name, topic) &&
            !unit_within(sample->columns[column].caption) &&
            (sample_column_holds(sample, column, CELL_NUMBER) ||
             (topic == TOPIC_MONTH &&
              month_named(sample_cell(sample, sample->typical, column)->text))))
            return column;
    return NOT_FOUND;
}

struct number_survey {
    double low, high, high_fraction;
    size_t count, changes, unit_steps;
    bool only_quarters, fit_packed;
};

static struct number_survey survey_numbers(const struct sample *sample, size_t column)
{
    struct number_survey survey = {INFINITY, -INFINITY, .only_quarters = true, .fit_packed = true};
    double last = 0;
    for (size_t row = sample->first_data; row < sample->row_count; row++) {
        const struct cell *cell = sample_cell(sample, row, column);
        if (cell->kind != CELL_NUMBER || !sample->rows[row].is_data)
            continue;
        double fraction = cell->number - floor(cell->number);
        survey.low = fmin(survey.low, cell->number);
        survey.high = fmax(survey.high, cell->number);
        survey.high_fraction = fmax(survey.high_fraction, fraction);
        survey.only_quarters &= 4 * fraction == floor(4 * fraction);
        survey.fit_packed &= fmod(cell->number, 100) < 60 && cell->number <= 2400;
        survey.changes += survey.count && cell->number != last;
        survey.unit_steps += survey.count++ && fabs(cell->number - last) == 1;
        last = cell->number;
    }
    return survey;
}

static bool holds_whole_numbers(const struct sample *sample, size_t column, double low, double high)
{
    struct number_survey survey = survey_numbers(sample, column);
    return survey.count && survey.high_fraction == 0 && survey.low >= low && survey.high <= high &&
           2 * survey.changes < survey.count;
}

void find_date_parts(struct time_columns *columns, const struct sample *sample)
{
    columns->year = find_named(columns, sample, TOPIC_YEAR);
    columns->month = find_named(columns, sample, TOPIC_MONTH);
    columns->day = find_named(columns, sample, TOPIC_DAY);
    if (columns->month != NOT_FOUND && columns->day != NOT_FOUND)
        return;
    columns->month = NOT_FOUND;
    columns->day = find_named(columns, sample, TOPIC_DAY_OF_YEAR);
    columns->day_is_of_year = columns->day != NOT_FOUND;
    if (columns->day_is_of_year)
        return;
    columns->year = NOT_FOUND;
    for (size_t at = 0; at < 3 && at + 4 < sample->column_count; at++)
        if (holds_whole_numbers(sample, at, FIRST_YEAR, LAST_YEAR) &&
            holds_whole_numbers(sample, at + 1, 1, 12) &&
            holds_whole_numbers(sample, at + 2, 1, 31)) {
            columns->year = at;
            columns->month = at + 1;
            columns->day = at + 2;
            return;
        }
}

static enum clock_form form_of_numbers(struct number_survey survey, bool is_named)
{
    if (!survey.changes || survey.low < 0)
        return CLOCK_ABSENT;
    if (survey.high_fraction == 0 && 4 * survey.unit_steps >= 3 * survey.changes)
        return is_named || (survey.low <= 1 && survey.high <= 300) ? CLOCK_NUMBERED : CLOCK_ABSENT;
    if (!is_named)
        return CLOCK_ABSENT;
    if (survey.high_fraction == 0)
        return survey.high <= 25 || (survey.high <= 100 && !survey.fit_packed) ? CLOCK_NUMBERED
               : survey.fit_packed                                             ? CLOCK_PACKED
                                                                               : CLOCK_ABSENT;
    if (survey.high <= 1)
        return CLOCK_FRACTION;
    if (survey.high > 24)
        return CLOCK_ABSENT;
    return survey.high_fraction < 0.6 && !survey.only_quarters ? CLOCK_DOTTED : CLOCK_HOURS;
}

static bool try_clock_numbers(struct time_columns *columns, const struct sample *sample,
                              size_t column, bool is_named)
{
    if (column == NOT_FOUND || time_columns_include(columns, column) ||
        !sample_column_holds(sample, column, CELL_NUMBER) ||
        unit_within(sample->columns[column].caption) || !has_other_numbers(sample, column))
        return false;
    columns->clock_form = form_of_numbers(survey_numbers(sample, column), is_named);
    if (columns->clock_form != CLOCK_ABSENT)
        columns->clock = column;
    return columns->clock_form != CLOCK_ABSENT;
}

void find_clock_numbers(struct time_columns *columns, const struct sample *sample)
{
    size_t hour = find_named(columns, sample, TOPIC_HOUR),
           minute = find_named(columns, sample, TOPIC_MINUTE);
    size_t period = find_named(columns, sample, TOPIC_PERIOD);
    if (hour != NOT_FOUND && minute == NOT_FOUND && period != NOT_FOUND && period != hour) {
        struct number_survey hours = survey_numbers(sample, hour),
                             parts = survey_numbers(sample, period);
        if (parts.low == 1 && (parts.high == 4 || parts.high == 12) &&
            parts.changes > hours.changes && hours.high - hours.low == 23 && hours.low <= 1) {
            minute = period;
            columns->part_minutes = MINUTES_PER_HOUR / (int)parts.high;
            columns->first_hour = hours.low == 1;
        }
    }
    if (hour != NOT_FOUND && minute != NOT_FOUND) {
        columns->clock = hour;
        columns->minute = minute;
        columns->clock_form = CLOCK_HOURS;
        return;
    }
    if (hour != period && try_clock_numbers(columns, sample, hour, true)) {
        columns->period_minutes = MINUTES_PER_HOUR;
        return;
    }
    if (!time_columns_have_dates(columns))
        return;
    if (try_clock_numbers(columns, sample, period, true)) {
        columns->period_minutes = strcasestr(sample->columns[period].name, "settlement") ? 30 : 0;
        return;
    }
    for (size_t column = 0; column < sample->column_count; column++)
        if (words_mention(sample->columns[column].name, TOPIC_TIME) &&
            try_clock_numbers(columns, sample, column, true))
            return;
    size_t after_date = (columns->date != NOT_FOUND ? columns->date : columns->day) + 1;
    if (after_date + 1 >= sample->column_count ||
        !try_clock_numbers(columns, sample, after_date, false) ||
        after_date + 2 >= sample->column_count)
        return;
    /* An hour that stays for several rows has its minutes beside it. */
    struct number_survey hours = survey_numbers(sample, after_date),
                         minutes = survey_numbers(sample, after_date + 1);
    if (hours.high <= 23 && 2 * hours.changes < hours.count && minutes.low == 0 &&
        minutes.high >= 30 && minutes.high < 60 && minutes.high_fraction == 0 &&
        minutes.changes + 1 == minutes.count) {
        columns->minute = after_date + 1;
        columns->clock_form = CLOCK_HOURS;
    }
}
