#include "common/text/workbook.h"

#include "common/memory.h"
#include "common/notice.h"
#include "common/text/worksheet.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SHEETS = 1000 };

struct sheet {
    char name[128], id[64], member[200];
    bool is_hidden;
    char *text;
    size_t bytes, rows;
};

struct workbook {
    struct archive *archive;
    const char *path;
    struct sheet_tables tables;
    struct sheet *sheets;
    size_t count, capacity;
};

static bool note_sheet(void *context, const char *name, const char **attributes,
                       struct error *error)
{
    struct workbook *book = context;
    if (strcmp(name, "workbookPr") == 0)
        book->tables.counts_from_1904 = strspn(xml_attribute(attributes, "date1904"), "1t");
    if (strcmp(name, "sheet") != 0)
        return true;
    if (book->count == MAX_SHEETS)
        return fail(error, "has more than the limit of %d sheets; save one as CSV", MAX_SHEETS);
    if (!RESERVE(&book->sheets, &book->capacity, book->count + 1, error))
        return false;
    struct sheet *sheet = &book->sheets[book->count++];
    *sheet = (struct sheet){.is_hidden = strcasestr(xml_attribute(attributes, "state"), "hidden")};
    snprintf(sheet->name, sizeof sheet->name, "%s", xml_attribute(attributes, "name"));
    snprintf(sheet->id, sizeof sheet->id, "%s", xml_attribute(attributes, "id"));
    return true;
}

static bool note_member(void *context, const char *name, const char **attributes,
                        struct error *error)
{
    struct workbook *book = context;
    const char *target = xml_attribute(attributes, "Target");
    (void)error;
    for (size_t i = 0; i < book->count && strcmp(name, "Relationship") == 0; i++)
        if (strcmp(book->sheets[i].id, xml_attribute(attributes, "Id")) == 0)
            snprintf(book->sheets[i].member, sizeof book->sheets[i].member, "%s%s",
                     *target == '/' ? "" : "xl/", target + (*target == '/'));
    return true;
}

static bool convert_sheets(struct workbook *book, const char *wanted, struct error *error)
{
    size_t bytes = 0;
    for (struct sheet *sheet = book->sheets; sheet < book->sheets + book->count; sheet++) {
        if (wanted ? strcasecmp(sheet->name, wanted) != 0 : sheet->is_hidden)
            continue;
        FILE *stream = open_memstream(&sheet->text, &sheet->bytes);
        if (!stream)
            return fail(error, "out of memory");
        bool written = worksheet_write(book->archive, sheet->member, &book->tables, stream,
                                       &sheet->rows, error);
        if (fclose(stream) != 0 || !written)
            return written && fail(error, "out of memory");
        if ((bytes += sheet->bytes) > MAX_ARCHIVE_BYTES)
            return fail(error, "has more than the limit of 256 MB of text; save a part as CSV");
    }
    return true;
}

static bool refuse_with_sheets(const struct workbook *book, const char *problem,
                               struct error *error)
{
    char list[1400] = "";
    for (size_t i = 0, length = 0; i < book->count && length < sizeof list; i++)
        if (book->sheets[i].rows || !book->sheets[i].text)
            length += (size_t)snprintf(list + length, sizeof list - length, "%s'%s#%s'",
                                       length ? ", " : "", book->path, book->sheets[i].name);
    return fail(error, "%s%s%s", problem, *list ? "; name one of " : "", list);
}

static bool start_alike(const struct sheet *sheet, const struct sheet *other)
{
    const char *text = sheet->text + strspn(sheet->text, "\n"),
               *start = other->text + strspn(other->text, "\n");
    return strncmp(text, start, strcspn(text, "\n") + 1) == 0;
}

/* The longest sheet holds the data, with any that start with the same row, as months do. Their
 * names are then titles. Far shorter ones are notes. */
static bool write_sheets(const struct workbook *book, FILE *to, struct error *error)
{
    const struct sheet *longest = book->sheets, *end = longest + book->count;
    size_t alike = 0, notes = 0;
    for (const struct sheet *sheet = book->sheets; sheet < end; sheet++)
        longest = sheet->rows > longest->rows ? sheet : longest;
    if (!longest->rows)
        return refuse_with_sheets(book, "found no such sheet, or an empty one", error);
    for (const struct sheet *sheet = book->sheets; sheet < end; sheet++) {
        bool is_alike = sheet->rows && start_alike(sheet, longest);
        if (!is_alike && 4 * sheet->rows > longest->rows)
            return refuse_with_sheets(book, "several sheets could hold the data", error);
        alike += is_alike;
        notes += !is_alike && sheet->rows;
    }
    for (const struct sheet *sheet = book->sheets; sheet < end; sheet++)
        if (sheet->rows && start_alike(sheet, longest)) {
            if (alike > 1)
                fprintf(to, "\"%.*s\"\n", (int)strcspn(sheet->name, "\"\r\n"), sheet->name);
            fwrite(sheet->text, 1, sheet->bytes, to);
        }
    if (notes)
        notice("%s: read sheet '%s'%s, and left out %zu shorter (%s#SHEET reads another)",
               book->path, longest->name, alike > 1 ? " and those like it" : "", notes, book->path);
    return true;
}

static bool write_workbook(struct workbook *book, const char *sheet, FILE *to, struct error *error)
{
    return archive_read_xml(book->archive, "xl/workbook.xml",
                            (struct xml_reader){note_sheet, NULL, book}, error) &&
           (book->count || fail(error, "this workbook has no sheets")) &&
           archive_read_xml(book->archive, "xl/_rels/workbook.xml.rels",
                            (struct xml_reader){note_member, NULL, book}, error) &&
           sheet_tables_read(&book->tables, book->archive, error) &&
           convert_sheets(book, sheet, error) && write_sheets(book, to, error);
}

bool workbook_unpack(const char *bytes, size_t size, const char *path, const char *part, FILE *to,
                     struct error *error)
{
    struct workbook book = {archive_open(bytes, size, error), path, .count = 0};
    bool succeeded = book.archive;
    if (succeeded && archive_has(book.archive, "xl/workbook.xml"))
        succeeded = write_workbook(&book, part, to, error);
    else if (succeeded && (archive_has(book.archive, "content.xml") ||
                           archive_has(book.archive, "xl/workbook.bin")))
        succeeded = fail(error, "this is an ods or xlsb workbook; save it as xlsx or CSV");
    else if (succeeded)
        succeeded = archive_extract(book.archive, part, path, to, error);
    for (size_t i = 0; i < book.count; i++)
        free(book.sheets[i].text);
    free(book.sheets);
    sheet_tables_free(&book.tables);
    archive_close(book.archive);
    return succeeded;
}
