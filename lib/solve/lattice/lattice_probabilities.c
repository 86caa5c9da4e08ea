/* The probabilities in a lattice's file: between Markov nodes, of the noise within one, and around
 * a cycle. A row's wait until the next stage's nodes are counted. */
#include "solve/lattice/lattice_reader.h"

#include "common/memory.h"

#include <math.h>
#include <string.h>

/* A spreadsheet saves a cell as it shows it, which may be "12.5%". */
static bool read_share(struct lattice_reader *reader, size_t field, const char *what, double *share)
{
    const char *text = table_field(&reader->row, field), *sign = strchr(text, '%');
    char number[BARE_NUMBER_BYTES];
    if (!sign || sign[1] || !number_cut_suffix(text, sign, number))
        return lattice_cell_number(reader, field, what, share);
    if (!table_number_of(reader->table, number, reader->row.line, "a percentage", share,
                         reader->error))
        return false;
    *share /= 100;
    return true;
}

/* The slack admits what 1 - p1 - p2 leaves in floating point. */
static bool is_probability(double value)
{
    return value >= -1e-12 && value <= 1 + 1e-9;
}

/* Reads p1, p2 and so on into the room after the stage's probabilities so far. */
static bool read_departure(struct lattice_reader *reader, struct departure *departure)
{
    struct stage_rows *rows = reader->current;
    *departure = (struct departure){.line = reader->row.line, .start = rows->probability_count};
    if (!RESERVE(&rows->probabilities, &rows->probability_capacity,
                 departure->start + reader->header.width, reader->error))
        return false;
    for (size_t node = 0; node < reader->header.width; node++) {
        size_t field = reader->header.probability[node];
        double *probability = &rows->probabilities[departure->start + node];
        *probability = 0;
        if (lattice_cell_is_blank(reader, field))
            continue;
        if (!read_share(reader, field, "probability", probability))
            return false;
        if (!is_probability(*probability))
            return refuse(reader, "p%zu is %.10g; a probability lies between 0 and 1", node + 1,
                          *probability);
        *probability = fmax(*probability, 0);
        departure->count = node + 1;
    }
    return true;
}

static bool read_noise(struct lattice_reader *reader)
{
    struct stage_rows *rows = reader->current;
    size_t markov_node = 1;
    double *probability = &rows->noise[rows->count];
    if (reader->header.markov_node != NOT_FOUND &&
        !lattice_cell_index(reader, reader->header.markov_node, "markov.node", MAX_NODES,
                            &markov_node))
        return false;
    if (markov_node == 0 || markov_node - rows->markov_count > 1)
        return refuse(reader,
                      "markov.node %zu is out of order; count them from 1 in each stage, and keep "
                      "the nodes of each together",
                      markov_node);
    if (!read_share(reader, reader->header.noise_probability, "noise.probability", probability))
        return false;
    if (!is_probability(*probability))
        return refuse(reader, "noise.probability is %.10g; a probability lies between 0 and 1",
                      *probability);
    *probability = fmax(*probability, 0);
    rows->markov_node[rows->count] = markov_node - 1;
    return true;
}

/* `setting` is NAN until a row gives it. */
static bool read_cycle_cell(struct lattice_reader *reader, size_t field, const char *what,
                            double *setting)
{
    double value;
    if (lattice_cell_is_blank(reader, field))
        return true;
    if (!read_share(reader, field, what, &value))
        return false;
    if (!isnan(*setting) && value != *setting)
        return refuse(reader, "%s differs from that of line %zu; give all nodes the same", what,
                      reader->cycle_line);
    *setting = value;
    if (!reader->cycle_line)
        reader->cycle_line = reader->row.line;
    return true;
}

static bool same_departure(const struct stage_rows *rows, struct departure a, struct departure b)
{
    for (size_t node = 0; node < a.count || node < b.count; node++)
        if ((node < a.count ? rows->probabilities[a.start + node] : 0) !=
            (node < b.count ? rows->probabilities[b.start + node] : 0))
            return false;
    return true;
}

bool lattice_read_probabilities(struct lattice_reader *reader)
{
    const struct lattice_header *header = &reader->header;
    struct stage_rows *rows = reader->current;
    struct departure departure;
    rows->markov_node[rows->count] = rows->count;
    rows->noise[rows->count] = 1;
    if (reader->stage_number > 0 &&
        ((header->noise_probability != NOT_FOUND && !read_noise(reader)) ||
         !read_cycle_cell(reader, header->cycle_to, "cycle.to", &reader->cycle_to) ||
         !read_cycle_cell(reader, header->cycle_discount, "cycle.discount",
                          &reader->cycle_discount)))
        return false;
    if (!read_departure(reader, &departure))
        return false;
    if (rows->markov_node[rows->count] == rows->markov_count) {
        rows->probability_count += departure.count;
        rows->departures[rows->markov_count++] = departure;
        return true;
    }
    struct departure first = rows->departures[rows->markov_count - 1];
    return departure.count == 0 || same_departure(rows, first, departure) ||
           refuse(reader,
                  "the probabilities differ from those of line %zu, which starts the same Markov "
                  "node; leave them empty, or tell the two apart in a column markov.node",
                  first.line);
}

/* How far from 1 rounding can take a sum: whole percents, else three decimals or more. Errors
 * of many cells mostly cancel, so they count with their square root. */
