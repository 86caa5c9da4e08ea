#include "series/history/time_search.h"

#include "common/memory.h"
#include "series/history/day_rows.h"
#include "series/history/time_numbers.h"
#include "series/history/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What the sample shows of a column of times. */
struct stamp_survey {
    size_t dates, clocks, intervals, date_changes, clock_changes, short_steps;
};

static bool parse_cell(const struct cell *cell, struct stamp *stamp)
{
    return cell->kind == CELL_STAMP    ? stamp_parse(cell->text, stamp)
           : cell->kind == CELL_NUMBER ? stamp_parse_number(cell->text, stamp)
                                       : false;
}

static double seconds_between(const struct stamp *first, const struct stamp *second)
{
    int64_t minutes = calendar_midnight(second->date.parts) - calendar_midnight(first->date.parts);
    return (double)minutes * SECONDS_PER_MINUTE + second->second - first->second;
}

static struct stamp_survey survey_stamps(const struct sample *sample, size_t column)
{
    struct stamp_survey survey = {0};
    struct stamp stamp, last = {.has_clock = false};
    for (size_t row = sample->first_data, seen = 0; row < sample->row_count; row++) {
        const struct cell *cell = sample_cell(sample, row, column);
        if (!parse_cell(cell, &stamp))
            continue;
        survey.dates += stamp.date.form != DATE_ABSENT;
        survey.clocks += stamp.has_clock;
        survey.intervals += stamp.is_interval;
        if (seen++) {
            survey.date_changes += memcmp(&stamp.date, &last.date, sizeof last.date) != 0;
            survey.clock_changes += stamp.second != last.second;
            survey.short_steps += cell->kind == CELL_NUMBER &&
                                  fabs(seconds_between(&last, &stamp)) <= SECONDS_PER_DAY;
        }
        last = stamp;
    }
    return survey;
}

/* A load of 43,000 MW also reads as a spreadsheet's day, but does not move by hours. */
static bool numbers_are_times(const struct sample *sample, size_t column,
                              struct stamp_survey survey)
{
    const struct sample_column *own = &sample->columns[column];
    if (!survey.dates || 10 * survey.dates < 9 * own->kinds[CELL_NUMBER] ||
        unit_within(own->caption) || !has_other_numbers(sample, column))
        return false;
    return words_mention(own->name, TOPIC_TIME) ||
           (survey.date_changes + survey.clock_changes > 0 &&
            10 * survey.short_steps >= 9 * (survey.dates - 1) && column <= 1);
}

static int rank_by_name(const char *name)
{
    return words_mention(name, TOPIC_START) ? 2 : words_mention(name, TOPIC_END) ? 0 : 1;
}

/* A column that may give the date or the time of day. */
struct stamp_column {
    struct stamp_survey survey;
    bool has_dates, has_bare_clocks, is_number;
};

static struct stamp_column judge_column(const struct sample *sample, size_t column)
{
    struct stamp_column own = {.is_number = !sample_column_holds(sample, column, CELL_STAMP)};
    struct stamp first;
    if (own.is_number && !parse_cell(sample_cell(sample, sample->typical, column), &first))
        return own;
    own.survey = survey_stamps(sample, column);
    own.has_dates = own.is_number
                        ? numbers_are_times(sample, column, own.survey)
                        : 2 * own.survey.dates > sample->columns[column].kinds[CELL_STAMP];
    own.has_bare_clocks = !own.is_number && 2 * own.survey.dates < own.survey.clocks;
    return own;
}

/* Prefers a column that is no date of revision, then one that changes, then a written date to a
 * number, then a start to an end. A clock that changes far less often than another is none. */
