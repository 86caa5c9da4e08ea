/* Graphviz's own layout takes minutes on a four-day lattice, so every position is given. */
#include "drawing.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/notice.h"
#include "common/text/format.h"

#include <string.h>

/* Past these, labels would hide the picture. */
enum { MAX_LABELLED_EDGES = 12, MAX_SHOWN_COLUMNS = 6 };
/* In points. */
enum { INCH = 72, LETTER = 7, LINE = 14, MARGIN = 12, NODE_GAP = 30, STAGE_GAP = 130 };
enum { VALUE_LETTERS = 9 };

struct canvas {
    const struct lattice *lattice;
    double node_width, node_height;
    size_t widest;
    FILE *stream;
};

struct spot {
    double x, y;
};

static struct canvas measure(const struct lattice *lattice, FILE *stream)
{
    const struct names *columns = &lattice->columns;
    bool has_noise = false;
    for (size_t t = 0; t < lattice->stage_count; t++)
        has_noise |= lattice->stages[t].noise.markov_node != NULL;
    size_t letters = has_noise ? 16 : 3, lines = has_noise + (columns->count ? 0U : 1U);
    for (size_t column = 0; column < columns->count && column <= MAX_SHOWN_COLUMNS; column++) {
        size_t length = strnlen(columns->items[column], MAX_NAME_BYTES) + VALUE_LETTERS;
        letters = length > letters ? length : letters;
        lines++;
    }
    return (struct canvas){lattice, (double)(letters * LETTER + MARGIN),
                           (double)(lines * LINE + MARGIN), lattice_width(lattice), stream};
}

/* `column` counts from 1, after that of a random start. Each stage is centred. */
static struct spot place(const struct canvas *canvas, size_t column, size_t node, size_t count)
{
    return (struct spot){(double)column * (canvas->node_width + STAGE_GAP),
                         ((double)(count - 1) / 2 - (double)node) *
                             (canvas->node_height + NODE_GAP)};
}

/* Graphviz reads backslash escapes and HTML entities within a quoted label. */
static void write_label_text(const char *name, FILE *stream)
{
    char text[MAX_NAME_BYTES + 1];
    snprintf(text, sizeof text, "%s", name);
    text_make_printable(text);
    for (const char *at = text; *at; at++) {
        if (strchr("\"\\", *at))
            putc('\\', stream);
        putc(*at, stream);
        if (*at == '&')
            fputs("amp;", stream);
    }
}

static void write_node(const struct canvas *canvas, size_t stage, size_t node)
{
    const struct lattice *lattice = canvas->lattice;
    const struct names *columns = &lattice->columns;
    FILE *stream = canvas->stream;
    struct spot spot = place(canvas, stage + 1, node, lattice->stages[stage].node_count);
    fprintf(stream, "  s%zun%zu [pos=\"%.0f,%.0f\", label=\"", stage + 1, node + 1, spot.x, spot.y);
    if (lattice->stages[stage].noise.markov_node)
        fprintf(stream, "chance %.3g\\n", lattice->stages[stage].noise.probability[node]);
    if (columns->count == 0)
        fprintf(stream, "%zu", node + 1);
    for (size_t column = 0; column < columns->count && column < MAX_SHOWN_COLUMNS; column++) {
        char value[NUMBER_BYTES];
        if (column > 0)
            fputs("\\n", stream);
        write_label_text(columns->items[column], stream);
        fprintf(stream, " = %s",
                format_readable(value, lattice_data(lattice, stage, node)[column]));
    }
    fputs(columns->count > MAX_SHOWN_COLUMNS ? "\\n...\"];\n" : "\"];\n", stream);
}

/* The nodes of one Markov node, which edges join as a whole. */
struct group {
    size_t first, end;
};

static struct group group_from(const struct lattice *lattice, size_t stage, size_t first)
{
    struct group group = {first, first};
    while (group.end < lattice->stages[stage].node_count &&
           lattice_markov_node(lattice, stage, group.end) ==
               lattice_markov_node(lattice, stage, first))
        group.end++;
    return group;
}

static struct spot centre_of(const struct canvas *canvas, size_t column, struct group group,
                             size_t count)
{
    struct spot top = place(canvas, column, group.first, count);
    return (struct spot){top.x, (top.y + place(canvas, column, group.end - 1, count).y) / 2};
}

/* A dashed box around each Markov node; past the last stage, the place that a cycle returns to. */
static void write_frames(const struct canvas *canvas, size_t column, size_t stage)
{
    const struct lattice *lattice = canvas->lattice;
    size_t count = lattice->stages[stage].node_count;
    bool is_return = column > lattice->stage_count;
    for (struct group group = group_from(lattice, stage, 0); group.first < count;
         group = group_from(lattice, stage, group.end)) {
        struct spot centre = centre_of(canvas, column, group, count);
        double height = (double)(group.end - group.first) * (canvas->node_height + NODE_GAP) -
                        NODE_GAP + MARGIN;
        fprintf(
            canvas->stream,
            "  s%zu%c%zu [pos=\"%.0f,%.0f\", style=\"rounded,dashed\", width=%.3f, height=%.3f, "
            "label=\"",
            column, is_return ? 'n' : 'm', group.first + 1, centre.x, centre.y,
            (canvas->node_width + MARGIN) / INCH, height / INCH);
        if (is_return)
            fprintf(canvas->stream, "%zu", lattice_markov_node(lattice, stage, group.first) + 1);
        fputs("\"];\n", canvas->stream);
    }
}

