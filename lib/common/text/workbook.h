/* The text within a zip archive: a workbook's sheet as CSV, or the one file that it holds. */
#ifndef SUNKEEP_COMMON_TEXT_WORKBOOK_H
#define SUNKEEP_COMMON_TEXT_WORKBOOK_H

#include "common/text/archive.h"

/* `part` names a sheet or a file, or is NULL. `path` is for messages. */
bool workbook_unpack(const char *bytes, size_t size, const char *path, const char *part, FILE *to,
                     struct error *error);

#endif
