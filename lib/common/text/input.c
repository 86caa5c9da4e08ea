#include "common/text/input.h"

#include "common/memory.h"
#include "common/text/lines.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_input(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

const char *input_name(const char *path)
{
    return is_standard_input(path) ? "standard input" : path;
}

static bool claim_standard_input(struct error *error)
{
    static bool claimed; /* a process has only one */
    if (isatty(STDIN_FILENO))
        return fail(error, "no input; name a file or pipe one in (see --help)");
    if (claimed)
        return fail(error, "standard input can serve only one input; name a file for the other");
    claimed = true;
    return true;
}

FILE *input_open(const char *path, struct error *error)
{
    if (is_standard_input(path))
        return claim_standard_input(error) ? stdin : NULL;
    FILE *stream = fopen(path, "rbe");
    struct stat status;
    if (!stream) {
        error_format(error, path, 0, "cannot open: %s", strerror(errno));
    } else if (fstat(fileno(stream), &status) == 0 && S_ISDIR(status.st_mode)) {
        error_format(error, path, 0, "this is a folder; name a file in it");
        fclose(stream);
        return NULL;
    }
    return stream;
}

void input_close(FILE *stream)
{
    if (stream && stream != stdin)
        fclose(stream);
}

char *input_read_text(const char *path, size_t max_bytes, struct error *error)
{
    struct lines *lines = lines_open(path, max_bytes, error);
    char *text = NULL;
    size_t length = 0, capacity = 0;
    bool fits = lines && RESERVE(&text, &capacity, 1, error);
    enum read_result result = READ_FAILED;
    struct line line;
    while (fits && (result = lines_next(lines, &line, error)) == READ_RECORD) {
        size_t needed = length + line.length + line.terminated;
        fits =
            needed <= max_bytes
                ? RESERVE(&text, &capacity, needed + 1, error)
                : fail_at(error, input_name(path), 0,
                          "larger than the limit of %zu bytes; is it the right file?", max_bytes);
        if (fits) {
            memcpy(text + length, line.text, line.length);
            text[length + line.length] = '\n';
            length = needed;
        }
    }
    lines_close(lines);
    if (result != READ_END) {
        free(text);
        return NULL;
    }
    text[length] = '\0';
    return text;
}
