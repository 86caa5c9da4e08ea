/* A page for a terminal: its paragraph of class "answer", and its first table. */
#include "template.h"

#include "common/notice.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, MAX_COLUMNS = 64, TEXT_BYTES = 4096 };

/* Copies the text of the element whose tag starts at `html`, up to the first closing tag. */
static char *element_text(const char *html, char text[TEXT_BYTES])
{
    const char *at = strchrnul(html, '>');
    size_t length = 0;
    while (*at && *++at && *at != '<' && length + 1 < TEXT_BYTES) {
        char letter = *at;
        if (letter == '&' && strchr(at, ';')) { /* a value's &#60;, or a template's &nbsp; */
            letter = (char)(at[1] == '#' ? strtol(at + 2, NULL, 10) : ' ');
            at = strchr(at, ';');
        }
        if (letter != ' ' || (length > 0 && text[length - 1] != ' '))
            text[length++] = letter;
    }
    text[length] = '\0';
    text_make_printable(text);
    return text;
}

/* In characters, of which UTF-8 may spend several bytes on one. */
static int width_of(const char *text)
{
    int width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

/* Spaces that do not break become plain ones. */
static void write_spaced(const char *text, FILE *stream)
{
    for (; *text; text++)
        putc(strncmp(text, "\u00a0", 2) == 0 ? (text++, ' ') : *text, stream);
}

static void write_wrapped(char *text, FILE *stream)
{
    int used = 0;
    for (const char *word; (word = strsep(&text, " "));) {
        bool fits = used + 1 + width_of(word) <= LINE_WIDTH;
        fputs(used == 0 ? "" : fits ? " " : "\n", stream);
        used = (used > 0 && fits ? used + 1 : 0) + width_of(word);
        write_spaced(word, stream);
    }
    fputs("\n\n", stream);
}

/* Widens the columns to their cells, and with a stream also writes them. */
static void lay_out_table(const char *at, int widths[MAX_COLUMNS], FILE *stream)
{
    char text[TEXT_BYTES];
    for (int column = 0; (at = strchr(at + 1, '<')) && strncmp(at, "</table", 7) != 0;) {
        if (strncmp(at, "</tr", 4) == 0) {
            column = 0;
            if (stream)
                putc('\n', stream);
        } else if ((strncmp(at, "<td", 3) == 0 || strncmp(at, "<th", 3) == 0) &&
                   column < MAX_COLUMNS) {
            int width = width_of(element_text(at, text));
            widths[column] = width > widths[column] ? width : widths[column];
            if (stream) {
                fprintf(stream, "%*s", column ? widths[column] - width + 2 : 0, "");
                write_spaced(text, stream);
                fprintf(stream, "%*s", column ? 0 : widths[column] - width, "");
            }
            column++;
        }
    }
}

void write_plain_text(const char *page, FILE *stream)
{
    const char *answer = strstr(page, "<p class=\"answer\""), *table = strstr(page, "<table");
    if (answer) {
        char text[TEXT_BYTES];
        write_wrapped(element_text(answer, text), stream);
    }
    if (table) {
        int widths[MAX_COLUMNS] = {0};
        lay_out_table(table, widths, NULL);
        lay_out_table(table, widths, stream);
    }
}
