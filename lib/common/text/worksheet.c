#include "common/text/worksheet.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SHEET_ROWS = 1 << 20, MAX_SHEET_COLUMNS = 1 << 14, MAX_FORMATS = 1024 };

static bool is(const char *name, const char *other)
{
    return strcmp(name, other) == 0;
}

static bool append(char **text, size_t *length, size_t *capacity, const char *more,
                   struct error *error)
{
    size_t count = strlen(more);
    if (*length + count > MAX_ARCHIVE_BYTES)
        return fail(error, "has more than the limit of 256 MB of text; save a part as CSV");
    if (!RESERVE(text, capacity, *length + count + 1, error) || !*text)
        return false;
    memcpy(*text + *length, more, count + 1);
    *length += count;
    return true;
}

struct table_parse {
    struct sheet_tables *tables;
    bool in_phonetics, in_cell_styles;
    unsigned char formats[MAX_FORMATS]; /* what each number format shows */
};

static bool start_string(void *context, const char *name, const char **attributes,
                         struct error *error)
{
    struct table_parse *parse = context;
    struct sheet_tables *tables = parse->tables;
    (void)attributes;
    parse->in_phonetics |= is(name, "rPh");
    if (!is(name, "si"))
        return true;
    if (tables->string_count == MAX_ARCHIVE_BYTES / sizeof(size_t))
        return fail(error, "has too many texts; save a part as CSV");
    if (!RESERVE(&tables->string_starts, &tables->start_capacity, tables->string_count + 1, error))
        return false;
    tables->string_bytes += tables->strings != NULL; /* past the last one's NUL */
    tables->string_starts[tables->string_count++] = tables->string_bytes;
    return append(&tables->strings, &tables->string_bytes, &tables->string_capacity, "", error);
}

static bool end_string(void *context, const char *name, const char *text, struct error *error)
{
    struct table_parse *parse = context;
    struct sheet_tables *tables = parse->tables;
    parse->in_phonetics &= !is(name, "rPh");
    return !is(name, "t") || parse->in_phonetics ||
           append(&tables->strings, &tables->string_bytes, &tables->string_capacity, text, error);
}

/* Letters count unless they are quoted or escaped, or in brackets other than those of [h]. */
static unsigned char shown_by(const char *code)
{
    unsigned char shown = 0;
    for (const char *at = code; *at && *at != ';'; at++) {
        const char *close = *at == '"' ? strchr(at + 1, '"') : *at == '[' ? strchr(at, ']') : NULL;
        if (close && !(*at == '[' && tolower((unsigned char)at[1]) == 'h'))
            at = close;
        else if (strchr("\\_*", *at) && at[1])
            at++;
        else
            shown |= strchr("dDyY", *at) ? SHOWS_DATE : strchr("hH", *at) ? SHOWS_CLOCK : 0;
    }
    return strncasecmp(code, "standard", 8) == 0 ? 0 : shown;
}

/* The formats that the standard numbers, with those of East Asia. */
static unsigned char shown_by_built_in(size_t id)
{
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47))
        return SHOWS_CLOCK;
    if ((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58))
        return SHOWS_DATE;
    return id == 22 ? SHOWS_DATE | SHOWS_CLOCK : 0;
}

static bool start_style(void *context, const char *name, const char **attributes,
                        struct error *error)
{
    struct table_parse *parse = context;
    struct sheet_tables *tables = parse->tables;
    size_t id = strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10);
    if (is(name, "numFmt") && id < MAX_FORMATS)
        parse->formats[id] = shown_by(xml_attribute(attributes, "formatCode"));
    if (is(name, "cellXfs") || is(name, "cellStyleXfs"))
        parse->in_cell_styles = is(name, "cellXfs");
    if (!is(name, "xf") || !parse->in_cell_styles)
        return true;
    if (!RESERVE(&tables->styles, &tables->style_capacity, tables->style_count + 1, error))
        return false;
    tables->styles[tables->style_count++] = id < MAX_FORMATS ? parse->formats[id] : 0;
    return true;
}

bool sheet_tables_read(struct sheet_tables *tables, struct archive *archive, struct error *error)
{
    const char *strings = "xl/sharedStrings.xml", *styles = "xl/styles.xml";
    struct table_parse parse = {tables, .in_phonetics = false};
    for (size_t id = 0; id < MAX_FORMATS; id++)
        parse.formats[id] = shown_by_built_in(id);
    return (!archive_has(archive, strings) ||
            archive_read_xml(archive, strings,
                             (struct xml_reader){start_string, end_string, &parse}, error)) &&
           (!archive_has(archive, styles) ||
            archive_read_xml(archive, styles, (struct xml_reader){start_style, NULL, &parse},
                             error));
}

void sheet_tables_free(struct sheet_tables *tables)
{
    free(tables->strings);
    free(tables->string_starts);
    free(tables->styles);
}

struct sheet_parse {
    const struct sheet_tables *tables;
    FILE *to;
    size_t row, column; /* of the cell that is being read, from 1 */
    size_t line, place; /* where the writing stands, from 1 */
    size_t filled_rows, width, last_filled;
    char type; /* s: shared text, n: number, e: error, else the text itself */
    unsigned char shown;
    bool in_phonetics;
    char *value;
    size_t value_length, value_capacity;
};

/* "AB12" is in column 28. */
static size_t column_of(const char *reference)
{
    size_t column = 0;
    for (; *reference >= 'A' && *reference <= 'Z' && column <= MAX_SHEET_COLUMNS; reference++)
        column = column * 26 + (size_t)(*reference - 'A' + 1);
    return column;
}

