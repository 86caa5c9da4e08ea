#include "database.h"

#include "common/memory.h"
#include "common/text/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool database_open(struct database *database, struct error *error)
{
    /* A database without a name moves from memory to a temporary file once its cache is full. */
    static const char SETUP[] = "PRAGMA cache_size = -64000; PRAGMA journal_mode = OFF; BEGIN;"
                                "CREATE TABLE charts (file, svg)";
    *database = (struct database){0};
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    /* Otherwise a misspelt "column" would pass for text. */
    return (sqlite3_open_v2("", &database->sql, flags, NULL) == SQLITE_OK &&
            sqlite3_db_config(database->sql, SQLITE_DBCONFIG_DQS_DML, 0, NULL) == SQLITE_OK &&
            sqlite3_exec(database->sql, SETUP, NULL, NULL, NULL) == SQLITE_OK &&
            words_register(database) && functions_register(database)) ||
           database_failure(database, error);
}

void database_close(struct database *database)
{
    database_forget(database, 0);
    free(database->variables);
    sqlite3_close(database->sql);
}

bool database_failure(const struct database *database, struct error *error)
{
    return fail(error, "%s", sqlite3_errmsg(database->sql));
}

bool database_prepare(struct database *database, const char **text, sqlite3_stmt **query,
                      struct error *error)
{
    if (sqlite3_prepare_v2(database->sql, *text, -1, query, text) != SQLITE_OK)
        return database_failure(database, error);
    for (int i = 1; i <= sqlite3_bind_parameter_count(*query); i++) {
        const char *name = sqlite3_bind_parameter_name(*query, i);
        const struct variable *variable = name ? database_variable(database, name + 1) : NULL;
        if (!variable)
            return fail(error, "the variable %s is not set", name ? name : "?");
        if ((variable->text ? sqlite3_bind_text(*query, i, variable->text, -1, SQLITE_STATIC)
                            : sqlite3_bind_double(*query, i, variable->number)) != SQLITE_OK)
            return database_failure(database, error);
    }
    return true;
}

static bool add_variable(struct database *database, const char *name, size_t name_length,
                         const char *text, double number, struct error *error)
{
    if (!RESERVE(&database->variables, &database->variable_capacity, database->variable_count + 1,
                 error))
        return false;
    struct variable *variable = &database->variables[database->variable_count++];
    *variable = (struct variable){strndup(name, name_length), text ? strdup(text) : NULL, number};
    return (variable->name && (variable->text || !text)) || fail(error, "out of memory");
}

bool database_set(struct database *database, const char *setting, struct error *error)
{
    const char *value = strchr(setting, '=');
    if (!value++)
        return fail(error, "the setting '%.60s' is not NAME=VALUE", setting);
    /* A title such as 007 stays as it was written. */
    char rewritten[NUMBER_BYTES];
    double number = strtod(value, NULL);
    format_number(rewritten, number, DIGITS_PRECISE);
    bool is_number = isfinite(number) && strcmp(rewritten, value) == 0;
    return add_variable(database, setting, strcspn(setting, "="), is_number ? NULL : value, number,
                        error);
}

bool database_set_row(struct database *database, sqlite3_stmt *query, struct error *error)
{
    for (int i = 0; i < sqlite3_column_count(query); i++) {
        int type = sqlite3_column_type(query, i);
        const char *name = sqlite3_column_name(query, i);
        double number = type == SQLITE_NULL ? NAN : sqlite3_column_double(query, i);
        const char *text = type == SQLITE_TEXT ? (const char *)sqlite3_column_text(query, i) : NULL;
        if (!name)
            return fail(error, "out of memory");
        if (!add_variable(database, name, strlen(name), text, number, error))
            return false;
    }
    return true;
}

void database_forget(struct database *database, size_t count)
{
    while (database->variable_count > count) {
        struct variable *variable = &database->variables[--database->variable_count];
        free(variable->name);
        free(variable->text);
    }
}

const struct variable *database_variable(const struct database *database, const char *name)
{
    for (size_t i = database->variable_count; i-- > 0;)
        if (strcmp(database->variables[i].name, name) == 0)
            return &database->variables[i];
    return NULL;
}
