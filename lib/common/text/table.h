/* The one reader of delimited text. It streams, and hides the encoding (UTF-8, UTF-16,
 * Windows-1252), the line ends, the separator, quotes, padding and empty rows. Files that are
 * not tables (JSON, a PDF document, a policy) are refused with advice. */
#ifndef SUNKEEP_COMMON_TEXT_TABLE_H
#define SUNKEEP_COMMON_TEXT_TABLE_H

#include "common/names.h"
#include "common/text/lines.h"
#include "common/text/number.h"

struct table;

/* Valid until the next read. Fields are trimmed UTF-8; trailing empty ones are not counted. */
struct table_row {
    const char *const *fields;
    size_t count;
    size_t line;
    bool terminated; /* false if the file ends without a line end, as a cut-off one does */
    size_t width;    /* the count with the trailing empty fields */
};

struct table *table_open(const char *path, struct error *error);
/* For a live feed: never waits for more than the line it is about to return, and a bad line
 * (READ_FAILED) does not keep the next from being read. */
struct table *table_open_live(const char *path, struct error *error);
/* Sets either *table or, if the file is JSON, *json: its text, to free. */
bool table_or_json_open(const char *path, struct table **table, char **json, struct error *error);
void table_close(struct table *table);
const char *table_name(const struct table *table);
char table_separator(const struct table *table);

enum read_result table_next(struct table *table, struct table_row *row, struct error *error);
/* Makes table_next return the last row again. */
void table_unread(struct table *table);
/* Looks ahead, even in a pipe: table_next goes on, for 16 MB at most, until table_return puts
 * the table back where it was. */
struct bookmark table_look_ahead(struct table *table);
void table_return(struct table *table, struct bookmark bookmark);
/* Reads the header: the first row with a field called `name`, past any title lines. */
bool table_find_header(struct table *table, const char *name, struct table_row *header,
                       struct error *error);

/* "" past the row's end. */
static inline const char *table_field(const struct table_row *row, size_t column)
{
    return column < row->count ? row->fields[column] : "";
}
/* The column called `name`, ignoring case and reading a space as '_'; or NOT_FOUND. */
size_t table_column(const struct table_row *header, const char *name);
/* A finite number in the file's own style (decimal comma, thousands separators). The error
 * names the file, the line, `what` and the text. */
bool table_number(struct table *table, const struct table_row *row, size_t column, const char *what,
                  double *value, struct error *error);
/* The same for a part of a cell on that line. */
bool table_number_of(struct table *table, const char *text, size_t line, const char *what,
                     double *value, struct error *error);
/* Settles what 1.234 and 1,234 mean, which the file's other numbers do otherwise. */
void table_set_decimal_mark(struct table *table, enum decimal_mark mark);
/* What table_number advises when nothing settles it. */
void table_set_decimal_advice(struct table *table, const char *advice);

#endif
