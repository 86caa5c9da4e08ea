#include "common/text/lines.h"

#include "common/memory.h"
#include "common/text/encoding.h"
#include "common/text/input.h"

#include <stdlib.h>
#include <string.h>

enum { CHUNK_BYTES = 64 << 10, LOOK_AHEAD_BYTES = 16 << 20, MAGIC_BYTES = 8 };

/* Offsets count decoded bytes from the start of the file. */
struct lines {
    struct input *input;
    const char *name;
    size_t max_line_bytes;
    enum encoding encoding;
    struct transcoder utf16, windows_1252;
    char raw[CHUNK_BYTES];
    size_t raw_count;
    bool ended, after_cr, in_overlong_line;
    bool unusual; /* a byte outside ASCII, or a NUL, has been seen */

    char *window; /* the decoded text from window_start to window_end */
    size_t window_start, window_end, capacity;
    struct bookmark place, mark;
    bool marked;
    size_t look_ahead_depth, look_ahead_start;

    char *recoded;
    size_t recoded_capacity;
};

static bool read_raw(struct lines *lines, struct error *error)
{
    size_t count = 0;
    bool taken = input_take(lines->input, lines->raw + lines->raw_count,
                            CHUNK_BYTES - lines->raw_count, &count, error);
    /* A failure ends the file, unless it was met in looking ahead and is still to be reported. */
    lines->ended = taken ? count == 0 : !lines->look_ahead_depth;
    lines->raw_count += taken ? count : 0;
    return taken;
}

/* Turns CR and CRLF into LF, and returns the new length. */
static size_t unify_line_ends(struct lines *lines, char *text, size_t length)
{
    char *to = text;
    for (const char *from = text, *end = text + length; from < end;) {
        from += lines->after_cr && *from == '\n';
        const char *cr = memchr(from, '\r', (size_t)(end - from));
        size_t plain = (size_t)((cr ? cr : end) - from);
        memmove(to, from, plain);
        to += plain;
        from += plain + (cr != NULL);
        lines->after_cr = cr;
        if (cr)
            *to++ = '\n';
    }
    return (size_t)(to - text);
}

static void drop_read_text(struct lines *lines)
{
    size_t keep = lines->marked ? lines->mark.offset : lines->place.offset;
    if (lines->look_ahead_depth || keep - lines->window_start < lines->window_end - keep ||
        keep == lines->window_start)
        return;
    memmove(lines->window, lines->window + (keep - lines->window_start), lines->window_end - keep);
    lines->window_start = keep;
}

static bool decode_raw(struct lines *lines, struct error *error)
{
    drop_read_text(lines);
    size_t held = lines->window_end - lines->window_start;
    if (!RESERVE(&lines->window, &lines->capacity, held + 2 * lines->raw_count + 1, error))
        return false;
    char *text = lines->window + held;
    size_t length = lines->raw_count, used = length;
    if (lines->encoding == ENCODING_BYTES)
        memcpy(text, lines->raw, length);
    else if (!transcode(&lines->utf16, lines->encoding, lines->raw, &used, text, &length, error))
        return false;
    lines->raw_count -= used;
    memmove(lines->raw, lines->raw + used, lines->raw_count);
    length = unify_line_ends(lines, text, length);
    lines->unusual = lines->unusual || !is_ascii(text, length) || memchr(text, '\0', length);
    lines->window_end += length;
    return true;
}

static bool start(struct lines *lines, struct error *error)
{
    while (!lines->ended && lines->raw_count < MAGIC_BYTES &&
           !memchr(lines->raw, '\n', lines->raw_count))
        if (!read_raw(lines, error))
            return false;
    const char *refusal = encoding_refusal(lines->raw, lines->raw_count);
    if (refusal)
        return fail_at(error, lines->name, 0, "%s", refusal);
    lines->encoding = encoding_detect(lines->raw, lines->raw_count);
    return decode_raw(lines, error);
}

struct lines *lines_open(const char *path, size_t max_line_bytes, struct error *error)
{
    struct lines *lines = allocate(1, sizeof *lines, error);
    if (!lines)
        return NULL;
    lines->name = input_name(path);
    lines->max_line_bytes = max_line_bytes;
    lines->input = input_start(path, error);
    if (lines->input && start(lines, error))
        return lines;
    lines_close(lines);
    return NULL;
}

void lines_close(struct lines *lines)
{
    if (!lines)
        return;
    input_end(lines->input);
    free(lines->window);
    free(lines->recoded);
    transcoder_close(&lines->utf16);
    transcoder_close(&lines->windows_1252);
    free(lines);
}

