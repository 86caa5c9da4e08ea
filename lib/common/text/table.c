#include "common/text/table.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/fields.h"
#include "common/text/separator.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    SEPARATOR_SAMPLE_LINES = 400,
    MAX_LINES_IN_ROW = 16,
    MAX_TITLE_ROWS = 1000,
    MAX_JSON_BYTES = 64 << 20,
    MAX_EMPTY_ROWS = 2000000, /* in a run; a spreadsheet pads to 1,048,576 at most */
};

struct table {
    struct lines *lines;
    struct field_format format;
    struct fields fields;
    bool live;

    /* What 1.234 and 1,234 mean is learnt from the numbers that can be read in only one way. */
    bool seen_marks[2];
    uint64_t small_wholes; /* a bit for each column, modulo 64, that has had one */
    bool mark_settled, mark_given;
    enum decimal_mark mark;
    const char *decimal_advice;
};

static bool starts_with(const struct line *line, size_t at, const char *prefix)
{
    return line->length - at >= strlen(prefix) &&
           strncasecmp(line->text + at, prefix, strlen(prefix)) == 0;
}

enum markup { MARKUP_NONE, MARKUP_JSON, MARKUP_XML };

static enum markup markup_of(const struct line *line)
{
    size_t at = 0;
    while (at < line->length && isspace((unsigned char)line->text[at]))
        at++;
    if (starts_with(line, at, "{") || starts_with(line, at, "[{") || starts_with(line, at, "[[") ||
        starts_with(line, at, "[\"") || starts_with(line, at, "[ {") ||
        starts_with(line, at, "[ [") || starts_with(line, at, "[]") ||
        (starts_with(line, at, "[") &&
         (at + 1 == line->length || isdigit((unsigned char)line->text[at + 1]))))
        return MARKUP_JSON;
    if (starts_with(line, at, "<?xml") || starts_with(line, at, "<!doctype") ||
        starts_with(line, at, "<html") || starts_with(line, at, "<table"))
        return MARKUP_XML;
    return MARKUP_NONE;
}

static enum markup peek_at_markup(struct lines *lines)
{
    struct bookmark start = lines_look_ahead(lines);
    struct line line = {.text = ""};
    struct error ignored; /* a bad line is reported when it is read in earnest */
    while (lines_next(lines, &line, &ignored) == READ_RECORD && !line.length) {
    }
    enum markup markup = markup_of(&line);
    lines_return(lines, start);
    return markup;
}

static bool refuse_markup(struct table *table, struct error *error)
{
    static const char *const refusals[] = {
        [MARKUP_JSON] = "this is JSON, not a table; a feed of power or prices can be read with "
                        "series-tidy, and other JSON converted with jq's @csv",
        [MARKUP_XML] = "this is XML or a web page, not a table; download the data as CSV, or open "
                       "it in a spreadsheet and save it as CSV",
    };
    const char *refusal = refusals[peek_at_markup(table->lines)];
    return !refusal || fail_at(error, table->format.file, 0, "%s", refusal);
}

/* Takes over the lines, which may be NULL after a failure. */
static struct table *open_table(struct lines *lines, bool live, struct error *error)
{
    struct table *table = lines ? allocate(1, sizeof *table, error) : NULL;
    if (!table) {
        lines_close(lines);
        return NULL;
    }
    table->live = live;
    table->format = (struct field_format){lines_name(lines), 0, live ? 1 : MAX_LINES_IN_ROW};
    table->decimal_advice = "save the file with decimal points and no thousands separators";
    table->lines = lines;
    if (!refuse_markup(table, error)) {
        table_close(table);
        return NULL;
    }
    table->format.separator = separator_detect(table->lines, live ? 1 : SEPARATOR_SAMPLE_LINES);
    return table;
}

struct table *table_open(const char *path, struct error *error)
{
    return open_table(lines_open(path, MAX_LINE_BYTES, error), false, error);
}

struct table *table_open_live(const char *path, struct error *error)
{
    return open_table(lines_open(path, MAX_LINE_BYTES, error), true, error);
}

