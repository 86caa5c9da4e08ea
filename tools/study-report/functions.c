/* SQL functions for what SQLite lacks; study-report(1) describes them. */
#include "database.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/text/number.h"

#include <regex.h>
#include <string.h>

static const char *text_of(sqlite3_value *value)
{
    const char *text = (const char *)sqlite3_value_text(value);
    return text ? text : "";
}

void result_text(sqlite3_context *context, sqlite3_str *text)
{
    if (sqlite3_str_errcode(text) != SQLITE_OK)
        sqlite3_result_error_nomem(context);
    else
        sqlite3_result_text(context, sqlite3_str_length(text) ? sqlite3_str_value(text) : "", -1,
                            SQLITE_TRANSIENT);
    sqlite3_free(sqlite3_str_finish(text));
}

static void finalize(void *query)
{
    sqlite3_finalize(query);
}

static sqlite3_stmt *prepare_row(sqlite3 *sql, const char *table)
{
    return prepare_printed(sql, sqlite3_mprintf("SELECT * FROM \"%w\" WHERE rowid = ?", table));
}

static double sum_matching(sqlite3_stmt *row, const char *pattern)
{
    double sum = 0;
    for (int i = 0; i < sqlite3_data_count(row); i++)
        if (sqlite3_strglob(pattern, sqlite3_column_name(row, i)) == 0)
            sum += sqlite3_column_double(row, i);
    return sum;
}

/* cell(TABLE, ROWID, POSITION or PATTERN), for columns whose names a query cannot know. */
static void cell(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    sqlite3 *sql = sqlite3_context_db_handle(context);
    sqlite3_stmt *kept = sqlite3_get_auxdata(context, 0);
    sqlite3_stmt *row = kept ? kept : prepare_row(sql, text_of(arguments[0]));
    if (!row) {
        sqlite3_result_error(context, sqlite3_errmsg(sql), -1);
        return;
    }
    sqlite3_value *which = arguments[count - 1];
    sqlite3_bind_value(row, 1, arguments[1]);
    sqlite3_step(row);
    if (sqlite3_value_type(which) == SQLITE_TEXT)
        sqlite3_result_double(context, sum_matching(row, text_of(which)));
    else
        sqlite3_result_value(context, sqlite3_column_value(row, sqlite3_value_int(which)));
    sqlite3_reset(row);
    if (!kept)
        sqlite3_set_auxdata(context, 0, row, finalize);
}

static void substitute(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    regex_t pattern;
    if (regcomp(&pattern, text_of(arguments[1]), REG_EXTENDED) != 0) {
        sqlite3_result_error(context, "substitute() needs a regular expression", -1);
        return;
    }
    sqlite3_str *result = sqlite3_str_new(NULL);
    const char *rest = text_of(arguments[0]);
    regmatch_t match;
    for (int flags = 0; regexec(&pattern, rest, 1, &match, flags) == 0 && match.rm_eo > 0;
         flags = REG_NOTBOL) {
        sqlite3_str_appendf(result, "%.*s%s", (int)match.rm_so, rest,
                            text_of(arguments[count - 1]));
        rest += match.rm_eo;
    }
    sqlite3_str_appendall(result, rest);
    result_text(context, result);
    regfree(&pattern);
}

/* Gnuplot misreads quotes, backslashes and commas in its data, so look-alikes stand in until
 * charts/tidy-svg.awk puts them back. The joiner keeps a spreadsheet from seeing a formula. */
static void label(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    sqlite3_str *result = sqlite3_str_new(NULL);
    const char *text = text_of(arguments[0]);
    int length = 0, position = 0, half = sqlite3_value_int(arguments[count - 1]) / 2;
    for (const char *at = text; *at; at++)
        length += (*at & 0xc0) != 0x80;
    if (*text && strchr("=+-@'#", *text))
        sqlite3_str_appendall(result, "\u2060");
    for (const char *at = text; *at; at++) {
        position += (*at & 0xc0) != 0x80;
        const char *stand_in = *at == '"' ? "＂" : *at == '\\' ? "＼" : *at == ',' ? "﹐" : NULL;
        if (position <= half || position > length - half || length <= 2 * half + 1)
            sqlite3_str_append(result, stand_in ? stand_in : at,
                               stand_in ? (int)strlen(stand_in) : 1);
        else if (position == half + 1 && (*at & 0xc0) != 0x80)
            sqlite3_str_appendall(result, "…");
    }
    result_text(context, result);
}

static void file_name(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    sqlite3_result_text(context, basename(text_of(arguments[count - 1])), -1, SQLITE_TRANSIENT);
}

static void hour_of(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    const char *text = text_of(arguments[count - 1]);
    int minutes = 0;
    int64_t time;
    if (!*text || calendar_parse_clock(text, &minutes))
        sqlite3_result_double(context, (double)minutes / MINUTES_PER_HOUR);
    else if (calendar_parse_time(text, &time))
        sqlite3_result_double(context, (double)calendar_minute_of_day(time) / MINUTES_PER_HOUR);
    else
        sqlite3_result_error(context, "hour_of() needs HH:MM or YYYY-MM-DD HH:MM", -1);
}

static void number_in(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    double number;
    const char *unit;
    struct error ignored;
    if (number_read(text_of(arguments[count - 1]), &number, &unit, &ignored))
        sqlite3_result_double(context, number);
}

static void refuse(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    sqlite3_result_error(context, text_of(arguments[count - 1]), -1);
    sqlite3_result_error_code(context, SQLITE_CONSTRAINT);
}

bool functions_register(struct database *database)
{
    static const struct {
        const char *name;
        int argument_count;
        void (*call)(sqlite3_context *context, int count, sqlite3_value **arguments);
    } functions[] = {
        {"cell", 3, cell},           {"substitute", 3, substitute}, {"label", 2, label},
        {"hour_of", 1, hour_of},     {"number_in", 1, number_in},   {"refuse", 1, refuse},
        {"file_name", 1, file_name},
    };
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (sqlite3_create_function(database->sql, functions[i].name, functions[i].argument_count,
                                    SQLITE_UTF8, NULL, functions[i].call, NULL, NULL) != SQLITE_OK)
            return false;
    return true;
}
