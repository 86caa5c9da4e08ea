#include "listing.h"

#include "common/notice.h"
#include "common/text/format.h"

#include <stdlib.h>
#include <string.h>

static void write_csv_row(const struct section *section, const struct key *key, const char *value,
                          FILE *stream)
{
    const struct setting *given = section_find(section, key->name);
    fprintf(stream, "%s,", section->kind->name);
    write_csv_text(stream, section->name);
    fprintf(stream, ",%s,", key->name);
    char *end;
    (void)strtod(value, &end);
    if (*end)
        write_csv_text(stream, value);
    else
        fputs(value, stream);
    fprintf(stream, ",%s,", quantity_unit(key->dimension));
    write_csv_text(stream, given ? given->value : "");
    putc('\n', stream);
}

/* A default is a comment in a file, as giving a key may mean more than its value does. */
static void write_line(const struct section *section, const struct key *key, char *value,
                       enum listing_format format, FILE *stream)
{
    bool given = section_find(section, key->name);
    if (format == LISTING_INI) {
        fprintf(stream, "%s%s = %s\n", given ? "" : "; ", key->name, value);
    } else {
        text_make_printable(value);
        fprintf(stream, "  %-22s%s%s\n", key->name, value, given ? "" : " (default)");
    }
}

static bool write_section(const struct system *system, const struct section *section,
                          enum listing_format format, FILE *stream)
{
    const struct section_kind *kind = section->kind;
    enum unit_style style = format == LISTING_CSV     ? UNITS_BARE
                            : system_is_small(system) ? UNITS_KILO
                                                      : UNITS_BASE;
    const void *values = system_values(system, section);
    if (format != LISTING_CSV)
        fprintf(stream, "%s[%s%s%s]\n", section == system->section ? "" : "\n", kind->name,
                kind->is_single ? "" : " ", kind->is_single ? "" : section->name);
    for (const struct key *key = kind->keys; key < kind->keys + kind->key_count; key++) {
        char *value = NULL;
        size_t length;
        FILE *text = open_memstream(&value, &length);
        if (text)
            key_write(key, values, style, text);
        bool written = text && fclose(text) == 0 && value;
        if (written && format == LISTING_CSV)
            write_csv_row(section, key, value, stream);
        else if (written && *value)
            write_line(section, key, value, format, stream);
        free(value);
        if (!written)
            return false;
    }
    return true;
}

bool listing_write(const struct system *system, enum listing_format format, FILE *stream,
                   struct error *error)
{
    if (format == LISTING_CSV)
        fputs("kind,name,key,value,unit,given\n", stream);
    bool written = write_section(system, system->section, format, stream);
    for (size_t i = 0; written && i < system->settings.count; i++)
        if (&system->settings.sections[i] != system->section)
            written = write_section(system, &system->settings.sections[i], format, stream);
    return written || fail(error, "out of memory; allow more");
}
