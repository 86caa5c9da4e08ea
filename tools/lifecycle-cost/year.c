#include "year.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"
#include "common/text/format.h"
#include "common/text/table.h"

#include <stdlib.h>
#include <string.h>

enum { HOURS_PER_DAY = 24, HOURS_PER_WEEK = 168, HOURS_PER_YEAR = 8760 };
static const double DAYS_IN[MONTHS] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

struct summary_columns {
    size_t month, policy, metric, mean;
};

static bool read_figure(struct table *table, const struct table_row *row,
                        const struct summary_columns *at, struct monthly_summary *summary,
                        struct error *error)
{
    char first_day[TIME_TEXT_BYTES];
    int64_t time;
    const char *month = table_field(row, at->month);
    snprintf(first_day, sizeof first_day, "%s-01", month);
    if (strlen(month) != strlen("YYYY-MM") || !calendar_parse_time(first_day, &time))
        return fail_at(error, table_name(table), row->line, "the month '%s' is not YYYY-MM", month);
    struct date date = calendar_date(time);
    struct monthly_figure figure = {
        .month = MONTHS * date.year + date.month - 1,
        .policy =
            names_add(&summary->policies, csv_text_unguarded(table_field(row, at->policy)), error),
        .metric =
            names_add(&summary->metrics, csv_text_unguarded(table_field(row, at->metric)), error)};
    if (figure.policy == NOT_FOUND || figure.metric == NOT_FOUND ||
        !table_number(table, row, at->mean, "mean", &figure.value, error) ||
        !RESERVE(&summary->figures, &summary->capacity, summary->count + 1, error))
        return false;
    summary->figures[summary->count++] = figure;
    return true;
}

static bool read_figures(struct table *table, struct monthly_summary *summary, struct error *error)
{
    struct table_row row;
    if (!table_find_header(table, "policy", &row, error))
        return false;
    struct summary_columns at = {table_column(&row, "month"), table_column(&row, "policy"),
                                 table_column(&row, "metric"), table_column(&row, "mean")};
    if (at.month == NOT_FOUND || at.metric == NOT_FOUND || at.mean == NOT_FOUND)
        return fail_at(
            error, table_name(table), row.line,
            "this is no summary by month; make it with summarize --by month --format csv");
    enum read_result result;
    while ((result = table_next(table, &row, error)) == READ_RECORD)
        if (!read_figure(table, &row, &at, summary, error))
            return false;
    return result == READ_END;
}

static double figure_of(const struct monthly_summary *summary, size_t policy, size_t metric,
                        int month)
{
    for (const struct monthly_figure *f = summary->figures; f < summary->figures + summary->count;
         f++)
        if (f->policy == policy && f->metric == metric && f->month == month)
            return f->value;
    return 0;
}

/* A metric's sum in each month of the calendar, and in all. */
struct calendar_sums {
    double in[MONTHS], all;
};

static struct calendar_sums sums_of(const struct monthly_summary *summary, size_t policy,
                                    const char *name, bool times_hours)
{
    struct calendar_sums sums = {0};
    size_t metric = names_find(&summary->metrics, name);
    size_t hours = names_find(&summary->metrics, "hours");
    for (const struct monthly_figure *f = summary->figures; f < summary->figures + summary->count;
         f++) {
        if (f->policy != policy || f->metric != metric)
            continue;
        double value = f->value * (times_hours ? figure_of(summary, policy, hours, f->month) : 1);
        sums.in[f->month % MONTHS] += value;
        sums.all += value;
    }
    return sums;
}

bool monthly_summary_read(const char *path, struct monthly_summary *summary, struct error *error)
{
    struct table *table = table_open(path, error);
    bool ok = table && read_figures(table, summary, error);
    if (ok && !summary->count)
        ok = fail_at(error, table_name(table), 0, "there are no figures under the header");
    for (size_t policy = 0; ok && policy < summary->policies.count; policy++)
        if (!(sums_of(summary, policy, "hours", false).all > 0))
            ok = fail_at(error, table_name(table), 0, "%s has no hours; is this a site's replay?",
                         summary->policies.items[policy]);
    table_close(table);
    return ok;
}

void monthly_summary_free(struct monthly_summary *summary)
{
    names_free(&summary->policies);
    names_free(&summary->metrics);
    free(summary->figures);
}

double yearly_figure(const struct monthly_summary *summary, size_t policy, const char *metric)
{
    const char *ending = strrchr(metric, '.');
    bool is_peak = ending && ending > strchr(metric, '.') && strcmp(ending, ".peak") == 0;
    struct calendar_sums hours = sums_of(summary, policy, "hours", false);
    struct calendar_sums sums = sums_of(summary, policy, metric, is_peak);
    if (strcmp(metric, "cost.end_value") == 0) /* booked at the end, but of the whole period */
        return sums.all / hours.all * HOURS_PER_YEAR;
    double year = 0;
    for (int month = 0; month < MONTHS; month++) {
        double mean = hours.in[month] >= HOURS_PER_WEEK ? sums.in[month] / hours.in[month]
                                                        : sums.all / hours.all;
        year += is_peak ? mean : mean * DAYS_IN[month] * HOURS_PER_DAY;
    }
    return year;
}

static void append(char *list, size_t size, const char *joint, const char *word)
{
    size_t length = strlen(list);
    snprintf(list + length, size - length, "%s%s", length ? joint : "", word);
}

/* Such as "January, June to August". */
static void list_months(const bool missing[MONTHS], char *list, size_t size)
{
    static const char *const names[MONTHS] = {"January",   "February", "March",    "April",
                                              "May",       "June",     "July",     "August",
                                              "September", "October",  "November", "December"};
    for (int month = 0; month < MONTHS; month++) {
        bool continues = month > 0 && missing[month - 1];
        if (missing[month] && !(continues && month + 1 < MONTHS && missing[month + 1]))
            append(list, size, continues ? " to " : ", ", names[month]);
    }
}

/* `winter` is the month, from 0, in which that season begins. */
static void list_seasons(const bool missing[MONTHS], int winter, char *list, size_t size)
{
    static const char *const names[] = {"winter", "spring", "summer", "autumn"};
    for (int season = 0; season < MONTHS / 3; season++) {
        int first = winter + 3 * season;
        if (missing[first % MONTHS] || missing[(first + 1) % MONTHS] ||
            missing[(first + 2) % MONTHS])
            append(list, size, ", ", names[season]);
    }
}

void warn_of_missing_seasons(const struct monthly_summary *summary)
{
    /* A table of one year gives this many, since its first two weeks are only history. */
    enum { DAYS_OF_A_REPLAYED_YEAR = 350, JUNE = 5, DECEMBER = 11 };
    struct calendar_sums hours = sums_of(summary, 0, "hours", false);
    bool is_short = hours.all < DAYS_OF_A_REPLAYED_YEAR * HOURS_PER_DAY, missing[MONTHS];
    for (int month = 0; month < MONTHS; month++)
        missing[month] =
            hours.in[month] < (is_short ? (DAYS_IN[month] - 1) * HOURS_PER_DAY : HOURS_PER_WEEK);
    char months[128] = "", northern[64] = "", southern[64] = "";
    list_months(missing, months, sizeof months);
    list_seasons(missing, DECEMBER, northern, sizeof northern);
    list_seasons(missing, JUNE, southern, sizeof southern);
    if (*months)
        notice("warning: the %.0f days replayed are not a whole year, and lack all or part of %s: "
               "that is %s in the north, or %s in the south. They were scaled to a year, so the "
               "costs and the best size may be far off",
               hours.all / HOURS_PER_DAY, months, northern, southern);
}
