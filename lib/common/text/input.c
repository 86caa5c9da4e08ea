#include "common/text/input.h"

#include "common/memory.h"
#include "common/text/workbook.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

/* A small file must not be able to keep a tool busy for ever. */
enum { MAX_UNPACKED_BYTES = 1 << 30 };

struct input {
    const char *name;
    int descriptor;
    char *archive_path; /* of "FILE#PART", with the part after its NUL; else NULL */
    bool is_standard, ended;
    unsigned char buffer[32 << 10];

    char *unzipped; /* all of a zip archive's text, which then waits in place of the buffer */

    bool is_gzipped, between_members;
    z_stream gzip; /* its input is what waits in the buffer, gzipped or not */
    size_t unpacked_bytes;
    const char *damage; /* stays, so that a fault met in looking ahead is met again */
};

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

static int open_part(struct input *input, const char *path)
{
    struct error unused;
    input->archive_path = duplicate_text(path, &unused);
    char *mark = input->archive_path;
    while (mark && (mark = strchr(mark + 1, '#'))) {
        *mark = '\0';
        int descriptor = open(input->archive_path, O_RDONLY | O_CLOEXEC);
        if (descriptor >= 0)
            return descriptor;
        *mark = '#';
    }
    return -1;
}

static int open_descriptor(struct input *input, const char *path, struct error *error)
{
    if (is_standard_input(path))
        return claim_standard_input(error) ? STDIN_FILENO : -1;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0 && errno == ENOENT && *path)
        descriptor = open_part(input, path);
    struct stat status;
    if (descriptor < 0) {
        error_format(error, path, 0, "cannot open: %s", strerror(errno));
    } else if (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        error_format(error, path, 0, "this is a folder; name a file in it");
        close(descriptor);
        return -1;
    }
    return descriptor;
}

static bool read_bytes(struct input *input, void *bytes, size_t size, size_t *count,
                       struct error *error)
{
    ssize_t result = 0;
    while (!input->ended && (result = read(input->descriptor, bytes, size)) < 0 && errno == EINTR) {
    }
    input->ended = result <= 0;
    *count = result > 0 ? (size_t)result : 0;
    return result >= 0 || fail_at(error, input->name, 0, "cannot read: %s", strerror(errno));
}

/* Adds to the bytes that wait in the buffer. */
static bool refill(struct input *input, struct error *error)
{
    z_stream *gzip = &input->gzip;
    size_t count;
    memmove(input->buffer, gzip->next_in, gzip->avail_in);
    gzip->next_in = input->buffer;
    bool succeeded = read_bytes(input, input->buffer + gzip->avail_in,
                                sizeof input->buffer - gzip->avail_in, &count, error);
    gzip->avail_in += (unsigned)count;
    return succeeded;
}

/* An archive's directory is at its end, so all of it is read first. */
static char *read_archive(struct input *input, size_t *size, struct error *error)
{
    size_t capacity = *size = input->gzip.avail_in, count;
    char *bytes = duplicate(input->buffer, *size, 1, error);
    while (bytes && !input->ended) {
        if (!(*size <= MAX_ARCHIVE_BYTES ||
              fail_at(error, input->name, 0, "larger than the limit of 256 MB; unzip it first")) ||
            !RESERVE(&bytes, &capacity, *size + sizeof input->buffer, error) ||
            !read_bytes(input, bytes + *size, capacity - *size, &count, error)) {
            free(bytes);
            return NULL;
        }
        *size += count;
    }
    return bytes;
}

static bool unzip(struct input *input, struct error *error)
{
    size_t size, length = 0;
    char *bytes = read_archive(input, &size, error);
    if (!bytes)
        return false;
    const char *path = input->archive_path ? input->archive_path : input->name;
    const char *part = input->archive_path ? path + strlen(path) + 1 : NULL;
    FILE *text = open_memstream(&input->unzipped, &length);
    bool unpacked = text && workbook_unpack(bytes, size, path, part, text, error);
    if (!text || (fclose(text) != 0 && unpacked))
        unpacked = fail(error, "out of memory");
    free(bytes);
    input->gzip.next_in = (unsigned char *)input->unzipped;
    input->gzip.avail_in = (unsigned)length;
    return unpacked || fail_within(error, "%s", input->name);
}

