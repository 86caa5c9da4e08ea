/* Writes a lattice's file, with only those optional columns that it needs. */
#include "solve/lattice/lattice.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/text/format.h"

struct writer {
    const struct lattice *lattice;
    FILE *stream;
    bool has_time, has_hours, has_markov_nodes, has_noise, has_cycle;
    size_t width; /* the number of probability columns */
};

static struct writer choose_layout(const struct lattice *lattice, FILE *stream)
{
    struct writer writer = {lattice, stream, .has_cycle = lattice_is_cyclic(lattice)};
    for (size_t t = 0; t < lattice->stage_count; t++) {
        writer.has_time |= lattice->stages[t].minute != NO_TIME;
        writer.has_hours |= writer.has_time || lattice->stages[t].hours != 1;
        writer.has_noise |= lattice->stages[t].noise.markov_node != NULL;
        if (lattice_markov_count(lattice, t) > writer.width)
            writer.width = lattice_markov_count(lattice, t);
    }
    writer.has_markov_nodes = writer.has_noise && writer.width > 1;
    return writer;
}

static void write_header(const struct writer *writer)
{
    const struct names *columns = &writer->lattice->columns;
    FILE *stream = writer->stream;
    fprintf(stream, "stage,node%s%s%s%s", writer->has_time ? ",time" : "",
            writer->has_hours ? ",hours" : "", writer->has_markov_nodes ? ",markov.node" : "",
            writer->has_noise ? ",noise.probability" : "");
    for (size_t column = 0; column < columns->count; column++) {
        fputc(',', stream);
        write_csv_text(stream, columns->items[column]);
    }
    if (writer->has_cycle)
        fputs(",cycle.to,cycle.discount", stream);
    for (size_t node = 0; node < writer->width; node++)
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

/* Ends a row with the probabilities of the Markov nodes of stage `next`, or with NULL none. */
static void write_departure(const struct writer *writer, size_t next, const double *by_node)
{
    double by_markov_node[MAX_NODES];
    size_t count = by_node ? lattice_markov_count(writer->lattice, next) : 0;
    if (by_node)
        lattice_gather(writer->lattice, next, by_node, by_markov_node);
    write_cells(by_markov_node, count, writer->width, writer->stream);
    fputc('\n', writer->stream);
}

static void write_node(const struct writer *writer, size_t t, size_t node, const char *start)
{
    const struct lattice *lattice = writer->lattice;
    const struct lattice_stage *stage = &lattice->stages[t];
    FILE *stream = writer->stream;
    size_t markov_node = lattice_markov_node(lattice, t, node),
           next = lattice_next_stage(lattice, t);
    bool departs = next != NOT_FOUND &&
                   (node == 0 || lattice_markov_node(lattice, t, node - 1) != markov_node);
    double noise = stage->noise.markov_node ? stage->noise.probability[node] : 1;
    double cycle[] = {(double)next + 1, lattice->cycle.discount};
    fprintf(stream, "%zu,%zu%s%s", t + 1, node + 1, writer->has_time ? "," : "", start);
    write_cells(&stage->hours, 1, writer->has_hours, stream);
    if (writer->has_markov_nodes)
        fprintf(stream, ",%zu", markov_node + 1);
    write_cells(&noise, 1, writer->has_noise, stream);
    write_cells(lattice_data(lattice, t, node), lattice->columns.count, lattice->columns.count,
                stream);
    write_cells(cycle, departs && next <= t ? 2 : 0, writer->has_cycle ? 2 : 0, stream);
    write_departure(writer, next, departs ? lattice_departure(lattice, t, node) : NULL);
}

static void write_random_start(const struct writer *writer)
{
    size_t unused = writer->lattice->columns.count + writer->has_time + writer->has_hours +
                    writer->has_markov_nodes + writer->has_noise + (writer->has_cycle ? 2 : 0);
    fputs("0,1", writer->stream);
    write_cells(NULL, 0, unused, writer->stream);
    write_departure(writer, 0, lattice_arrival(writer->lattice, 0, 0));
}

void lattice_write(const struct lattice *lattice, FILE *stream)
{
    struct writer writer = choose_layout(lattice, stream);
    write_header(&writer);
    if (lattice_markov_count(lattice, 0) > 1)
        write_random_start(&writer);
    for (size_t t = 0; t < lattice->stage_count; t++) {
        char start[TIME_TEXT_BYTES];
        lattice_format_start(&lattice->stages[t], start);
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            write_node(&writer, t, node, start);
    }
}
