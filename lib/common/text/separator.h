/* Finds what separates a table's fields. */
#ifndef SUNKEEP_COMMON_TEXT_SEPARATOR_H
#define SUNKEEP_COMMON_TEXT_SEPARATOR_H

#include "common/text/lines.h"

/* No line holds this, so a table of one column has it as its separator. */
enum { NO_SEPARATOR = '\n' };

/* The separator that a `sep=;` line names, or 0 for any other line. */
char separator_declared(const struct line *line);
/* Judges by up to `line_count` lines that are not empty, and leaves them unread. A space stands
 * for any run of spaces. */
char separator_detect(struct lines *lines, size_t line_count);

#endif
