/* What a template can ask about: files as SQLite tables, and variables. Values reach a query only
 * as cells and bound parameters, so a user's text is never read as SQL. */
#ifndef STUDY_REPORT_DATABASE_H
#define STUDY_REPORT_DATABASE_H

#include "common/error.h"

#include <sqlite3.h>

/* NULL has no text, and NaN for its number. */
struct variable {
    char *name, *text;
    double number;
};

struct database {
    sqlite3 *sql;
    struct variable *variables; /* a later one hides an earlier one of its name */
    size_t variable_count, variable_capacity;
};

/* After a failure, database_close is still needed. */
bool database_open(struct database *database, struct error *error);
void database_close(struct database *database);

/* Prepares the first statement of *text with its :variables bound, and moves *text past it. The
 * query is NULL if only comments were left. */
bool database_prepare(struct database *database, const char **text, sqlite3_stmt **query,
                      struct error *error);
/* Prepares, and frees, what sqlite3_mprintf returned. NULL on failure. */
sqlite3_stmt *prepare_printed(sqlite3 *sql, char *text);
/* False, with SQLite's latest message. */
bool database_failure(const struct database *database, struct error *error);

/* Sets a variable from NAME=VALUE. */
bool database_set(struct database *database, const char *setting, struct error *error);
/* Sets a variable for each column of the query's present row, or to NULL if it has none. */
bool database_set_row(struct database *database, sqlite3_stmt *query, struct error *error);
/* Forgets all variables but the first `count`. */
void database_forget(struct database *database, size_t count);
/* NULL if there is none of that name. */
const struct variable *database_variable(const struct database *database, const char *name);

/* tables.c: loads [NAME=]FILE as study-report(1) describes. */
bool database_load(struct database *database, const char *operand, struct error *error);

/* These add the SQL functions of words.c and functions.c. */
bool words_register(struct database *database);
bool functions_register(struct database *database);
/* Makes the text the result of an SQL function, and frees it. */
void result_text(sqlite3_context *context, sqlite3_str *text);

#endif
