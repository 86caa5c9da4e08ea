/* One NAME=FILE of the command line: the column that it fills, and its values. */
#ifndef SUNKEEP_SERIES_JOIN_SOURCE_H
#define SUNKEEP_SERIES_JOIN_SOURCE_H

#include "series/history/history.h"

enum source_role { ROLE_MEASURED, ROLE_FORECAST, ROLE_OTHER };

struct source {
    char column[80];
    const char *path, *file; /* the second is for messages */
    enum source_role role;
    int sign; /* 1 or -1 for NAME+=FILE or NAME-=FILE, which is a term of the source before */
    struct history_options options;
    struct series series;
};

/* Whether the operand is NAME=FILE, and not the path of a table. */
bool is_named_file(const char *operand);
/* Sets all but the series, from the operand and from the flags that are in source->options. */
bool source_name(struct source *source, const char *operand, struct error *error);
/* `zone`, if not NULL, is the clock of a file that names none. `step_minutes` is the table's, or 0
 * while that is open. */
bool source_read(struct source *source, const char *zone, int step_minutes, struct error *error);

#endif
