/* Warnings that are kept, so that they can go into a result as well as to standard error. */
#ifndef SUNKEEP_COMMON_WARNING_LIST_H
#define SUNKEEP_COMMON_WARNING_LIST_H

#include "common/names.h"

/* Adds a sentence as printable text. One that there is no memory for is shown at once. */
void warning_add(struct names *warnings, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void warnings_append(struct names *warnings, const struct names *more);
/* Gives notice of each. `file` may be NULL. */
void warnings_show(const struct names *warnings, const char *file);

#endif
