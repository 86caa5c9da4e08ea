/* A text file line by line, as UTF-8 whatever its encoding and line ends. */
#ifndef SUNKEEP_COMMON_TEXT_LINES_H
#define SUNKEEP_COMMON_TEXT_LINES_H

#include "common/error.h"

enum read_result { READ_RECORD, READ_END, READ_FAILED };

struct lines;

/* Valid until the next read. The text has no line end and no closing NUL. */
struct line {
    const char *text;
    size_t length, number;
    bool terminated;
};

struct bookmark {
    size_t offset, line;
};

/* Refuses what is plainly not text, such as a PDF document. */
struct lines *lines_open(const char *path, size_t max_line_bytes, struct error *error);
void lines_close(struct lines *lines);
const char *lines_name(const struct lines *lines);
/* Waits for no more than one line. After a bad line, the next can be read. */
enum read_result lines_next(struct lines *lines, struct line *line, struct error *error);

/* All that is left, with LF line ends, as a string to free; or NULL. */
char *lines_read_rest(struct lines *lines, size_t max_bytes, struct error *error);

/* Marks the present place as one that lines_rewind can go back to, until the next such mark. */
void lines_mark(struct lines *lines);
void lines_rewind(struct lines *lines);

/* Between these two, which may nest, the file seems to end 16 MB on. */
struct bookmark lines_look_ahead(struct lines *lines);
void lines_return(struct lines *lines, struct bookmark bookmark);

#endif