bool table_or_json_open(const char *path, struct table **table, char **json, struct error *error)
{
    struct lines *lines = lines_open(path, MAX_LINE_BYTES, error);
    *table = NULL;
    *json = NULL;
    if (lines && peek_at_markup(lines) == MARKUP_JSON) {
        *json = lines_read_rest(lines, MAX_JSON_BYTES, error);
        lines_close(lines);
    } else {
        *table = open_table(lines, false, error);
    }
    return *table || *json;
}

void table_close(struct table *table)
{
    if (!table)
        return;
    lines_close(table->lines);
    fields_free(&table->fields);
    free(table);
}

const char *table_name(const struct table *table)
{
    return table->format.file;
}

char table_separator(const struct table *table)
{
    return table->format.separator;
}

enum read_result table_next(struct table *table, struct table_row *row, struct error *error)
{
    struct fields *fields = &table->fields;
    for (size_t empty = 0; empty < MAX_EMPTY_ROWS || table->live; empty++) {
        struct line line;
        lines_mark(table->lines);
        enum read_result result = lines_next(table->lines, &line, error);
        if (result != READ_RECORD)
            return result;
        if (line.number <= MAX_TITLE_ROWS && separator_declared(&line))
            continue;
        if (!fields_split(fields, &table->format, line, table->lines, error))
            return READ_FAILED;
        *row = (struct table_row){fields->items, fields->count, fields->line, fields->terminated,
                                  fields->width};
        if (row->count)
            return READ_RECORD;
    }
    error_format(error, table_name(table), fields->line,
                 "more than the limit of %d empty rows; delete them", MAX_EMPTY_ROWS);
    return READ_FAILED;
}

void table_unread(struct table *table)
{
    lines_rewind(table->lines);
}

struct bookmark table_look_ahead(struct table *table)
{
    return lines_look_ahead(table->lines);
}

void table_return(struct table *table, struct bookmark bookmark)
{
    lines_return(table->lines, bookmark);
}

bool table_find_header(struct table *table, const char *name, struct table_row *header,
                       struct error *error)
{
    size_t rows = 0;
    for (; rows < MAX_TITLE_ROWS; rows++) {
        enum read_result result = table_next(table, header, error);
        if (result == READ_FAILED)
            return false;
        if (result == READ_END)
            break;
        if (table_column(header, name) != NOT_FOUND)
            return true;
    }
    if (!rows)
        return fail_at(error, table_name(table), 0,
                       "is empty; if it comes from another command, see that command's message");
    return fail_at(error, table_name(table), 0,
                   "no header with a column '%s'; is it the right kind of file?", name);
}

size_t table_column(const struct table_row *header, const char *name)
{
    for (size_t column = 0; column < header->count; column++)
        if (spelled_alike(header->fields[column], name))
            return column;
    return NOT_FOUND;
}

void table_set_decimal_mark(struct table *table, enum decimal_mark mark)
{
    table->mark = mark;
    table->mark_settled = table->mark_given = true;
}

void table_set_decimal_advice(struct table *table, const char *advice)
{
    table->decimal_advice = advice;
}

static void note_mark(bool seen_marks[2], enum number_form form)
{
    seen_marks[DECIMAL_POINT] |= form == NUMBER_POINT;
    seen_marks[DECIMAL_COMMA] |= form == NUMBER_COMMA;
}

static bool is_small_whole(enum number_form form, double value)
{
    return form == NUMBER_UNMARKED && value >= 1 && value < 1000;
}

/* What the numbers from here on show. */
struct witnesses {
    bool in_column[2], elsewhere[2];
    /* A writer that gives 987 no decimals would not give 1.230 three: its mark parts thousands. */
    bool has_small_whole, trailing_zero[2];
};

static void hear_row(struct witnesses *witnesses, const char *const *fields, size_t count,
                     size_t column)
{
    for (size_t i = 0; i < count; i++) {
        double value;
        const char *text = fields[i];
        if (text[0] == '0' && isdigit((unsigned char)text[1]))
            continue; /* a time such as 06.30 */
        enum number_form form = number_parse(text, DECIMAL_POINT, &value);
        note_mark(i == column ? witnesses->in_column : witnesses->elsewhere, form);
        if (i == column && is_small_whole(form, value))
            witnesses->has_small_whole = true;
        if (i == column && form == NUMBER_AMBIGUOUS && text[strlen(text) - 1] == '0')
            witnesses->trailing_zero[strchr(text, '.') ? DECIMAL_COMMA : DECIMAL_POINT] = true;
    }
}

