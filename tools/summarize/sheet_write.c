#include "sheet.h"

#include "common/memory.h"
#include "common/text/format.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { INDENT = 2, GAP = 2 };

static const char *text_of(const struct sheet *sheet, size_t cell)
{
    return sheet->text + sheet->cells[cell].offset;
}

static bool ends_row(const struct sheet *sheet, size_t cell)
{
    return (cell + 1) % sheet->width == 0;
}

static void write_csv(const struct sheet *sheet, FILE *stream)
{
    for (size_t cell = 0; cell < sheet->cell_count; cell++) {
        if (sheet->cells[cell].kind == CELL_NUMBER)
            fputs_unlocked(text_of(sheet, cell), stream);
        else
            write_csv_text(stream, text_of(sheet, cell));
        putc_unlocked(ends_row(sheet, cell) ? '\n' : ',', stream);
    }
}

/* The text is UTF-8 already. Both ranges of control characters are escaped, since JSON is often
 * shown on a terminal. */
void write_json_text(FILE *stream, const char *text)
{
    putc_unlocked('"', stream);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        bool is_wide_control = at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
        at += is_wide_control;
        if (is_wide_control || *at < ' ' || strchr("\x7f<>", *at))
            fprintf(stream, "\\u%04x", *at);
        else if (*at == '"' || *at == '\\')
            fprintf(stream, "\\%c", *at);
        else
            putc_unlocked(*at, stream);
    }
    putc_unlocked('"', stream);
}

static void write_json(const struct sheet *sheet, FILE *stream)
{
    putc('[', stream);
    for (size_t cell = sheet->width; cell < sheet->cell_count; cell++) {
        size_t column = cell % sheet->width;
        const char *text = text_of(sheet, cell);
        fputs(column ? ", " : cell == sheet->width ? "\n    {" : ",\n    {", stream);
        write_json_text(stream, text_of(sheet, column));
        fputs(": ", stream);
        if (sheet->cells[cell].kind == CELL_NUMBER)
            fputs(*text ? text : "null", stream);
        else
            write_json_text(stream, text);
        if (column + 1 == sheet->width)
            putc('}', stream);
    }
    fputs("\n  ]", stream);
}

static void write_markdown_text(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (*text == '<' || *text == '>' || *text == '&')
            fputs(*text == '<' ? "&lt;" : *text == '>' ? "&gt;" : "&amp;", stream);
        else if (strchr("\\`*_[]|~$!:@", *text))
            fprintf(stream, "\\%c", *text);
        else
            putc(*text, stream);
    }
}

static bool holds_numbers(const struct sheet *sheet, size_t column)
{
    size_t cell = sheet->width + column;
    return cell < sheet->cell_count && sheet->cells[cell].kind == CELL_NUMBER;
}

static void write_markdown(const struct sheet *sheet, FILE *stream)
{
    for (size_t cell = 0; cell < sheet->cell_count; cell++) {
        const char *emphasis = sheet->cells[cell].kind == CELL_HEADLINE ? "**" : "";
        fprintf(stream, "| %s", emphasis);
        write_markdown_text(stream, text_of(sheet, cell));
        fprintf(stream, "%s %s", emphasis, ends_row(sheet, cell) ? "|\n" : "");
        for (size_t column = 0; cell + 1 == sheet->width && column < sheet->width; column++)
            fprintf(stream, "| ---%s %s", holds_numbers(sheet, column) ? ":" : "",
                    column == cell ? "|\n" : "");
    }
}

/* In a terminal's columns, if the locale is UTF-8; else in bytes. */
static size_t shown_width(const struct sheet *sheet, size_t cell)
{
    size_t width = sheet->cells[cell].kind == CELL_DETAIL ? INDENT : 0;
    for (const char *at = text_of(sheet, cell); *at;) {
        wchar_t letter;
        int length = mbtowc(&letter, at, MB_CUR_MAX);
        width += length > 0 && wcwidth(letter) >= 0 ? (size_t)wcwidth(letter) : 1;
        at += length > 0 ? length : 1;
    }
    return width;
}

static void write_aligned_row(const struct sheet *sheet, size_t first, const size_t *widths,
                              FILE *stream)
{
    size_t owed = 0; /* spaces, written only if something follows them */
    for (size_t column = 0, cell = first; column < sheet->width; column++, cell++) {
        size_t padding = widths[column] - shown_width(sheet, cell);
        bool right = holds_numbers(sheet, column);
        owed += (right ? padding : 0) + (sheet->cells[cell].kind == CELL_DETAIL ? INDENT : 0);
        if (*text_of(sheet, cell)) {
            fprintf(stream, "%*s%s", (int)owed, "", text_of(sheet, cell));
            owed = 0;
        }
        owed += (right ? 0 : padding) + GAP;
    }
    putc('\n', stream);
}

static bool write_aligned(const struct sheet *sheet, FILE *stream, struct error *error)
{
    size_t *widths = allocate(sheet->width, sizeof *widths, error);
    if (!widths)
        return false;
    setlocale(LC_CTYPE, "C.UTF-8");
    for (size_t cell = 0; cell < sheet->cell_count; cell++) {
        size_t width = shown_width(sheet, cell);
        if (width > widths[cell % sheet->width])
            widths[cell % sheet->width] = width;
    }
    for (size_t cell = 0; cell < sheet->cell_count; cell += sheet->width) {
        if (cell > sheet->width && sheet->cells[cell].kind == CELL_HEADLINE)
            putc('\n', stream);
        write_aligned_row(sheet, cell, widths, stream);
    }
    setlocale(LC_CTYPE, "C");
    free(widths);
    return true;
}

bool sheet_write(const struct sheet *sheet, FILE *stream, struct error *error)
{
    if (sheet->format == FORMAT_TABLE)
        return write_aligned(sheet, stream, error);
    if (sheet->format == FORMAT_CSV)
        write_csv(sheet, stream);
    else if (sheet->format == FORMAT_MARKDOWN)
        write_markdown(sheet, stream);
    else
        write_json(sheet, stream);
    return true;
}
