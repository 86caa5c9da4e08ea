/* Reads a stage at a time. Its probabilities wait until the next stage's nodes are counted. */
#include "solve/lattice/lattice.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"
#include "solve/lattice/lattice_header.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A row's probabilities, up to the last cell that is filled. */
struct departure {
    size_t line, count;
    size_t start; /* in its stage's `probabilities` */
};

struct stage_rows {
    size_t count;
    struct departure departures[MAX_NODES];
    double *probabilities, *data;
    size_t probability_count, probability_capacity, data_capacity;
    int minute;
    double hours;
};

struct reader {
    struct table *table;
    struct table_row row;
    struct lattice_header header;
    struct lattice *lattice;
    size_t stage_capacity, node_total, transition_total;
    size_t stage_number; /* of `current`, as in the file */
    struct stage_rows *previous, *current, buffers[2];
    bool doubted_time;
    struct error *error;
};

#define refuse_line(reader, line, ...)                                                             \
    fail_at((reader)->error, table_name((reader)->table), (line), __VA_ARGS__)
#define refuse(reader, ...) refuse_line((reader), (reader)->row.line, __VA_ARGS__)

static bool is_blank(const struct reader *reader, size_t field)
{
    const char *text = table_field(&reader->row, field);
    return !*text || (*text > '9' && (!strcasecmp(text, "NA") || !strcasecmp(text, "NaN")));
}

static bool read_number(struct reader *reader, size_t field, const char *what, double *value)
{
    return table_number(reader->table, &reader->row, field, what, value, reader->error);
}

/* A spreadsheet saves a cell as it shows it, which may be "12.5%". */
static bool read_probability(struct reader *reader, size_t field, double *probability)
{
    const char *text = table_field(&reader->row, field), *sign = strchr(text, '%');
    char number[BARE_NUMBER_BYTES];
    if (!sign || sign[1] || !number_cut_suffix(text, sign, number))
        return read_number(reader, field, "probability", probability);
    if (!table_number_of(reader->table, number, reader->row.line, "a percentage", probability,
                         reader->error))
        return false;
    *probability /= 100;
    return true;
}

