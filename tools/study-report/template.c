#include "template.h"

#include "common/memory.h"
#include "common/text/format.h"
#include "common/text/input.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TEMPLATE_BYTES = 1 << 20, MAX_DEPTH = 40 };

enum markup { MARKUP_NONE, MARKUP_HTML, MARKUP_CSV };

enum tag_kind {
    TAG_FOR,
    TAG_IF,
    TAG_ELSE,
    TAG_END,
    TAG_LET,
    TAG_SQL,
    TAG_INCLUDE,
    TAG_CHART,
    TAG_COMMENT,
    TAG_VALUE,
    TAG_NONE
};
static const char *const KEYWORDS[TAG_VALUE] = {"for", "if",      "else",  "end", "let",
                                                "sql", "include", "chart", "#"};

struct tag {
    enum tag_kind kind;
    const char *start, *argument, *next;
    int length; /* of the argument */
};

struct rendering {
    struct database *database;
    FILE *stream;
    enum markup markup;
    const char *path, *text; /* of the template at hand */
    int depth;
    bool error_is_placed;
    struct error *error;
};

static bool render_file(struct rendering *rendering, const char *path);
static bool render_span(struct rendering *rendering, const char *at, const char *end);

/* The first tag from `at` on. One of kind TAG_NONE starts at the end, or at a {{ left open. */
static struct tag find_tag(const char *at)
{
    const char *start = strstr(at, "{{"), *close = start ? strstr(start, "}}") : NULL;
    if (!close) {
        const char *end = at + strlen(at);
        return (struct tag){.kind = TAG_NONE, .start = start ? start : end, .next = end};
    }
    const char *word = start + 2;
    size_t length = strcspn(word, " \n}");
    enum tag_kind kind = 0;
    while (kind < TAG_VALUE &&
           (strlen(KEYWORDS[kind]) != length || strncmp(word, KEYWORDS[kind], length) != 0))
        kind++;
    const char *argument = kind == TAG_VALUE ? word : word + length + strspn(word + length, " ");
    return (struct tag){kind, start, argument, close + 2, (int)(close - argument)};
}

/* Where the text goes on: a line that holds only a tag leaves no empty line. */
static const char *after(const struct rendering *rendering, struct tag tag)
{
    bool starts_line = tag.start == rendering->text || tag.start[-1] == '\n';
    return tag.next + (tag.kind != TAG_VALUE && starts_line && *tag.next == '\n');
}

/* The {{else}} or {{end}} that closes the block after `tag`. */
static struct tag find_closing(struct tag tag)
{
    for (int open = 1; open > 0 && (tag = find_tag(tag.next)).kind != TAG_NONE;)
        open += (tag.kind <= TAG_IF) - (tag.kind == TAG_END || (tag.kind == TAG_ELSE && open == 1));
    return tag;
}

/* In HTML and CSV an indented line continues the one before. */
static void write_literal(const struct rendering *rendering, const char *at, const char *end)
{
    for (; at < end; at++) {
        bool continues = rendering->markup != MARKUP_NONE && at[0] == '\n' && at[1] == ' ';
        if (continues)
            at += strspn(at + 1, " ");
        if (!continues || rendering->markup == MARKUP_HTML)
            putc(*at, rendering->stream);
    }
}

static void write_text(const struct rendering *rendering, const char *text)
{
    if (rendering->markup == MARKUP_CSV)
        write_csv_text(rendering->stream, text);
    for (; rendering->markup != MARKUP_CSV && *text; text++)
        if (rendering->markup == MARKUP_HTML && strchr("&<>\"", *text))
            fprintf(rendering->stream, "&#%d;", *text);
        else
            putc(*text, rendering->stream);
}

static const char *column_text(sqlite3_stmt *query, int column)
{
    const char *text = (const char *)sqlite3_column_text(query, column);
    return text ? text : "";
}