static double rounding_allowance(const double *probabilities, size_t count)
{
    double unit = 0.01;
    for (size_t i = 0; i < count; i++)
        if (fabs(100 * probabilities[i] - round(100 * probabilities[i])) > 1e-9)
            unit = 0.001;
    double cells = (double)count;
    return fmin(0.05, unit * fmin(cells / 2, 1.5 * sqrt(cells))) + 1e-9;
}

/* Divides by the sum, if rounding explains its distance from 1. */
static bool normalise(struct lattice_reader *reader, size_t line, const char *what,
                      double *probabilities, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += probabilities[i];
    if (fabs(sum - 1) > 1e-9 && fabs(sum - 1) > rounding_allowance(probabilities, count))
        return refuse_line(reader, line, "%s sum to %.10g; make them sum to 1", what, sum);
    for (size_t i = 0; i < count; i++)
        probabilities[i] /= sum;
    return true;
}

/* From Markov node `from` of the previous stage to the nodes of stage `to`. */
static bool fill_arrival(struct lattice_reader *reader, size_t from, size_t to, double *arrival)
{
    const struct departure *departure = &reader->previous->departures[from];
    size_t count = lattice_markov_count(reader->lattice, to);
    if (departure->count == 0)
        return refuse_line(reader, departure->line,
                           "this node has no probabilities, but stage %zu follows; fill in p1 to "
                           "p%zu",
                           to + 1, count);
    double given[MAX_NODES];
    for (size_t node = 0; node < count || node < departure->count; node++) {
        given[node] =
            node < departure->count ? reader->previous->probabilities[departure->start + node] : 0;
        if (node >= count && given[node] > 0)
            return refuse_line(reader, departure->line,
                               "p%zu is %.10g, but stage %zu has no %snode %zu; is the file cut "
                               "off, or a row missing?",
                               node + 1, given[node], to + 1,
                               reader->header.noise_probability == NOT_FOUND ? "" : "Markov ",
                               node + 1);
    }
    if (!normalise(reader, departure->line, "the probabilities", given, departure->count))
        return false;
    lattice_spread(reader->lattice, to, given, arrival);
    return true;
}

static bool fill_arrivals(struct lattice_reader *reader, size_t to, double *arrival)
{
    for (size_t from = 0; from < reader->previous->markov_count; from++)
        if (!fill_arrival(reader, from, to,
                          arrival + from * reader->lattice->stages[to].node_count))
            return false;
    return true;
}

static bool fill_noise(struct lattice_reader *reader, struct lattice_noise *noise)
{
    struct stage_rows *rows = reader->current;
    for (size_t first = 0, end = 0; first < rows->count; first = end) {
        while (end < rows->count && rows->markov_node[end] == rows->markov_node[first])
            end++;
        if (!normalise(reader, rows->departures[rows->markov_node[first]].line,
                       "the values of noise.probability in this Markov node", rows->noise + first,
                       end - first))
            return false;
    }
    if (rows->markov_count == rows->count)
        return true;
    noise->markov_count = rows->markov_count;
    noise->markov_node = duplicate(rows->markov_node, rows->count, sizeof(size_t), reader->error);
    noise->probability = duplicate(rows->noise, rows->count, sizeof(double), reader->error);
    return noise->markov_node && noise->probability;
}

bool lattice_link_stage(struct lattice_reader *reader)
{
    size_t t = reader->lattice->stage_count - 1;
    struct lattice_stage *stage = &reader->lattice->stages[t];
    if (!fill_noise(reader, &stage->noise))
        return false;
    if (reader->previous->count > 0)
        return fill_arrivals(reader, t, stage->arrival);
    if (reader->current->markov_count > 1)
        return refuse_line(reader, reader->current->departures[1].line,
                           "stage 1 has several nodes; give their probabilities in a row of "
                           "stage 0");
    const double certain[] = {1};
    lattice_spread(reader->lattice, t, certain, stage->arrival);
    return true;
}

static bool link_cycle(struct lattice_reader *reader)
{
    struct lattice *lattice = reader->lattice;
    double to = reader->cycle_to;
    if (isnan(to) || isnan(reader->cycle_discount))
        return refuse_line(reader, reader->cycle_line,
                           "a cycle needs both cycle.to and cycle.discount; add %s",
                           isnan(to) ? "the stage that it returns to" : "its discount");
    if (to < 1 || to > MAX_STAGES || to != floor(to))
        return refuse_line(reader, reader->cycle_line,
                           "cycle.to is %.10g; give the number of a stage, from 1", to);
    if (!lattice_add_cycle(lattice, (size_t)to - 1, reader->cycle_discount, reader->error))
        return fail_within(reader->error, "%s:%zu", table_name(reader->table), reader->cycle_line);
    return fill_arrivals(reader, lattice->cycle.to, lattice->cycle.arrival);
}

bool lattice_link_end(struct lattice_reader *reader)
{
    const struct stage_rows *rows = reader->previous;
    if (reader->cycle_line)
        return link_cycle(reader);
    for (size_t node = 0; node < rows->markov_count; node++)
        if (rows->departures[node].count > 0)
            return refuse_line(reader, rows->departures[node].line,
                               "stage %zu has probabilities but no stage follows; the file is cut "
                               "off, or else leave them empty in the last stage, or give cycle.to",
                               reader->lattice->stage_count);
    return true;
}
