#include "solve/lattice/lattice.h"

#include "common/calendar.h"
#include "common/text/format.h"

struct layout {
    bool has_time, has_hours;
    size_t width;
};

static struct layout choose_layout(const struct lattice *lattice)
{
    struct layout layout = {.width = lattice_width(lattice)};
    for (size_t t = 0; t < lattice->stage_count; t++) {
        layout.has_time |= lattice->stages[t].minute != NO_TIME;
        layout.has_hours |= layout.has_time || lattice->stages[t].hours != 1;
    }
    return layout;
}

static void write_header(const struct lattice *lattice, struct layout layout, FILE *stream)
{
    fprintf(stream, "stage,node%s%s", layout.has_time ? ",time" : "",
            layout.has_hours ? ",hours" : "");
    for (size_t column = 0; column < lattice->columns.count; column++) {
        fputc(',', stream);
        write_csv_text(stream, lattice->columns.items[column]);
    }
    for (size_t node = 0; node < layout.width; node++)
        fprintf(stream, ",p%zu", node + 1);
    fputc('\n', stream);
}

/* Fills `width` cells, of which those past `count` stay empty. */
static void write_cells(const double *values, size_t count, size_t width, FILE *stream)
{
    for (size_t i = 0; i < width; i++) {
        fputc(',', stream);
        if (i < count)
            write_number(stream, values[i], DIGITS_PRECISE);
    }
}

/* Ends a row with the probabilities of the nodes of stage `next`. */
static void write_departures(const struct lattice *lattice, size_t next, size_t from, size_t width,
                             FILE *stream)
{
    if (next < lattice->stage_count)
        write_cells(lattice_arrival(lattice, next, from), lattice->stages[next].node_count, width,
                    stream);
    else
        write_cells(NULL, 0, width, stream);
    fputc('\n', stream);
}

static void write_stage(const struct lattice *lattice, size_t t, struct layout layout, FILE *stream)
{
    const struct lattice_stage *stage = &lattice->stages[t];
    char clock[TIME_TEXT_BYTES] = "";
    if (stage->minute != NO_TIME)
        calendar_format_clock(clock, stage->minute);
    for (size_t node = 0; node < stage->node_count; node++) {
        fprintf(stream, "%zu,%zu%s%s", t + 1, node + 1, layout.has_time ? "," : "", clock);
        if (layout.has_hours)
            write_cells(&stage->hours, 1, 1, stream);
        size_t columns = lattice->columns.count;
        write_cells(lattice_data(lattice, t, node), columns, columns, stream);
        write_departures(lattice, t + 1, node, layout.width, stream);
    }
}

void lattice_write(const struct lattice *lattice, FILE *stream)
{
    struct layout layout = choose_layout(lattice);
    write_header(lattice, layout, stream);
    if (lattice->stages[0].node_count > 1) {
        fputs("0,1", stream);
        write_cells(NULL, 0, lattice->columns.count + layout.has_time + layout.has_hours, stream);
        write_departures(lattice, 0, 0, layout.width, stream);
    }
    for (size_t stage = 0; stage < lattice->stage_count; stage++)
        write_stage(lattice, stage, layout, stream);
}