static void write_row(const struct rendering *rendering, sqlite3_stmt *query)
{
    for (int i = 0; i < sqlite3_data_count(query); i++) {
        fputs(i ? "," : "", rendering->stream);
        int type = sqlite3_column_type(query, i);
        if (type == SQLITE_FLOAT || type == SQLITE_INTEGER)
            write_number(rendering->stream, sqlite3_column_double(query, i), DIGITS_PRECISE);
        else
            write_text(rendering, column_text(query, i));
    }
}

/* Moves to the query's next row. It has no data once the rows are used up. */
static bool step(struct rendering *rendering, sqlite3_stmt *query)
{
    int status = sqlite3_step(query);
    rendering->error_is_placed |= status == SQLITE_CONSTRAINT; /* refuse() speaks to the user */
    return status == SQLITE_ROW || status == SQLITE_DONE ||
           database_failure(rendering->database, rendering->error);
}

static bool write_csv(struct rendering *rendering, sqlite3_stmt *query)
{
    bool stepped = step(rendering, query);
    for (int i = 0, count = sqlite3_column_count(query); stepped && i < count; i++) {
        write_text(rendering, sqlite3_column_name(query, i));
        putc(i + 1 < count ? ',' : '\n', rendering->stream);
    }
    for (; stepped && sqlite3_data_count(query); stepped = step(rendering, query)) {
        write_row(rendering, query);
        putc('\n', rendering->stream);
    }
    return stepped;
}

static bool place_error(struct rendering *rendering, const char *at)
{
    size_t line = 1;
    for (const char *letter = rendering->text; letter < at; letter++)
        line += *letter == '\n';
    if (!rendering->error_is_placed)
        error_prefix(rendering->error, "%s:%zu", rendering->path, line);
    rendering->error_is_placed = true;
    return false;
}

static bool run_statements(struct rendering *rendering, const char *at, const char *end)
{
    char *text = strndup(at, (size_t)(end - at));
    bool done = text || fail(rendering->error, "out of memory");
    for (const char *rest = text; done && *rest;) {
        const char *start = at + (rest - text) + strspn(rest, " \n");
        sqlite3_stmt *query = NULL;
        done = (database_prepare(rendering->database, &rest, &query, rendering->error) &&
                (!query || write_csv(rendering, query))) ||
               place_error(rendering, start);
        sqlite3_finalize(query);
    }
    free(text);
    return done;
}

/* Starts the query that a tag stands for, and moves to its first row. */
static bool start_query(struct rendering *rendering, struct tag tag, sqlite3_stmt **query)
{
    const char *form =
        tag.kind == TAG_IF ? "SELECT 1 AS \"\" WHERE (%.*s)"
        : tag.kind == TAG_CHART
            ? "WITH asked (name, title) AS (SELECT %.*s) SELECT title, ifnull(svg, "
              "refuse('the chart ' || name || ' was not given')) FROM asked LEFT JOIN "
              "charts ON charts.file = replace(name, '-', '_')"
            : "SELECT %.*s";
    char *text = sqlite3_mprintf(form, tag.length, tag.argument);
    const char *rest = text;
    bool started = (text || fail(rendering->error, "out of memory")) &&
                   database_prepare(rendering->database, &rest, query, rendering->error) &&
                   step(rendering, *query);
    sqlite3_free(text);
    return started;
}

/* {{for}} and {{if}}. Moves the tag to their {{end}}. */
static bool render_block(struct rendering *rendering, struct tag *tag, sqlite3_stmt *query)
{
    struct tag middle = find_closing(*tag);
    struct tag end = middle.kind == TAG_ELSE ? find_closing(middle) : middle;
    if (end.kind != TAG_END)
        return fail(rendering->error, "this {{%s}} has no {{end}}", KEYWORDS[tag->kind]);
    const char *body = after(rendering, *tag);
    bool is_loop = tag->kind == TAG_FOR;
    *tag = end;
    if (!sqlite3_data_count(query))
        return render_span(rendering, after(rendering, middle), end.start);
    size_t outer_count = rendering->database->variable_count;
    while (sqlite3_data_count(query)) {
        if ((is_loop && !database_set_row(rendering->database, query, rendering->error)) ||
            !render_span(rendering, body, middle.start) || !step(rendering, query))
            return false;
        if (is_loop)
            database_forget(rendering->database, outer_count);
    }
    return true;
}