/* Each line is judged alone, because files are joined and edited in mixed encodings. */
static bool make_utf8(struct lines *lines, struct line *line, struct error *error)
{
    if (memchr(line->text, '\0', line->length))
        return fail_at(error, lines->name, line->number,
                       "this is binary data, not text; is it the right file, and whole?");
    if (is_ascii(line->text, line->length))
        return true;
    while (line->length >= 3 && memcmp(line->text, "\ufeff", 3) == 0) {
        line->text += 3;
        line->length -= 3;
    }
    if (is_utf8(line->text, line->length))
        return true;
    if (!RESERVE(&lines->recoded, &lines->recoded_capacity, MAX_UTF8_GROWTH * line->length, error))
        return false;
    const char *bytes = line->text;
    size_t count = line->length;
    line->text = lines->recoded;
    return transcode(&lines->windows_1252, ENCODING_WINDOWS_1252, bytes, &count, lines->recoded,
                     &line->length, error);
}

/* Takes the text up to a line end, the file's end, or just past the longest line allowed. */
static bool take_line(struct lines *lines, struct line *line, struct error *error)
{
    for (size_t searched = 0;;) {
        line->text = lines->window + (lines->place.offset - lines->window_start);
        size_t available = lines->window_end - lines->place.offset;
        const char *end = memchr(line->text + searched, '\n', available - searched);
        if (end || lines->ended || available > lines->max_line_bytes) {
            line->length = end ? (size_t)(end - line->text) : available;
            line->terminated = end;
            lines->place.offset += line->length + line->terminated;
            return true;
        }
        searched = available;
        if (!read_raw(lines, error) || !decode_raw(lines, error))
            return false;
    }
}

enum read_result lines_next(struct lines *lines, struct line *line, struct error *error)
{
    if (lines->look_ahead_depth && lines->place.offset - lines->look_ahead_start > LOOK_AHEAD_BYTES)
        return READ_END;
    while (lines->in_overlong_line) {
        lines->marked = false;
        if (!take_line(lines, line, error))
            return READ_FAILED;
        lines->in_overlong_line = !line->terminated && !lines->ended;
    }
    if (!take_line(lines, line, error))
        return READ_FAILED;
    if (!line->length && !line->terminated)
        return READ_END;
    line->number = ++lines->place.line;
    if (line->length > lines->max_line_bytes) {
        lines->in_overlong_line = !line->terminated && !lines->look_ahead_depth;
        error_format(error, lines->name, line->number,
                     "the line is longer than the limit of %zu bytes; is it the right file?",
                     lines->max_line_bytes);
        return READ_FAILED;
    }
    return !lines->unusual || make_utf8(lines, line, error) ? READ_RECORD : READ_FAILED;
}

const char *lines_name(const struct lines *lines)
{
    return lines->name;
}

char *lines_read_rest(struct lines *lines, size_t max_bytes, struct error *error)
{
    char *text = NULL;
    size_t length = 0, capacity = 0;
    bool fits = RESERVE(&text, &capacity, 1, error);
    enum read_result result = READ_FAILED;
    struct line line;
    lines->max_line_bytes = max_bytes;
    while (fits && (result = lines_next(lines, &line, error)) == READ_RECORD) {
        size_t needed = length + line.length + line.terminated;
        fits =
            needed <= max_bytes
                ? RESERVE(&text, &capacity, needed + 1, error)
                : fail_at(error, lines->name, 0,
                          "larger than the limit of %zu bytes; is it the right file?", max_bytes);
        if (fits) {
            memcpy(text + length, line.text, line.length);
            text[length + line.length] = '\n';
            length = needed;
        }
    }
    if (result != READ_END) {
        free(text);
        return NULL;
    }
    text[length] = '\0';
    return text;
}

void lines_mark(struct lines *lines)
{
    lines->mark = lines->place;
    lines->marked = true;
}

void lines_rewind(struct lines *lines)
{
    if (lines->marked)
        lines->place = lines->mark;
}

struct bookmark lines_look_ahead(struct lines *lines)
{
    if (lines->look_ahead_depth++ == 0)
        lines->look_ahead_start = lines->place.offset;
    return lines->place;
}

void lines_return(struct lines *lines, struct bookmark bookmark)
{
    lines->look_ahead_depth--;
    lines->place = bookmark;
    if (lines->mark.offset > bookmark.offset)
        lines->mark = bookmark;
}