static void write_title(const struct canvas *canvas, size_t column, size_t stage, const char *note)
{
    struct spot top = place(canvas, column, 0, canvas->widest);
    fprintf(canvas->stream,
            "  s%zu [pos=\"%.0f,%.0f\", label=\"stage %zu%s%s\", shape=plaintext, style=\"\"];\n",
            column, top.x, top.y + canvas->node_height / 2 + NODE_GAP, stage + 1,
            *note ? "\\n" : "", note);
}

static void write_stage(const struct canvas *canvas, size_t t)
{
    const struct lattice_stage *stage = &canvas->lattice->stages[t];
    char start[TIME_TEXT_BYTES];
    lattice_format_start(stage, start);
    write_title(canvas, t + 1, t, start);
    if (stage->noise.markov_node)
        write_frames(canvas, t + 1, t);
    for (size_t node = 0; node < stage->node_count; node++)
        write_node(canvas, t, node);
}

/* A straight line, as a Bezier curve. Its label stands off the middle, where lines cross. */
static void write_course(const struct canvas *canvas, struct spot from, struct spot to,
                         double probability, bool labelled)
{
    fprintf(canvas->stream, " [pos=\"%.0f,%.0f %.0f,%.0f %.0f,%.0f %.0f,%.0f\", penwidth=%.2f, ",
            from.x, from.y, from.x, from.y, to.x, to.y, to.x, to.y, 0.2 + 2.8 * probability);
    if (labelled)
        fprintf(canvas->stream, "lp=\"%.0f,%.0f\", ", 0.72 * from.x + 0.28 * to.x,
                0.72 * from.y + 0.28 * to.y + LETTER);
    fprintf(canvas->stream, "%s=\"%.3g\"];\n", labelled ? "label" : "tooltip", probability);
}

/* The edges from `column` into the next, which shows `stage`. */
static void write_edges(const struct canvas *canvas, size_t column, struct group from, size_t stage,
                        double min_probability)
{
    const struct lattice *lattice = canvas->lattice;
    size_t count = lattice->stages[stage].node_count;
    size_t origins = column ? lattice_markov_count(lattice, column - 1) : 1;
    double probabilities[MAX_NODES];
    lattice_gather(lattice, stage,
                   column ? lattice_departure(lattice, column - 1, from.first)
                          : lattice_arrival(lattice, 0, 0),
                   probabilities);
    struct spot tail = centre_of(canvas, column, from, lattice_origins(lattice, column));
    tail.x += canvas->node_width / 2;
    for (struct group to = group_from(lattice, stage, 0); to.first < count;
         to = group_from(lattice, stage, to.end)) {
        double probability = probabilities[lattice_markov_node(lattice, stage, to.first)];
        if (probability == 0 || probability < min_probability)
            continue;
        struct spot head = centre_of(canvas, column + 1, to, count);
        head.x -= canvas->node_width / 2;
        fprintf(canvas->stream, "  s%zun%zu -> s%zun%zu", column, from.first + 1, column + 1,
                to.first + 1);
        write_course(canvas, tail, head, probability,
                     origins * lattice_markov_count(lattice, stage) <= MAX_LABELLED_EDGES);
    }
}

static void write_departures(const struct canvas *canvas, size_t stage, double min_probability)
{
    const struct lattice *lattice = canvas->lattice;
    for (struct group from = group_from(lattice, stage, 0); from.first < from.end;
         from = group_from(lattice, stage, from.end))
        write_edges(canvas, stage + 1, from, lattice_next_stage(lattice, stage), min_probability);
}

static void write_return(const struct canvas *canvas, double min_probability)
{
    const struct lattice *lattice = canvas->lattice;
    char note[64];
    snprintf(note, sizeof note, "again, times %.6g", lattice->cycle.discount);
    write_title(canvas, lattice->stage_count + 1, lattice->cycle.to, note);
    write_frames(canvas, lattice->stage_count + 1, lattice->cycle.to);
    write_departures(canvas, lattice->stage_count - 1, min_probability);
}

void drawing_write(const struct lattice *lattice, struct drawing drawing, FILE *stream)
{
    struct canvas canvas = measure(lattice, stream);
    fprintf(
        stream,
        "digraph lattice {\n"
        "  layout=nop2;\n"
        "  outputorder=edgesfirst;\n"
        "  node [shape=box, style=\"rounded,filled\", color=\"#0072b2\", fillcolor=\"#e3f1fa\", "
        "fontname=Helvetica, fontsize=11, width=%.3f, height=%.3f];\n"
        "  edge [color=\"#a0a0a0\", dir=none, fontname=Helvetica, fontsize=10];\n",
        canvas.node_width / INCH, canvas.node_height / INCH);
    bool random_start = lattice_markov_count(lattice, 0) > 1;
    if (random_start)
        fputs("  s0n1 [pos=\"0,0\", label=\"start\"];\n", stream);
    for (size_t stage = 0; stage < lattice->stage_count && stage < drawing.stage_count; stage++) {
        write_stage(&canvas, stage);
        if (stage > 0)
            write_departures(&canvas, stage - 1, drawing.min_probability);
        else if (random_start)
            write_edges(&canvas, 0, (struct group){0, 1}, 0, drawing.min_probability);
    }
    if (lattice_is_cyclic(lattice) && drawing.stage_count >= lattice->stage_count)
        write_return(&canvas, drawing.min_probability);
    fputs("}\n", stream);
}