static struct stamp_survey find_date(struct time_columns *columns, const struct sample *sample,
                                     const struct stamp_column *judged)
{
    struct stamp_survey best = {0};
    size_t most_changes = 0;
    int best_rank = -1;
    for (size_t i = 0; i < sample->column_count; i++)
        if (!judged[i].is_number && judged[i].survey.clock_changes > most_changes &&
            !words_mention(sample->columns[i].name, TOPIC_REVISION))
            most_changes = judged[i].survey.clock_changes;
    for (size_t column = 0; column < sample->column_count; column++) {
        struct stamp_survey survey = judged[column].survey;
        const char *name = sample->columns[column].name;
        if (!judged[column].has_dates)
            continue;
        if (3 * survey.clock_changes < most_changes)
            survey.clock_changes = 0;
        bool is_revision =
            words_mention(name, TOPIC_REVISION) && rank_by_name(name) == 1 &&
            (most_changes || !survey.clock_changes || 3 * survey.clock_changes < survey.clocks);
        int rank = 32 * !is_revision + (survey.clock_changes ? 16 : 8 * !!survey.date_changes) +
                   4 * !judged[column].is_number + rank_by_name(name);
        columns->has_rival |= rank == best_rank;
        if (rank > best_rank) {
            best_rank = rank;
            best = survey;
            columns->date = column;
            columns->date_is_number = judged[column].is_number;
        }
    }
    return best;
}

static size_t find_clock_text(const struct sample *sample, const struct stamp_column *judged,
                              struct stamp_survey *best)
{
    size_t found = NOT_FOUND;
    int best_rank = -1;
    for (size_t column = 0; column < sample->column_count; column++) {
        if (!judged[column].has_bare_clocks)
            continue;
        const char *name = sample->columns[column].name;
        int rank = 8 * (judged[column].survey.clock_changes > 0) +
                   4 * !words_mention(name, TOPIC_REVISION) + rank_by_name(name);
        if (rank > best_rank) {
            best_rank = rank;
            found = column;
            *best = judged[column].survey;
        }
    }
    return found;
}

static size_t find_half_of_day(const struct time_columns *columns, const struct sample *sample)
{
    for (size_t column = columns->table.first; column < columns->table.end; column++) {
        const char *text = sample_cell(sample, sample->typical, column)->text;
        if (words_equal(text, "am") || words_equal(text, "pm"))
            return column;
    }
    return NOT_FOUND;
}

static size_t find_end(const struct sample *sample, const struct stamp_column *judged, size_t start)
{
    for (size_t column = 0; column < sample->column_count; column++)
        if (column != start && judged[column].survey.clocks &&
            (judged[column].survey.clock_changes || !judged[start].survey.clock_changes) &&
            (judged[column].has_dates || judged[column].has_bare_clocks) &&
            rank_by_name(sample->columns[column].caption) == 0)
            return column;
    return NOT_FOUND;
}

/* A unit that the header does not name is the one that makes a usual step. */
static void find_duration(struct time_columns *columns, const struct sample *sample)
{
    for (size_t column = columns->table.first; column < columns->table.end; column++) {
        const char *caption = sample->columns[column].caption;
        if (!words_mention(caption, TOPIC_DURATION) || time_columns_include(columns, column))
            continue;
        int usual = duration_seconds(sample_cell(sample, sample->typical, column)->text, 1);
        bool in_seconds = strcasestr(caption, "sec") || words_include(caption, "s");
        bool in_hours = strcasestr(caption, "hour") || words_include(caption, "h");
        columns->duration = column;
        columns->duration_unit = strcasestr(caption, "min") ? SECONDS_PER_MINUTE
                                 : in_seconds               ? 1
                                 : in_hours || usual < 5    ? SECONDS_PER_HOUR
                                 : usual < 300              ? SECONDS_PER_MINUTE
                                                            : 1;
    }
}

static bool titles_say_end(const struct sample *sample)
{
    for (size_t row = 0; row < sample->first_data; row++)
        for (size_t i = 0; row != sample->header && i < sample->rows[row].count; i++)
            if (words_mention(sample->rows[row].cells[i].text, TOPIC_END_LABELS))
                return true;
    return false;
}

/* Only plain UTC: "(UTC+01:00) Berlin" names a clock that changes. */
static bool titles_say_utc(const struct sample *sample)
{
    for (size_t row = 0; row < sample->title_count; row++) {
        const struct sample_row *title = &sample->rows[row];
        const char *last = title->count ? title->cells[title->count - 1].text : "";
        const char *zone = strchr(last, ':') ? strchr(last, ':') + 1 : last;
        if (words_equal(zone, "utc") && words_mention(title->cells[0].text, TOPIC_ZONE))
            return true;
    }
    return false;
}