static bool shows_any(const bool marks[2])
{
    return marks[DECIMAL_POINT] || marks[DECIMAL_COMMA];
}

/* The column's own numbers are the best witnesses, and the others' the second best. */
static struct witnesses seek_witnesses(struct table *table, const struct table_row *row,
                                       size_t column)
{
    struct witnesses witnesses = {.has_small_whole = table->small_wholes >> column % 64 & 1};
    hear_row(&witnesses, row->fields, row->count, column);
    struct bookmark start = lines_look_ahead(table->lines);
    struct fields ahead = {.count = 0};
    struct line line;
    struct error ignored;
    for (size_t rows = 0; !table->live && !shows_any(witnesses.in_column); rows++) {
        if ((rows > MAX_TITLE_ROWS &&
             witnesses.elsewhere[DECIMAL_POINT] != witnesses.elsewhere[DECIMAL_COMMA]) ||
            lines_next(table->lines, &line, &ignored) != READ_RECORD ||
            !fields_split(&ahead, &table->format, line, table->lines, &ignored))
            break;
        hear_row(&witnesses, ahead.items, ahead.count, column);
    }
    fields_free(&ahead);
    lines_return(table->lines, start);
    return witnesses;
}

static bool settle_mark(struct table *table, const struct table_row *row, size_t column)
{
    bool *seen = table->seen_marks;
    char separator = table->format.separator;
    /* Where commas part the fields or nothing does, a bare 1.234 is the usual notation. */
    bool point_is_usual = strchr(", \n", separator) && strchr(table_field(row, column), '.');
    if (!shows_any(seen)) {
        struct witnesses heard = seek_witnesses(table, row, column);
        const bool *marks = shows_any(heard.in_column) ? heard.in_column : heard.elsewhere;
        if (!shows_any(marks) && heard.has_small_whole && !point_is_usual)
            marks = heard.trailing_zero;
        memcpy(seen, marks, sizeof table->seen_marks);
        /* Unquoted between commas, 950 and 1.250 were more likely typed than grouped. */
        if (heard.has_small_whole && heard.trailing_zero[DECIMAL_COMMA] &&
            (separator != ',' || table->fields.has_quotes))
            point_is_usual = false;
    }
    table->mark = seen[DECIMAL_COMMA] ? DECIMAL_COMMA : DECIMAL_POINT;
    table->mark_settled =
        seen[DECIMAL_POINT] != seen[DECIMAL_COMMA] || (!shows_any(seen) && point_is_usual);
    return table->mark_settled;
}

bool table_number(struct table *table, const struct table_row *row, size_t column, const char *what,
                  double *value, struct error *error)
{
    const char *text = table_field(row, column), *file = table->format.file;
    enum number_form form = number_parse(text, table->mark, value);
    if (form == NUMBER_INVALID)
        return *text ? fail_at(error, file, row->line, "%s is '%.60s', which is not a number", what,
                               text)
                     : fail_at(error, file, row->line, "%s is empty; it needs a number", what);
    if (table->mark_settled) {
        if (form != (table->mark == DECIMAL_POINT ? NUMBER_COMMA : NUMBER_POINT))
            return true;
        return fail_at(error, file, row->line,
                       "%s is '%.60s', but %s a decimal %s; use one style throughout", what, text,
                       table->mark_given ? "the file is said to have" : "other numbers have",
                       table->mark == DECIMAL_POINT ? "point" : "comma");
    }
    note_mark(table->seen_marks, form);
    table->small_wholes |= (uint64_t)is_small_whole(form, *value) << column % 64;
    if (form != NUMBER_AMBIGUOUS)
        return true;
    if (!settle_mark(table, row, column))
        return fail_at(error, file, row->line,
                       "%s is '%s', where the mark may set off decimals or thousands; %s", what,
                       text, table->decimal_advice);
    number_parse(text, table->mark, value);
    return true;
}

bool table_number_of(struct table *table, const char *text, size_t line, const char *what,
                     double *value, struct error *error)
{
    const struct table_row alone = {&text, 1, line, true, 1};
    return table_number(table, &alone, 0, what, value, error);
}
