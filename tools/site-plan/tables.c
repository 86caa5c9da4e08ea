/* The plan as CSV for programs, and as a table for a person. */
#include "common/memory.h"
#include "common/text/format.h"
#include "tools/site-plan/gauges.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void plan_write_csv(const struct plan *plan, FILE *stream)
{
    const struct names *columns = &plan->advice.columns;
    fputs("time", stream);
    for (size_t column = 0; column < columns->count; column++) {
        fputc(',', stream);
        write_csv_text(stream, columns->items[column]);
    }
    fputc('\n', stream);
    for (size_t step = 0; step < plan->advice.step_count; step++) {
        char time[TIME_TEXT_BYTES];
        fputs(plan_time(time, plan, step), stream);
        for (size_t column = 0; column < columns->count; column++) {
            fputc(',', stream);
            write_number(stream, plan_value(plan, step, column), DIGITS_PLAIN);
        }
        fputc('\n', stream);
    }
}

enum { HEADER_ROWS = 3 };

/* A column of the table; a width of 0 leaves it out. */
struct layout {
    int width, decimals;
};

static int count_letters(const char *text)
{
    int letters = 0;
    for (; *text; text++)
        letters += (*text & 0xc0) != 0x80;
    return letters;
}

static const char *heading(const struct gauge *gauge, int row)
{
    return row == 0 ? gauge->owner : row == 1 ? gauge->label : gauge->unit;
}

/* Three digits of the column's largest value. The site's own columns are left out while all 0. */
static struct layout lay_out(const struct plan *plan, const struct gauge *gauge)
{
    double largest = 0;
    for (size_t step = 0; step < plan->advice.step_count; step++)
        largest = fmax(largest, fabs(gauge_value(plan, gauge, step)));
    if (gauge->kind == GAUGE_PERCENT || (!*gauge->owner && largest < 5e-4))
        return (struct layout){0, 0};
    int decimals = largest >= 100 ? 0 : largest >= 10 ? 1 : 2;
    if (gauge->kind == GAUGE_COUNT)
        decimals = 0;
    else if (gauge->kind == GAUGE_PRICE && largest < 1)
        decimals = 3;
    int width = snprintf(NULL, 0, "%.*f", decimals, largest) + (gauge->kind == GAUGE_PRICE);
    for (int row = 0; row < HEADER_ROWS; row++)
        if (count_letters(heading(gauge, row)) > width)
            width = count_letters(heading(gauge, row));
    return (struct layout){width + 2, decimals};
}

static void write_header(const struct gauges *gauges, const struct layout *layouts, int time_width,
                         FILE *stream)
{
    for (int row = 0; row < HEADER_ROWS; row++) {
        fprintf(stream, "%-*s", time_width, row == 1 ? "time" : "");
        for (size_t i = 0; i < gauges->count; i++) {
            const char *text = heading(&gauges->items[i], row);
            if (layouts[i].width)
                fprintf(stream, "%*s%s", layouts[i].width - count_letters(text), "", text);
        }
        fputc('\n', stream);
    }
}

static void write_cell(double value, struct layout layout, FILE *stream)
{
    if (!isfinite(value))
        fprintf(stream, "%*s", layout.width, "-");
    else if (fabs(value) < 0.5 * pow(10, -layout.decimals))
        fprintf(stream, "%*d", layout.width, 0);
    else
        fprintf(stream, "%*.*f", layout.width, layout.decimals, value);
}

bool plan_write_table(const struct plan *plan, FILE *stream, struct error *error)
{
    struct gauges gauges = {.count = 0};
    struct layout *layouts =
        gauges_find(plan, &gauges, error) ? allocate(gauges.count, sizeof *layouts, error) : NULL;
    if (!layouts) {
        free(gauges.items);
        return false;
    }
    char time[TIME_TEXT_BYTES];
    for (size_t i = 0; i < gauges.count; i++)
        layouts[i] = lay_out(plan, &gauges.items[i]);
    write_header(&gauges, layouts, (int)strlen(plan_time(time, plan, 0)), stream);
    for (size_t step = 0; step < plan->advice.step_count; step++) {
        fputs(plan_time(time, plan, step), stream);
        for (size_t i = 0; i < gauges.count; i++)
            if (layouts[i].width)
                write_cell(gauge_value(plan, &gauges.items[i], step), layouts[i], stream);
        fputc('\n', stream);
    }
    free(layouts);
    free(gauges.items);
    return true;
}
