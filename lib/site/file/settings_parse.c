/* Splits the text of a system file into headings and KEY = VALUE statements. */
#include "site/file/settings.h"

#include "common/limits.h"
#include "common/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct reader {
    struct settings *settings;
    char *rest;
    size_t lines_read;
    char *line; /* the statement at hand, which starts on line `number` */
    size_t number;
    struct error *error;
};

void settings_normalise(char *text)
{
    static const struct {
        const char *from;
        char to;
    } PLAIN[] = {{"\t", ' '},     {"\r", ' '},     {"\u00a0", ' '}, {"\u2009", ' '},
                 {"\u202f", ' '}, {"\u2013", '-'}, {"\u2212", '-'}};
    char *out = text;
    while (*text) {
        size_t i = 0;
        while (i < COUNT_OF(PLAIN) && strncmp(text, PLAIN[i].from, strlen(PLAIN[i].from)) != 0)
            i++;
        bool found = i < COUNT_OF(PLAIN);
        *out++ = (char)(found ? PLAIN[i].to : *text);
        text += found ? strlen(PLAIN[i].from) : 1;
    }
    *out = '\0';
}

/* The next line without its comment, which starts at a ';' or '#' that follows no word. */
static char *next_line(struct reader *reader)
{
    char *line = trimmed(strsep(&reader->rest, "\n"));
    reader->lines_read++;
    char *from = *line == '[' ? line + strcspn(line, "]") : line;
    for (char *c = from; *c; c++)
        if ((*c == ';' || *c == '#') && (c == line || strchr(" ]=:", c[-1]))) {
            *c = '\0';
            break;
        }
    return trimmed(line);
}

/* A line that ends in a comma goes on in the next. */
static void next_statement(struct reader *reader)
{
    reader->line = next_line(reader);
    reader->number = reader->lines_read;
    char *end = reader->line + strlen(reader->line);
    while (reader->rest && end > reader->line && end[-1] == ',') {
        const char *more = next_line(reader);
        size_t length = strlen(more);
        if (length == 0)
            continue;
        *end++ = ' ';
        memmove(end, more, length + 1);
        end += length;
    }
}

static char *unquoted(char *value)
{
    size_t length = strlen(value);
    if (length > 2 && value[0] == '"' && value[length - 1] == '"' && !strpbrk(value, ";#") &&
        strchr(value + 1, '"') == value + length - 1) {
        value[length - 1] = '\0';
        value = trimmed(value + 1);
    }
    return value;
}

static bool read_statement(struct reader *reader)
{
    char *line = reader->line;
    size_t length = strlen(line);
    if (length > MAX_FIELD_BYTES)
        return fail(reader->error, "the line is longer than %d bytes; is this a system file?",
                    MAX_FIELD_BYTES);
    for (size_t i = 0; i < length; i++)
        if (iscntrl((unsigned char)line[i]))
            return fail(reader->error, "the line holds a control character; remove it");
    if (*line == '[') {
        if (strchr(line, ']') != line + length - 1)
            return fail(reader->error,
                        "cannot read \"%.100s\"; a section starts with [KIND NAME] on "
                        "a line of its own",
                        line);
        line[length - 1] = '\0';
        return settings_add_section(reader->settings, line + 1, reader->number, reader->error);
    }
    char *separator = strpbrk(line, "=:");
    if (!separator)
        return fail(reader->error,
                    "cannot read \"%.100s\"; a system file has lines [KIND NAME] and KEY = VALUE",
                    line);
    *separator = '\0';
    return settings_add(reader->settings, trimmed(line), unquoted(trimmed(separator + 1)),
                        reader->number, reader->error);
}

bool settings_parse(struct settings *settings, const char *text, const char *file,
                    struct error *error)
{
    settings->file = duplicate_text(file, error);
    char *copy = settings->file ? duplicate_text(text, error) : NULL;
    if (!copy)
        return false;
    settings_normalise(copy);
    struct reader reader = {.settings = settings, .rest = copy, .error = error};
    bool read = true;
    while (read && reader.rest) {
        next_statement(&reader);
        read = !*reader.line || read_statement(&reader);
    }
    free(copy);
    if (!read)
        return fail_within(error, "%s:%zu", file, reader.number);
    if (settings->count == 0)
        return fail_at(error, file, 0, "no sections; describe the system as in sunkeep-system(5)");
    return true;
}
