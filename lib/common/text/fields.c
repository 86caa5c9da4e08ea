#include "common/text/fields.h"

#include "common/limits.h"
#include "common/memory.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

/* Spaces, control characters, no-break spaces, zero-width spaces and direction marks. */
static size_t padding_length(const char *text, size_t available)
{
    static const char *const wide[] = {"\u00a0", "\u202f", "\u2009", "\u200b",
                                       "\u200e", "\u200f", "\u3000", "\ufeff"};
    if ((unsigned char)*text < 0x80)
        return *text <= ' ';
    for (size_t i = 0; i < COUNT_OF(wide); i++)
        if (strlen(wide[i]) <= available && memcmp(text, wide[i], strlen(wide[i])) == 0)
            return strlen(wide[i]);
    return 0;
}

static const char *trim_padding(char *start, char *end)
{
    for (size_t length; start < end && (length = padding_length(start, (size_t)(end - start)));)
        start += length;
    while (start < end) {
        char *last = end - 1;
        while (last > start && (*last & 0xc0) == 0x80)
            last--;
        if (!padding_length(last, (size_t)(end - last)))
            break;
        end = last;
    }
    *end = '\0';
    return start;
}

static inline const char *trim(char *start, char *end)
{
    *end = '\0';
    bool is_bare = (signed char)*start > ' ' && (signed char)end[-1] > ' ';
    return is_bare ? start : trim_padding(start, end);
}

static inline bool add_field(struct fields *fields, const struct field_format *format, char *start,
                             char *end, struct error *error)
{
    if (end - start > MAX_FIELD_BYTES)
        return fail_at(error, format->file, fields->line,
                       "a field is longer than the limit of %d bytes; is it the right file?",
                       MAX_FIELD_BYTES);
    if (fields->width == MAX_COLUMNS)
        return fail_at(error, format->file, fields->line,
                       "more than the limit of %d columns; is it the right file?", MAX_COLUMNS);
    if (!RESERVE(&fields->items, &fields->item_capacity, fields->width + 1, error))
        return false;
    if (start < end || format->separator != ' ')
        fields->items[fields->width++] = trim(start, end);
    return true;
}

/* Splits the text, which ends in a `separator`, in place. */
static bool split_text(struct fields *fields, const struct field_format *format, char separator,
                       struct error *error)
{
    for (char *start = fields->text, *last = start + fields->text_length, *end; start < last;
         start = end + 1) {
        bool quoted = separator && *start == '"';
        end = memchr(start + quoted, quoted ? '"' : separator, (size_t)(last - start - quoted));
        if (!add_field(fields, format, start + quoted, end, error))
            return false;
        end += quoted;
    }
    for (fields->count = fields->width; fields->count && !*fields->items[fields->count - 1];)
        fields->count--;
    return true;
}

/* Whether each pair of quotes wraps a whole field, so that none is doubled, stray or left open. */
static bool has_only_plain_quotes(const struct line *line, char separator)
{
    const char *end = line->text + line->length;
    for (const char *at = line->text; (at = memchr(at, '"', (size_t)(end - at)));) {
        if (at > line->text && at[-1] != separator)
            return false;
        at = memchr(at + 1, '"', (size_t)(end - at - 1));
        if (!at || (++at < end && *at != separator))
            return false;
    }
    return true;
}

static bool append_text(struct fields *fields, const char *text, size_t length, char ending,
                        struct error *error)
{
    if (!RESERVE(&fields->text, &fields->text_capacity, fields->text_length + length + 1, error))
        return false;
    if (length)
        memcpy(fields->text + fields->text_length, text, length);
    fields->text_length += length;
    fields->text[fields->text_length++] = ending;
    return true;
}

struct quoted_row {
    struct fields *fields;
    struct error *error;
    bool complete, failed;
};

static void on_field(void *bytes, size_t length, void *context)
{
    struct quoted_row *row = context;
    const char *text = bytes;
    /* ="0600" is how some exports keep a spreadsheet from reformatting a cell. */
    if (length >= 3 && text[0] == '=' && text[1] == '"' && text[length - 1] == '"') {
        text += 2;
        length -= 3;
    }
    row->failed = row->failed || !append_text(row->fields, text, length, '\0', row->error);
}

static void on_row_end(int ending, void *context)
{
    (void)ending;
    ((struct quoted_row *)context)->complete = true;
}

static bool feed(struct csv_parser *parser, const char *text, size_t length, struct quoted_row *row)
{
    if (csv_parse(parser, text, length, on_field, on_row_end, row) != length)
        return fail(row->error, "out of memory; use a smaller input or allow more memory");
    return !row->failed;
}

/* Leaves the fields in the text, each followed by a NUL. */
static bool unquote(struct fields *fields, const struct field_format *format, struct line line,
                    struct lines *lines, struct error *error)
{
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_delim(&parser, format->separator == '\n' ? '\0' : (unsigned char)format->separator);
    csv_set_blk_size(&parser, line.length + 1);
    struct quoted_row row = {fields, error, false, false};
    bool fed = true;
    for (size_t spanned = 1, bytes = 0; fed; spanned++) {
        fields->terminated = line.terminated;
        bytes += line.length;
        fed = feed(&parser, line.text, line.length, &row) && feed(&parser, "\n", 1, &row);
        if (!fed || row.complete)
            break;
        if (spanned == format->max_lines || bytes > MAX_LINE_BYTES ||
            lines_next(lines, &line, error) != READ_RECORD)
            fed = fail_at(error, format->file, fields->line,
                          "a quote (\") opens here and is not closed; close it or remove it");
    }
    csv_free(&parser);
    return fed;
}

/* Its quotes are prose, or JSON, and must not reach into the lines after it. */
static bool is_comment(const struct line *line)
{
    return line->length > 2 && (line->text[0] == '#' || memcmp(line->text, "//", 2) == 0 ||
                                memcmp(line->text, "% ", 2) == 0);
}

bool fields_split(struct fields *fields, const struct field_format *format, struct line line,
                  struct lines *lines, struct error *error)
{
    fields->width = fields->text_length = 0;
    fields->line = line.number;
    fields->terminated = line.terminated;
    fields->has_quotes = memchr(line.text, '"', line.length);
    /* libcsv gets the lines that need it. It goes byte by byte through callbacks: 200,000 rows of
     * 18 numbers took 0.31 s of CPU with it, and 0.06 s without. */
    if (fields->has_quotes && !has_only_plain_quotes(&line, format->separator))
        return is_comment(&line) ? append_text(fields, line.text, line.length, '\0', error) &&
                                       split_text(fields, format, '\0', error)
                                 : unquote(fields, format, line, lines, error) &&
                                       split_text(fields, format, '\0', error);
    return append_text(fields, line.text, line.length, format->separator, error) &&
           split_text(fields, format, format->separator, error);
}

void fields_free(struct fields *fields)
{
    free(fields->items);
    free(fields->text);
    *fields = (struct fields){.count = 0};
}