static void write_chart(const struct rendering *rendering, sqlite3_stmt *query)
{
    fputs("<h3>", rendering->stream);
    write_text(rendering, column_text(query, 0));
    fputs("</h3>\n<div role=\"img\" aria-label=\"", rendering->stream);
    write_text(rendering, column_text(query, 0));
    fprintf(rendering->stream, "\">\n%s</div>\n", column_text(query, 1));
}

static bool render_query(struct rendering *rendering, struct tag *tag)
{
    sqlite3_stmt *query = NULL;
    bool rendered = start_query(rendering, *tag, &query);
    if (rendered && tag->kind == TAG_VALUE)
        write_row(rendering, query);
    else if (rendered && tag->kind == TAG_CHART)
        write_chart(rendering, query);
    else if (rendered && tag->kind == TAG_LET)
        rendered = database_set_row(rendering->database, query, rendering->error);
    else if (rendered)
        rendered = render_block(rendering, tag, query);
    sqlite3_finalize(query);
    return rendered;
}

static bool render_tag(struct rendering *rendering, struct tag *tag)
{
    char path[PATH_MAX];
    switch (tag->kind) {
    case TAG_COMMENT:
        return true;
    case TAG_NONE:
        return fail(rendering->error, "this {{ has no }}");
    case TAG_ELSE:
    case TAG_END:
        return fail(rendering->error, "this {{%s}} follows no {{for}} or {{if}}",
                    KEYWORDS[tag->kind]);
    case TAG_SQL:
        return run_statements(rendering, tag->argument, tag->argument + tag->length);
    case TAG_INCLUDE:
        snprintf(path, sizeof path, "%.*s%.*s", (int)(basename(rendering->path) - rendering->path),
                 rendering->path, tag->length, tag->argument);
        return render_file(rendering, path);
    default:
        return render_query(rendering, tag);
    }
}

static bool render_span(struct rendering *rendering, const char *at, const char *end)
{
    bool rendered = ++rendering->depth <= MAX_DEPTH ||
                    fail(rendering->error, "blocks and includes nest more than %d deep", MAX_DEPTH);
    while (rendered && at < end) {
        struct tag tag = find_tag(at);
        write_literal(rendering, at, tag.start);
        if (tag.start >= end)
            break;
        at = tag.start;
        rendered = render_tag(rendering, &tag) || place_error(rendering, at);
        at = rendered ? after(rendering, tag) : end;
    }
    rendering->depth--;
    return rendered;
}

static bool has_ending(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ending) == 0;
}

static bool render_file(struct rendering *rendering, const char *path)
{
    char *text = input_read_text(path, MAX_TEMPLATE_BYTES, rendering->error);
    if (!text)
        return false;
    struct rendering inner = *rendering;
    inner.path = path;
    inner.text = text;
    const char *end = text + strlen(text);
    bool rendered = has_ending(path, ".sql") ? run_statements(&inner, text, end)
                                             : render_span(&inner, text, end);
    rendering->error_is_placed = inner.error_is_placed;
    free(text);
    return rendered;
}

bool template_render(struct database *database, const char *path, FILE *stream, struct error *error)
{
    enum markup markup = has_ending(path, ".sql") || has_ending(path, ".csv") ? MARKUP_CSV
                         : has_ending(path, ".txt")                           ? MARKUP_NONE
                                                                              : MARKUP_HTML;
    struct rendering rendering = {
        .database = database, .stream = stream, .markup = markup, .error = error};
    return render_file(&rendering, path);
}
