/* The part of input.h that stands on lines.h, which itself stands on the rest. */
#include "common/text/input.h"
#include "common/text/lines.h"

char *input_read_text(const char *path, size_t max_bytes, struct error *error)
{
    struct lines *lines = lines_open(path, max_bytes, error);
    char *text = lines ? lines_read_rest(lines, max_bytes, error) : NULL;
    lines_close(lines);
    return text;
}
