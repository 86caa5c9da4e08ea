/* series-join's flags. One that says how to read a file applies to the NAME=FILE before it, or to
 * all if it stands before the first. */
#ifndef SUNKEEP_SERIES_JOIN_COMMAND_LINE_H
#define SUNKEEP_SERIES_JOIN_COMMAND_LINE_H

#include "tools/series-join/frame.h"

struct request {
    struct join join; /* its sources are named but not read; free() them in any case */
    const char *table, *output;
    struct optional_time from, until;
};

/* If it returns false the tool is done, and main returns *status. */
bool request_parse(int argc, char **argv, struct request *request, int *status);

#endif
