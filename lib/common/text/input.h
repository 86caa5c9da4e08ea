/* Input files as bytes, unpacked if they are gzipped or zipped; a workbook comes as CSV. A path of
 * NULL or "-" is standard input, and any path may be a pipe, so nothing is opened twice or rewound.
 * "FILE#PART" is a sheet of a workbook, or a file in a zip archive. */
#ifndef SUNKEEP_COMMON_TEXT_INPUT_H
#define SUNKEEP_COMMON_TEXT_INPUT_H

#include "common/error.h"

#include <stdio.h>

struct input;

/* The path as messages show it. */
const char *input_name(const char *path);

/* Refuses a folder, and standard input if it is a terminal or has been opened before. */
struct input *input_start(const char *path, struct error *error);
/* Takes what has arrived, up to `size` bytes, so that a live feed is not kept waiting. *count is
 * 0 only at the end. */
bool input_take(struct input *input, char *bytes, size_t size, size_t *count, struct error *error);
void input_end(struct input *input);

/* A whole text file as UTF-8 with LF line ends and no BOM, from any encoding that tables may
 * have. Returns a string to free, or NULL. */
char *input_read_text(const char *path, size_t max_bytes, struct error *error);

#endif