/* Whether the header calls the times starts or ends, and on which clock. */
static void read_names(struct time_columns *columns, const struct sample *sample,
                       const struct stamp_column *judged)
{
    size_t column = columns->clock != NOT_FOUND ? columns->clock : columns->date;
    const char *caption = column != NOT_FOUND ? sample->columns[column].caption : "";
    stamp_zone_within(caption, &columns->named_clock);
    if (titles_say_utc(sample) ||
        (column != NOT_FOUND &&
         words_equal(sample_cell(sample, sample->typical, column + 1)->text, "utc")))
        stamp_zone_within("UTC", &columns->named_clock);
    /* AEMO's header does not say that these are ends, in market time. */
    bool is_aemo = columns->clock_form == CLOCK_IN_DATE && words_equal(caption, "settlementdate");
    if (is_aemo)
        stamp_zone_within("UTC+10", &columns->named_clock);
    int rank = is_aemo ? 0 : rank_by_name(caption);
    columns->named_start = rank == 2;
    columns->named_end = rank == 0 || (rank == 1 && titles_say_end(sample));
    if (rank > 0 && !columns->has_intervals && !columns->slot_count &&
        (columns->clock_form == CLOCK_IN_DATE || columns->clock_form == CLOCK_TEXT))
        columns->end = find_end(sample, judged, column);
}

static bool search(struct time_columns *columns, const struct sample *sample,
                   const struct stamp_column *judged, struct error *error)
{
    struct stamp_survey survey = find_date(columns, sample, judged);
    if (columns->date == NOT_FOUND)
        find_date_parts(columns, sample);
    if (survey.clock_changes)
        columns->clock_form = CLOCK_IN_DATE;
    else if (!day_rows_find(columns, sample, error))
        return false;

    bool dates_repeat = 2 * survey.date_changes < survey.dates || columns->date == NOT_FOUND;
    if (columns->clock_form == CLOCK_ABSENT) {
        columns->clock = find_clock_text(sample, judged, &survey);
        if (columns->clock != NOT_FOUND)
            columns->clock_form = CLOCK_TEXT;
        else if (dates_repeat)
            find_clock_numbers(columns, sample);
    }
    if (columns->clock_form == CLOCK_ABSENT && survey.clocks)
        columns->clock_form = CLOCK_IN_DATE;
    if (columns->half_of_day != NOT_FOUND && columns->clock_form == CLOCK_NUMBERED &&
        !columns->slot_count)
        columns->clock_form = CLOCK_HOURS;
    columns->has_intervals |= 2 * survey.intervals > survey.clocks;
    read_names(columns, sample, judged);
    if (!columns->slot_count && !columns->has_intervals && columns->end == NOT_FOUND &&
        columns->clock_form != CLOCK_ABSENT)
        find_duration(columns, sample);
    return true;
}

bool time_columns_find(struct time_columns *columns, const struct sample *sample,
                       struct column_range table, struct error *error)
{
    *columns = (struct time_columns){.table = table};
    columns->half_of_day = find_half_of_day(columns, sample);
    columns->date = columns->year = columns->month = columns->day = NOT_FOUND;
    columns->clock = columns->minute = columns->end = columns->duration = NOT_FOUND;
    struct stamp_column *judged = allocate(sample->column_count, sizeof *judged, error);
    for (size_t column = table.first; judged && column < table.end; column++)
        judged[column] = judge_column(sample, column);
    bool succeeded = judged && search(columns, sample, judged, error);
    free(judged);
    return succeeded;
}

bool time_columns_may_start(const struct sample *sample, size_t column, size_t key)
{
    const char *name = sample->columns[column].name, *key_name = sample->columns[key].name;
    if (column == key || (*name && strcmp(name, key_name) == 0))
        return true;
    struct stamp_column own = judge_column(sample, column);
    if (!own.has_dates ||
        (words_mention(name, TOPIC_REVISION) && !words_mention(key_name, TOPIC_REVISION)) ||
        (rank_by_name(name) == 0 && rank_by_name(key_name) > 0))
        return false;
    return 2 * own.survey.clock_changes >= own.survey.dates ||
           (column + 1 < sample->column_count &&
            (judge_column(sample, column + 1).has_bare_clocks ||
             words_mention(sample->columns[column + 1].name, TOPIC_HOUR)));
}
