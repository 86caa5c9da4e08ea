#include "months.h"

#include "common/calendar.h"
#include "common/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_MONTHS = 2400 };

bool months_add(struct months *months, const struct schema *schema,
                const struct trajectory_row *row, struct error *error)
{
    int64_t time;
    if (row->stage == NOT_FOUND || !calendar_parse_time(row->time, &time))
        return fail_at(error, row->file, row->line,
                       "--by month needs a row per stage with a time as YYYY-MM-DD HH:MM, not "
                       "'%.40s'; replay a history with policy-sim, without --totals",
                       row->time);
    struct date date = calendar_date(time);
    char name[TIME_TEXT_BYTES];
    snprintf(name, sizeof name, "%04d-%02d", date.year, date.month);
    size_t index = names_add(&months->names, name, error);
    if (index == NOT_FOUND || !RESERVE(&months->items, &months->capacity, index + 1, error))
        return false;
    if (index == MAX_MONTHS)
        return fail_at(error, row->file, row->line,
                       "more than the limit of %d months; check the times", MAX_MONTHS);
    if (index == months->count)
        months->items[months->count++] =
            (struct month){.name = months->names.items[index], .ledger = {.schema = schema}};
    return ledger_add(&months->items[index].ledger, row, error);
}

static int earlier_first(const void *a, const void *b)
{
    return strcmp(((const struct month *)a)->name, ((const struct month *)b)->name);
}

static bool compare_month(struct month *month, struct roles roles, struct error *error)
{
    if (!comparison_start(&month->comparison, month->ledger.schema, roles, error))
        return false;
    for (size_t path = 0; path < month->ledger.paths.count; path++) {
        struct paired_path paired;
        if (!ledger_pair(&month->ledger, path, &paired, error))
            return fail_within(error, "in %s", month->name);
        comparison_add(&month->comparison, &paired);
    }
    comparison_finish(&month->comparison);
    return true;
}

bool months_compare(struct months *months, struct roles roles, struct error *error)
{
    qsort(months->items, months->count, sizeof *months->items, earlier_first);
    for (size_t i = 0; i < months->count; i++)
        if (!compare_month(&months->items[i], roles, error))
            return false;
    return true;
}

void months_free(struct months *months)
{
    for (size_t i = 0; i < months->count; i++) {
        ledger_free(&months->items[i].ledger);
        comparison_free(&months->items[i].comparison);
    }
    free(months->items);
    names_free(&months->names);
}