/* Waits for more bytes only while those so far fit. */
static bool starts_with(struct input *input, const char *magic, bool *found, struct error *error)
{
    size_t length = strlen(magic);
    while (!input->ended && input->gzip.avail_in < length &&
           memcmp(input->buffer, magic, input->gzip.avail_in) == 0)
        if (!refill(input, error))
            return false;
    *found = memcmp(input->buffer, magic, length) == 0;
    return true;
}

static bool start_unpacking(struct input *input, struct error *error)
{
    enum { GZIP_WRAPPER = 16 };
    bool is_zipped;
    if (!starts_with(input, "\x1f\x8b", &input->is_gzipped, error) ||
        !starts_with(input, "PK\3\4", &is_zipped, error))
        return false;
    if (is_zipped)
        return unzip(input, error);
    if (input->archive_path)
        return fail_at(error, input->name, 0, "cannot open: %s", strerror(ENOENT));
    return !input->is_gzipped || inflateInit2(&input->gzip, MAX_WBITS + GZIP_WRAPPER) == Z_OK ||
           fail(error, "out of memory");
}

struct input *input_start(const char *path, struct error *error)
{
    struct input *input = allocate(1, sizeof *input, error);
    if (!input)
        return NULL;
    input->name = input_name(path);
    input->is_standard = is_standard_input(path);
    input->gzip.next_in = input->buffer;
    input->descriptor = open_descriptor(input, path, error);
    if (input->descriptor >= 0 && start_unpacking(input, error))
        return input;
    input_end(input);
    return NULL;
}

/* Gzipped files that were joined by cat are one file, as for gunzip. */
static bool inflate_some(struct input *input, struct error *error)
{
    if (input->between_members)
        inflateReset(&input->gzip);
    int status = inflate(&input->gzip, Z_SYNC_FLUSH);
    input->between_members = status == Z_STREAM_END;
    if (status == Z_BUF_ERROR && input->ended)
        input->damage = "the gzip data are cut off; fetch the file again";
    else if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
        input->damage = "the gzip data are damaged; fetch the file again";
    return status != Z_BUF_ERROR || input->damage || refill(input, error);
}

static bool take_unpacked(struct input *input, char *bytes, size_t size, size_t *count,
                          struct error *error)
{
    z_stream *gzip = &input->gzip;
    unsigned room = size < UINT_MAX ? (unsigned)size : UINT_MAX;
    gzip->next_out = (unsigned char *)bytes;
    gzip->avail_out = room;
    while (gzip->avail_out == room && !input->damage) {
        bool is_whole = input->between_members && !gzip->avail_in;
        if (is_whole && input->ended)
            break;
        if (!(is_whole ? refill(input, error) : inflate_some(input, error)))
            return false;
    }
    *count = room - gzip->avail_out;
    input->unpacked_bytes += *count;
    if (input->unpacked_bytes > MAX_UNPACKED_BYTES)
        input->damage = "unpacks to more than the limit of 1 GB; pipe it through zcat";
    return !input->damage || fail_at(error, input->name, 0, "%s", input->damage);
}

bool input_take(struct input *input, char *bytes, size_t size, size_t *count, struct error *error)
{
    z_stream *waiting = &input->gzip;
    if (input->is_gzipped)
        return take_unpacked(input, bytes, size, count, error);
    if (!waiting->avail_in)
        return read_bytes(input, bytes, size, count, error);
    *count = size < waiting->avail_in ? size : waiting->avail_in;
    memcpy(bytes, waiting->next_in, *count);
    waiting->next_in += *count;
    waiting->avail_in -= (unsigned)*count;
    return true;
}

void input_end(struct input *input)
{
    if (!input)
        return;
    if (input->is_gzipped)
        inflateEnd(&input->gzip);
    if (input->descriptor >= 0 && !input->is_standard)
        close(input->descriptor);
    free(input->unzipped);
    free(input->archive_path);
    free(input);
}