static bool start_cell(void *context, const char *name, const char **attributes,
                       struct error *error)
{
    struct sheet_parse *parse = context;
    const char *reference = xml_attribute(attributes, "r");
    parse->in_phonetics |= is(name, "rPh");
    if (is(name, "row")) {
        parse->row = *reference ? strtoul(reference, NULL, 10) : parse->row + 1;
        parse->column = 0;
    } else if (is(name, "c")) {
        const char *type = xml_attribute(attributes, "t");
        size_t style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
        parse->column = *reference ? column_of(reference) : parse->column + 1;
        parse->type = (char)(!*type ? 'n' : type[1] ? 't' : *type);
        parse->shown = style < parse->tables->style_count ? parse->tables->styles[style] : 0;
        parse->value_length = 0;
    }
    return (parse->row <= MAX_SHEET_ROWS && parse->column <= MAX_SHEET_COLUMNS) ||
           fail(error, "has a cell beyond the largest sheet; is it whole?");
}

static void write_text(FILE *to, const char *text)
{
    putc_unlocked('"', to);
    for (; *text; text++) {
        if (*text == '"')
            putc_unlocked('"', to);
        putc_unlocked((unsigned char)*text < ' ' ? ' ' : *text, to);
    }
    putc_unlocked('"', to);
}

/* What a style hides of a date or its time of day is written all the same. */
static void write_time(const struct sheet_parse *parse, double days)
{
    enum { DAY_OF_1970 = 25569, DAYS_TO_1904 = 1462 };
    char text[TIME_TEXT_BYTES];
    int64_t seconds = llround(days * MINUTES_PER_DAY * 60), minutes = seconds / 60;
    int64_t first_day = (parse->tables->counts_from_1904 ? DAYS_TO_1904 : 0) - DAY_OF_1970;
    if (minutes <= MINUTES_PER_DAY)
        calendar_format_clock(text, (int)minutes);
    else
        calendar_format_time(text, minutes + first_day * MINUTES_PER_DAY);
    if (minutes > MINUTES_PER_DAY && !(parse->shown & SHOWS_CLOCK) && days == floor(days))
        fprintf(parse->to, "%.10s", text);
    else
        fprintf(parse->to, seconds % 60 ? "%s:%02d" : "%s", text, (int)(seconds % 60));
}

static bool write_value(const struct sheet_parse *parse, struct error *error)
{
    enum { LAST_DAY = 2900000 };
    const struct sheet_tables *tables = parse->tables;
    double number;
    enum number_form form =
        parse->type == 'n' ? number_parse(parse->value, DECIMAL_POINT, &number) : NUMBER_INVALID;
    if (parse->type == 's') {
        size_t index = strtoul(parse->value, NULL, 10);
        if (index >= tables->string_count)
            return fail(error, "row %zu refers to a text that it lacks; is it whole?", parse->row);
        write_text(parse->to, tables->strings + tables->string_starts[index]);
    } else if (form == NUMBER_INVALID || strchr(parse->value, ',')) {
        write_text(parse->to, parse->type == 'e' ? "#N/A" : parse->value);
    } else if (parse->shown && number >= 0 && number < LAST_DAY) {
        write_time(parse, number);
    } else {
        /* 1.2340 cannot be taken for a thousand. */
        fprintf(parse->to, form == NUMBER_AMBIGUOUS ? "%s0" : "%s", parse->value);
    }
    return true;
}

/* A row is as wide as the widest before it, as a spreadsheet saves it. */
static void move_to(struct sheet_parse *parse, size_t line, size_t place)
{
    for (; line > parse->line && parse->place < parse->width; parse->place++)
        putc_unlocked(',', parse->to);
    for (; parse->line < line; parse->line++, parse->place = 1)
        putc_unlocked('\n', parse->to);
    for (; parse->place < place; parse->place++)
        putc_unlocked(',', parse->to);
    parse->width = place > parse->width ? place : parse->width;
}

static bool end_cell(void *context, const char *name, const char *text, struct error *error)
{
    struct sheet_parse *parse = context;
    parse->in_phonetics &= !is(name, "rPh");
    if (is(name, "v") || (is(name, "t") && !parse->in_phonetics))
        return append(&parse->value, &parse->value_length, &parse->value_capacity, text, error);
    if (!is(name, "c") || !parse->value_length)
        return true;
    bool is_new_row = parse->row > parse->last_filled;
    if (!parse->row || !parse->column || parse->row < parse->line ||
        (!is_new_row && parse->column <= parse->place))
        return fail(error, "the cells of row %zu are out of order; save the sheet again",
                    parse->row);
    if (ftell(parse->to) > MAX_ARCHIVE_BYTES || ferror(parse->to))
        return fail(error, "has more than the limit of 256 MB of text; save a part as CSV");
    parse->filled_rows += is_new_row;
    parse->last_filled = parse->row;
    move_to(parse, parse->row, parse->column);
    return write_value(parse, error);
}

bool worksheet_write(struct archive *archive, const char *member, const struct sheet_tables *tables,
                     FILE *to, size_t *rows, struct error *error)
{
    struct sheet_parse parse = {tables, to, .line = 1, .place = 1};
    bool succeeded =
        archive_read_xml(archive, member, (struct xml_reader){start_cell, end_cell, &parse}, error);
    move_to(&parse, parse.line + 1, 1);
    free(parse.value);
    *rows = parse.filled_rows;
    return succeeded;
}
