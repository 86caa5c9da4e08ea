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
    FILE *stream;
};

struct spot {
    double x, y;
};

static struct canvas measure(const struct lattice *lattice, FILE *stream)
{
    const struct names *columns = &lattice->columns;
    size_t letters = 3, lines = columns->count ? 0 : 1;
    for (size_t column = 0; column < columns->count && column <= MAX_SHOWN_COLUMNS; column++) {
        size_t length = strnlen(columns->items[column], MAX_NAME_BYTES) + VALUE_LETTERS;
        letters = length > letters ? length : letters;
        lines++;
    }
    return (struct canvas){lattice, (double)(letters * LETTER + MARGIN),
                           (double)(lines * LINE + MARGIN), stream};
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

static void write_stage(const struct canvas *canvas, size_t t, size_t widest)
{
    const struct lattice_stage *stage = &canvas->lattice->stages[t];
    char clock[TIME_TEXT_BYTES] = "";
    if (stage->minute != NO_TIME)
        calendar_format_clock(stpcpy(clock, "\\n"), stage->minute);
    struct spot top = place(canvas, t + 1, 0, widest);
    fprintf(canvas->stream,
            "  s%zu [pos=\"%.0f,%.0f\", label=\"stage %zu%s\", shape=plaintext, style=\"\"];\n",
            t + 1, top.x, top.y + canvas->node_height / 2 + NODE_GAP, t + 1, clock);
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

static void write_arrivals(const struct canvas *canvas, size_t stage, double min_probability)
{
    const struct lattice *lattice = canvas->lattice;
    size_t origins = lattice_origins(lattice, stage);
    size_t count = lattice->stages[stage].node_count;
    for (size_t from = 0; from < origins; from++)
        for (size_t node = 0; node < count; node++) {
            double probability = lattice_arrival(lattice, stage, from)[node];
            if (probability == 0 || probability < min_probability)
                continue;
            struct spot tail = place(canvas, stage, from, origins);
            struct spot head = place(canvas, stage + 1, node, count);
            tail.x += canvas->node_width / 2;
            head.x -= canvas->node_width / 2;
            fprintf(canvas->stream, "  s%zun%zu -> s%zun%zu", stage, from + 1, stage + 1, node + 1);
            write_course(canvas, tail, head, probability, origins * count <= MAX_LABELLED_EDGES);
        }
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
    bool random_start = lattice->stages[0].node_count > 1;
    if (random_start)
        fputs("  s0n1 [pos=\"0,0\", label=\"start\"];\n", stream);
    size_t widest = lattice_width(lattice);
    for (size_t stage = 0; stage < lattice->stage_count && stage < drawing.stage_count; stage++) {
        write_stage(&canvas, stage, widest);
        if (stage > 0 || random_start)
            write_arrivals(&canvas, stage, drawing.min_probability);
    }
    fputs("}\n", stream);
}