static bool read_index(struct reader *reader, size_t field, const char *what, size_t limit,
                       size_t *index)
{
    double value;
    if (!read_number(reader, field, what, &value))
        return false;
    if (value < 0 || value != floor(value))
        return refuse(reader, "%s %.10g is not a whole number; count from 1", what, value);
    if (value > (double)limit)
        return refuse(reader, "%s %.10g is past the limit of %zu; use fewer", what, value, limit);
    *index = (size_t)value;
    return true;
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

static bool fill_arrival(struct reader *reader, size_t from, size_t node_count, double *arrival)
{
    const struct departure *departure = &reader->previous->departures[from];
    if (departure->count == 0)
        return refuse_line(reader, departure->line,
                           "this node has no probabilities, but stage %zu follows; fill in p1 to "
                           "p%zu",
                           reader->stage_number, node_count);
    const double *given = reader->previous->probabilities + departure->start;
    double sum = 0;
    for (size_t node = 0; node < departure->count; node++) {
        if (node >= node_count && given[node] > 0)
            return refuse_line(reader, departure->line,
                               "p%zu is %.10g, but stage %zu has no node %zu; is the file cut off, "
                               "or a row missing?",
                               node + 1, given[node], reader->stage_number, node + 1);
        sum += given[node];
    }
    if (fabs(sum - 1) > 1e-9 && fabs(sum - 1) > rounding_allowance(given, departure->count))
        return refuse_line(reader, departure->line,
                           "the probabilities sum to %.10g; make them sum to 1", sum);
    for (size_t node = 0; node < node_count && node < departure->count; node++)
        arrival[node] = given[node] / sum;
    return true;
}

static bool fill_arrivals(struct reader *reader, struct lattice_stage *stage)
{
    if (reader->previous->count == 0) {
        stage->arrival[0] = 1;
        return stage->node_count == 1 ||
               refuse_line(reader, reader->current->departures[1].line,
                           "stage 1 has several nodes; give their probabilities in a row of "
                           "stage 0");
    }
    for (size_t from = 0; from < reader->previous->count; from++)
        if (!fill_arrival(reader, from, stage->node_count,
                          stage->arrival + from * stage->node_count))
            return false;
    return true;
}

/* Quarter-hourly times without `hours` would silently count each step's energy four times. */
static void check_clock(struct reader *reader)
{
    const struct stage_rows *before = reader->previous, *now = reader->current;
    if (reader->doubted_time || reader->stage_number < 2 || before->minute == NO_TIME ||
        now->minute == NO_TIME)
        return;
    double slip = now->minute - before->minute - before->hours * MINUTES_PER_HOUR;
    reader->doubted_time = fabs(remainder(slip, MINUTES_PER_DAY)) >= 1;
    if (reader->doubted_time)
        notice("%s:%zu: warning: this time is not %.6g h after the stage before; the column "
               "'hours' sets the length of a stage",
               table_name(reader->table), now->departures[0].line, before->hours);
}

static bool append_stage(struct reader *reader)
{
    struct lattice *lattice = reader->lattice;
    const struct stage_rows *rows = reader->current;
    size_t transitions = rows->count * (reader->previous->count ? reader->previous->count : 1);
    reader->node_total += rows->count;
    reader->transition_total += transitions;
    if (!lattice_size_allowed(reader->node_total, reader->transition_total, lattice->columns.count,
                              reader->error))
        return fail_within(reader->error, "%s:%zu", table_name(reader->table),
                           rows->departures[0].line);
    if (!RESERVE(&lattice->stages, &reader->stage_capacity, lattice->stage_count + 1,
                 reader->error))
        return false;
    struct lattice_stage *stage = &lattice->stages[lattice->stage_count++];
    *stage =
        (struct lattice_stage){.node_count = rows->count,
                               .minute = rows->minute,
                               .hours = rows->hours,
                               .data = duplicate(rows->data, rows->count * lattice->columns.count,
                                                 sizeof(double), reader->error),
                               .arrival = allocate(transitions, sizeof(double), reader->error)};
    check_clock(reader);
    return stage->data && stage->arrival && fill_arrivals(reader, stage);
}

static bool close_stage(struct reader *reader)
{
    if (reader->stage_number > 0 && !append_stage(reader))
        return false;
    struct stage_rows *spare = reader->previous;
    reader->previous = reader->current;
    reader->current = spare;
    spare->count = spare->probability_count = 0;
    reader->stage_number++;
    return true;
}

/* Checks that the row is the next in order, and moves on to its stage. */
static bool read_position(struct reader *reader)
{
    size_t stage, node = 1;
    if (!read_index(reader, reader->header.stage, "stage", MAX_STAGES, &stage) ||
        (stage > 0 && !read_index(reader, reader->header.node, "node", MAX_NODES, &node)))
        return false;
    if (stage == 0 && (reader->stage_number > 0 || reader->current->count > 0))
        return refuse(reader, "stage 0 is a single row, the first, with the probabilities of "
                              "stage 1; count stages from 1");
    if (stage == reader->stage_number + 1 && node == 1)
        return close_stage(reader);
    if (stage == reader->stage_number && node == reader->current->count + 1)
        return true;
    return refuse(reader,
                  "stage %zu, node %zu is out of order; list the rows by stage and then by node, "
                  "each counted from 1 with none missing or repeated",
                  stage, node);
}

static bool read_timing(struct reader *reader)
{
    int minute = NO_TIME;
    double hours = 1;
    if (!is_blank(reader, reader->header.time)) {
        const char *text = table_field(&reader->row, reader->header.time);
        if (!calendar_parse_clock(text, &minute))
            return refuse(reader, "time '%.40s' is not a time of day; write HH:MM", text);
        minute %= MINUTES_PER_DAY;
    }
    if (reader->header.hours != NOT_FOUND &&
        !read_number(reader, reader->header.hours, "hours", &hours))
        return false;
    if (hours <= 0)
        return refuse(reader, "hours is %.10g; give the stage a length above 0", hours);
    struct stage_rows *rows = reader->current;
    if (rows->count > 0 && (minute != rows->minute || hours != rows->hours))
        return refuse(reader, "time or hours differ from those of node 1; give all nodes of a "
                              "stage the same");
    rows->minute = minute;
    rows->hours = hours;
    return true;
}

static bool read_data(struct reader *reader)
{
    const struct names *columns = &reader->lattice->columns;
    struct stage_rows *rows = reader->current;
    size_t start = rows->count * columns->count;
    if (!RESERVE(&rows->data, &rows->data_capacity, start + columns->count + 1, reader->error))
        return false;
    for (size_t column = 0; column < columns->count; column++)
        if (!read_number(reader, reader->header.data[column], columns->items[column],
                         &rows->data[start + column]))
            return false;
    return true;
}

static bool read_departure(struct reader *reader)
{
    struct stage_rows *rows = reader->current;
    struct departure departure = {.line = reader->row.line, .start = rows->probability_count};
    if (!RESERVE(&rows->probabilities, &rows->probability_capacity,
                 departure.start + reader->header.width, reader->error))
        return false;
    for (size_t node = 0; node < reader->header.width; node++) {
        size_t field = reader->header.probability[node];
        double *probability = &rows->probabilities[departure.start + node];
        *probability = 0;
        if (is_blank(reader, field))
            continue;
        if (!read_probability(reader, field, probability))
            return false;
        /* The slack admits what 1 - p1 - p2 leaves in floating point. */
        if (*probability < -1e-12 || *probability > 1 + 1e-9)
            return refuse(reader, "p%zu is %.10g; a probability lies between 0 and 1", node + 1,
                          *probability);
        *probability = fmax(*probability, 0);
        departure.count = node + 1;
    }
    rows->probability_count += departure.count;
    rows->departures[rows->count++] = departure;
    return true;
}

static bool read_row(struct reader *reader)
{
    if (reader->row.count > reader->header.field_count)
        return refuse(reader,
                      "this row has %zu cells but the header only %zu; look for a stray "
                      "separator or decimal comma",
                      reader->row.count, reader->header.field_count);
    if (!reader->row.terminated && reader->row.width < reader->header.field_count)
        return refuse(reader, "the file ends in the middle of a row, so it is cut off; make it "
                              "again, or end the line");
    return read_position(reader) &&
           (reader->stage_number == 0 || (read_timing(reader) && read_data(reader))) &&
           read_departure(reader);
}

static bool read_end(struct reader *reader)
{
    const struct stage_rows *rows = reader->current;
    if (reader->stage_number == 0)
        return refuse_line(reader, 0, "there is no row of stage 1; is the file cut off?");
    for (size_t node = 0; node < rows->count; node++)
        if (rows->departures[node].count > 0)
            return refuse_line(reader, rows->departures[node].line,
                               "stage %zu has probabilities but no stage follows; the file is cut "
                               "off, or else leave them empty in the last stage",
                               reader->stage_number);
    return close_stage(reader);
}

static bool read_rows(struct reader *reader)
{
    enum read_result result;
    while ((result = table_next(reader->table, &reader->row, reader->error)) == READ_RECORD)
        if (!read_row(reader))
            return false;
    return result == READ_END && read_end(reader);
}

bool lattice_read(const char *path, struct lattice *lattice, struct error *error)
{
    *lattice = (struct lattice){0};
    struct reader *reader = allocate(1, sizeof *reader, error);
    if (!reader)
        return false;
    reader->lattice = lattice;
    reader->error = error;
    reader->previous = &reader->buffers[0];
    reader->current = &reader->buffers[1];
    reader->table = table_open(path, error);
    bool ok = reader->table &&
              lattice_header_read(reader->table, &reader->header, &lattice->columns, error) &&
              read_rows(reader);
    if (reader->table)
        table_close(reader->table);
    for (size_t i = 0; i < COUNT_OF(reader->buffers); i++) {
        free(reader->buffers[i].probabilities);
        free(reader->buffers[i].data);
    }
    free(reader->header.data);
    free(reader);
    if (!ok)
        lattice_free(lattice);
    return ok;
}
