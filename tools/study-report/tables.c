/* From files to tables: CSV by its columns, text by its lines, and SVG as a row of `charts`. */
#include "database.h"

#include "common/text/format.h"
#include "common/text/input.h"
#include "common/text/table.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TEXT_BYTES = 64 << 20 };

sqlite3_stmt *prepare_printed(sqlite3 *sql, char *text)
{
    sqlite3_stmt *statement = NULL;
    if (text)
        sqlite3_prepare_v2(sql, text, -1, &statement, NULL);
    sqlite3_free(text);
    return statement;
}

static bool insert(sqlite3_stmt *statement)
{
    return statement && sqlite3_step(statement) == SQLITE_DONE &&
           sqlite3_reset(statement) == SQLITE_OK;
}

static bool run(sqlite3 *sql, char *text)
{
    sqlite3_stmt *statement = prepare_printed(sql, text);
    bool done = insert(statement);
    sqlite3_finalize(statement);
    return done;
}

/* Makes the table unless an earlier file has, and prepares to insert rows. */
static sqlite3_stmt *open_table(sqlite3 *sql, const char *name, const struct table_row *header)
{
    sqlite3_str *columns = sqlite3_str_new(sql), *marks = sqlite3_str_new(sql);
    for (size_t i = 0; i < header->count; i++) {
        sqlite3_str_appendf(columns, "%s\"%w\"", i ? "," : "",
                            csv_text_unguarded(header->fields[i]));
        sqlite3_str_appendall(marks, i ? ",?" : "?");
    }
    char *names = sqlite3_str_finish(columns), *values = sqlite3_str_finish(marks);
    sqlite3_stmt *statement = NULL;
    if (run(sql, sqlite3_mprintf("CREATE TABLE IF NOT EXISTS \"%w\" (%s)", name, names)))
        statement = prepare_printed(
            sql, sqlite3_mprintf("INSERT INTO \"%w\" (%s) VALUES (%s)", name, names, values));
    sqlite3_free(names);
    sqlite3_free(values);
    return statement;
}

/* Between commas, only plain numbers count: "1,5" may be a name or a list. */
static void bind_cell(sqlite3_stmt *statement, struct table *table, const struct table_row *row,
                      size_t column, bool holds_names)
{
    const char *text = table_field(row, column);
    double number;
    struct error ignored;
    bool may_be_number = !holds_names && *text && strchr("+-.0123456789", *text) &&
                         !strpbrk(text, table_separator(table) == ',' ? ",:' " : ":");
    if (!*text)
        sqlite3_bind_null(statement, (int)column + 1);
    else if (may_be_number && table_number(table, row, column, "", &number, &ignored))
        sqlite3_bind_double(statement, (int)column + 1, number);
    else
        sqlite3_bind_text(statement, (int)column + 1, csv_text_unguarded(text), -1, SQLITE_STATIC);
}

static bool load_rows(struct database *database, const char *name, struct table *table,
                      struct error *error)
{
    struct table_row row;
    enum read_result result = table_next(table, &row, error);
    if (result != READ_RECORD)
        return result == READ_END && fail_at(error, table_name(table), 0, "it has no header");
    size_t width = row.count, names = table_column(&row, "name");
    sqlite3_stmt *statement = open_table(database->sql, name, &row);
    bool loaded = statement != NULL;
    while (loaded && (result = table_next(table, &row, error)) == READ_RECORD &&
           row.count <= width) {
        for (size_t column = 0; column < width; column++)
            bind_cell(statement, table, &row, column, column == names);
        loaded = insert(statement);
    }
    if (!loaded)
        error_format(error, table_name(table), row.line, "%s", sqlite3_errmsg(database->sql));
    else if (result == READ_RECORD)
        error_format(error, table_name(table), row.line, "%zu fields under a header of %zu",
                     row.count, width);
    sqlite3_finalize(statement);
    return loaded && result == READ_END;
}

static bool load_csv(struct database *database, const char *name, const char *path,
                     struct error *error)
{
    struct table *table = table_open(path, error);
    if (table && table_separator(table) == ',')
        table_set_decimal_mark(table, DECIMAL_POINT);
    bool loaded = table && load_rows(database, name, table, error);
    table_close(table);
    return loaded;
}

static bool load_lines(sqlite3 *sql, const char *name, char *text)
{
    bool loaded = run(sql, sqlite3_mprintf("CREATE TABLE IF NOT EXISTS \"%w\" (line)", name));
    for (const char *line; loaded && text && *text && (line = strsep(&text, "\n"));)
        loaded = run(sql, sqlite3_mprintf("INSERT INTO \"%w\" VALUES (%Q)", name, line));
    return loaded;
}

static bool load_file(struct database *database, const char *name, const char *path,
                      struct error *error)
{
    const char *ending = strrchr(path, '.');
    bool is_chart = ending && strcmp(ending, ".svg") == 0;
    if (!is_chart && !(ending && strcmp(ending, ".txt") == 0))
        return load_csv(database, name, path, error);
    char *text = input_read_text(path, MAX_TEXT_BYTES, error);
    sqlite3 *sql = database->sql;
    bool loaded =
        text &&
        ((is_chart ? run(sql, sqlite3_mprintf("INSERT INTO charts VALUES (%Q, %Q)", name, text))
                   : load_lines(sql, name, text)) ||
         database_failure(database, error));
    free(text);
    return loaded;
}

bool database_load(struct database *database, const char *operand, struct error *error)
{
    size_t length = strspn(operand, "abcdefghijklmnopqrstuvwxyz_0123456789");
    bool is_named = length > 0 && operand[length] == '=';
    const char *path = is_named ? operand + length + 1 : operand;
    const char *stem = is_named ? operand : basename(path);
    char name[NAME_MAX + 1];
    snprintf(name, sizeof name, "%.*s", (int)(is_named ? length : strcspn(stem, ".")), stem);
    for (char *dash; (dash = strchr(name, '-'));)
        *dash = '_';
    return load_file(database, name, path, error);
}
