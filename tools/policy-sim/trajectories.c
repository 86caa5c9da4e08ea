#include "trajectories.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/text/format.h"

#include <stdlib.h>
#include <string.h>

/* Threads format a round of chunks while one of them writes the round before. */
enum { ROUND_CHUNKS = 16, CHUNK_BYTES = 96 << 10, LABEL_BYTES = 192 };

struct round {
    size_t first_row;
    char *text; /* chunk_bytes for each chunk */
    size_t lengths[ROUND_CHUNKS];
};

struct writer {
    const struct batch *batch;
    struct row_labels labels;
    struct output *output;
    size_t row_count, chunk_rows, chunk_bytes;
    struct round formatting, writing;
};

static void write_header(const struct writer *writer)
{
    const struct columns *columns = writer->batch->columns;
    FILE *stream = writer->output->stream;
    fputs("policy,path", stream);
    if (writer->labels.weighted)
        fputs(",probability", stream);
    if (!columns->totals)
        fputs(writer->labels.times ? ",stage,node,time" : ",stage,node", stream);
    columns_write_header(columns, stream);
    fputs(columns->model->program.maximise ? ",sense,final\n" : ",final\n", stream);
}

static char *format_stage(const struct writer *writer, size_t path, size_t stage, char *text)
{
    *text++ = ',';
    text = format_count(text, stage + 1);
    *text++ = ',';
    text = format_count(text, batch_nodes(writer->batch, path)[stage] + 1);
    if (!writer->labels.times)
        return text;
    *text++ = ',';
    int64_t time = writer->labels.times[stage];
    return writer->labels.dated ? calendar_format_time(text, time)
                                : calendar_format_clock(text, calendar_minute_of_day(time));
}

/* The rows from `stage` up to `end` of one path under one strategy. */
static char *format_rows(const struct writer *writer, size_t path, size_t strategy, size_t stage,
                         size_t end, char *text)
{
    const struct batch *batch = writer->batch;
    const struct columns *columns = batch->columns;
    char start[LABEL_BYTES], *at = stpcpy(start, batch->strategies->items[strategy].name);
    *at++ = ',';
    at = format_count(at, batch->first + path + 1);
    if (writer->labels.weighted) {
        *at++ = ',';
        at = format_number(at, batch->probabilities[path], DIGITS_PRECISE);
    }
    for (; stage < end; stage++) {
        text = mempcpy(text, start, (size_t)(at - start));
        if (!columns->totals)
            text = format_stage(writer, path, stage, text);
        text = columns_format(columns, batch_values(batch, path, strategy) + stage * columns->count,
                              text);
        if (columns->model->program.maximise)
            text = stpcpy(text, ",max");
        bool final = batch->first + path + 1 == batch->total && stage + 1 == batch_rows(batch);
        text = mempcpy(text, final ? ",1\n" : ",0\n", 3);
    }
    return text;
}

static void format_chunk(struct writer *writer, size_t chunk)
{
    size_t row = writer->formatting.first_row + chunk * writer->chunk_rows;
    size_t end =
        row + writer->chunk_rows < writer->row_count ? row + writer->chunk_rows : writer->row_count;
    size_t rows = batch_rows(writer->batch), strategies = writer->batch->strategies->count;
    char *start = writer->formatting.text + chunk * writer->chunk_bytes, *text = start;
    while (row < end) {
        size_t run = row / rows, first = run * rows;
        size_t stop = first + rows < end ? first + rows : end;
        text = format_rows(writer, run / strategies, run % strategies, row - first, stop - first,
                           text);
        row = stop;
    }
    writer->formatting.lengths[chunk] = (size_t)(text - start);
}

static bool write_round(const struct writer *writer, struct error *error)
{
    for (size_t chunk = 0; chunk < ROUND_CHUNKS; chunk++)
        fwrite(writer->writing.text + chunk * writer->chunk_bytes, 1,
               writer->writing.lengths[chunk], writer->output->stream);
    return output_check(writer->output, error);
}

static bool write_or_format(void *writer, size_t item, struct error *error)
{
    if (item == 0)
        return write_round(writer, error);
    format_chunk(writer, item - 1);
    return true;
}

static bool write_rows(struct team *team, struct writer *writer, struct error *error)
{
    for (size_t row = 0; row < writer->row_count; row += ROUND_CHUNKS * writer->chunk_rows) {
        writer->formatting.first_row = row;
        if (!team_for(team, TEAM_ANYWHERE, 1 + ROUND_CHUNKS, write_or_format, writer, error))
            return false;
        struct round written = writer->writing;
        writer->writing = writer->formatting;
        writer->formatting = written;
    }
    return write_round(writer, error);
}

bool trajectories_write(struct team *team, const struct batch *batch, struct row_labels labels,
                        struct output *output, struct error *error)
{
    size_t row_bytes = LABEL_BYTES + batch->columns->count * NUMBER_BYTES;
    struct writer writer = {
        .batch = batch,
        .labels = labels,
        .output = output,
        .row_count = batch->count * batch->strategies->count * batch_rows(batch),
        .chunk_rows = 1 + CHUNK_BYTES / row_bytes,
    };
    writer.chunk_bytes = writer.chunk_rows * row_bytes;
    char *text = NULL;
    size_t capacity = 0, round_bytes = ROUND_CHUNKS * writer.chunk_bytes;
    if (!memory_grow(&text, &capacity, 2 * round_bytes, 1, error))
        return false;
    writer.formatting.text = text;
    writer.writing.text = text + round_bytes;
    if (batch->first == 0)
        write_header(&writer);
    bool written = write_rows(team, &writer, error);
    free(text);
    return written;
}
