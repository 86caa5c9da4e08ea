#include "series/scenarios.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"
#include "common/text/format.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

bool scenarios_allocate(struct scenarios *scenarios, struct error *error)
{
    size_t samples = scenarios->sample_count, steps = scenarios->step_count;
    if (steps >= MAX_COLUMNS || samples * steps > MAX_SCENARIO_CELLS)
        return fail(error,
                    "%zu samples of %zu steps pass the limit of %d steps and %d values in a "
                    "scenario table; use fewer samples or days",
                    samples, steps, MAX_COLUMNS - 1, MAX_SCENARIO_CELLS);
    scenarios->mw = allocate(samples * steps, sizeof *scenarios->mw, error);
    return scenarios->mw != NULL;
}

void scenarios_free(struct scenarios *scenarios)
{
    free(scenarios->mw);
    *scenarios = (struct scenarios){0};
}

/* The format has no end mark. So it is written in pieces that a pipe takes whole and that end
 * after a comma: wherever the writer is killed, the reader finds a last row that is too short. */
struct piece {
    char text[PIPE_BUF];
    char *end;
};

static void piece_flush(struct piece *piece, FILE *stream)
{
    fwrite(piece->text, 1, (size_t)(piece->end - piece->text), stream);
    fflush(stream);
    piece->end = piece->text;
}

/* Leaves room for a row's last field and the next one's first. */
static void piece_add_comma(struct piece *piece, FILE *stream)
{
    *piece->end++ = ',';
    if (piece->text + sizeof piece->text - piece->end < 3L * NUMBER_BYTES)
        piece_flush(piece, stream);
}

void scenarios_write(const struct scenarios *scenarios, FILE *stream)
{
    struct piece piece;
    piece.end = stpcpy(piece.text, "scenario");
    for (size_t step = 0; step < scenarios->step_count; step++) {
        piece_add_comma(&piece, stream);
        piece.end = calendar_format_clock(piece.end, scenarios->first_minute +
                                                         (int)step * scenarios->step_minutes);
    }
    for (size_t sample = 0; sample < scenarios->sample_count && !ferror(stream); sample++) {
        *piece.end++ = '\n';
        piece.end = format_count(piece.end, sample + 1);
        for (size_t step = 0; step < scenarios->step_count; step++) {
            piece_add_comma(&piece, stream);
            piece.end =
                format_number(piece.end, scenarios_row(scenarios, sample)[step], DIGITS_PLAIN);
        }
    }
    *piece.end++ = '\n';
    piece_flush(&piece, stream);
}

void scenarios_scale(struct scenarios *scenarios, double factor)
{
    for (size_t i = 0; i < scenarios->sample_count * scenarios->step_count; i++)
        scenarios->mw[i] *= factor;
}

bool scenarios_resample(struct scenarios *scenarios, int step_minutes, struct error *error)
{
    if (step_minutes == scenarios->step_minutes)
        return true;
    int span_minutes = (int)scenarios->step_count * scenarios->step_minutes;
    if (span_minutes % step_minutes != 0 || scenarios->first_minute % step_minutes != 0)
        return fail(error,
                    "steps of %d minutes do not fit the table's first and last column; give "
                    "--step %dm",
                    step_minutes, scenarios->step_minutes);
    struct scenarios moved = *scenarios;
    moved.step_minutes = step_minutes;
    moved.step_count = (size_t)(span_minutes / step_minutes);
    if (!scenarios_allocate(&moved, error))
        return false;
    double *mw = moved.mw;
    for (size_t sample = 0; sample < moved.sample_count; sample++) {
        struct series row = {.step_minutes = scenarios->step_minutes,
                             .count = scenarios->step_count,
                             .mw = scenarios_row(scenarios, sample)};
        for (int minute = 0; minute < span_minutes; minute += step_minutes)
            *mw++ = series_mean(&row, minute, minute + step_minutes);
    }
    scenarios_free(scenarios);
    *scenarios = moved;
    return true;
}
