#include "solve/policy/envelope.h"

#include "common/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* As in PNG, the odd bytes show a transfer that took the file for text. */
static const char MAGIC[] = "\x89SUNKEEP\r\n\x1a\n";
enum { MAGIC_BYTES = sizeof MAGIC - 1, NAME_BYTES = 8, FIRST_READ_BYTES = 1 << 20 };
static const uint64_t MAX_BODY_BYTES = UINT64_C(16) << 30;

#define REPLACE_IT "copy or train it again"

static size_t checksum(const unsigned char *bytes, size_t size)
{
    return crc32_z(0, bytes, size);
}

bool envelope_write(const unsigned char *body, size_t size, size_t version, FILE *stream,
                    struct error *error)
{
    if (size > MAX_BODY_BYTES)
        return fail(error, "the policy would pass the limit of 16 GiB; train with fewer cuts");
    struct encoder frame = {0};
    put_bytes(&frame, MAGIC, MAGIC_BYTES);
    put_count(&frame, version);
    put_word(&frame, size);
    put_count(&frame, checksum(frame.bytes, frame.size));
    put_count(&frame, checksum(body, size));
    if (!frame.out_of_memory) {
        fwrite(frame.bytes, 1, ENVELOPE_HEADER_BYTES, stream);
        fwrite(body, 1, size, stream);
        fwrite(frame.bytes + ENVELOPE_HEADER_BYTES, 1, COUNT_BYTES, stream);
    }
    free(frame.bytes);
    return !frame.out_of_memory || fail(error, "out of memory while writing the policy");
}

static bool ended_early(FILE *stream, size_t bytes_read, struct error *error)
{
    if (ferror(stream))
        return fail(error, "cannot read: %s", strerror(errno));
    if (bytes_read == 0)
        return fail(error, "is empty, where a policy was expected; did sddp-train fail?");
    return fail(error, "the policy is cut off (truncated) after %zu bytes; " REPLACE_IT,
                bytes_read);
}

static bool read_header(FILE *stream, struct decoder *body, struct error *error)
{
    unsigned char bytes[ENVELOPE_HEADER_BYTES];
    size_t size = fread(bytes, 1, sizeof bytes, stream);
    if (memcmp(bytes, MAGIC, size < NAME_BYTES ? size : NAME_BYTES) != 0)
        return fail(error, "is not a sunkeep policy; give a file that sddp-train wrote");
    if (size < sizeof bytes)
        return ended_early(stream, size, error);
    if (memcmp(bytes, MAGIC, MAGIC_BYTES) != 0)
        return fail(error, "the policy is damaged, as if it had been copied as text; " REPLACE_IT);

    struct decoder in = {.bytes = bytes + MAGIC_BYTES, .size = size - MAGIC_BYTES};
    size_t version = take_count(&in, UINT32_MAX);
    uint64_t length = take_word(&in);
    bool intact = take_count(&in, UINT32_MAX) == checksum(bytes, size - COUNT_BYTES);
    if (version > POLICY_FORMAT_VERSION)
        return fail(error,
                    "the policy %shas format version %zu, newer than this release reads (%d); "
                    "upgrade sunkeep, or train it again",
                    intact ? "" : "is damaged, or ", version, POLICY_FORMAT_VERSION);
    if (!intact || version == 0)
        return fail(error, "the policy is damaged (wrong checksum in its header); " REPLACE_IT);
    if (length > MAX_BODY_BYTES || length > SIZE_MAX / 2)
        return fail(error, "the policy claims %" PRIu64 " bytes, past the limit; " REPLACE_IT,
                    length);
    *body = (struct decoder){.size = (size_t)length, .version = version};
    return true;
}

static bool read_exactly(FILE *stream, size_t size, unsigned char **bytes, struct error *error)
{
    size_t capacity = 0;
    for (size_t done = 0; done < size;) {
        size_t step = done > FIRST_READ_BYTES ? done : FIRST_READ_BYTES;
        size_t goal = size - done < step ? size : done + step;
        if (!RESERVE(bytes, &capacity, goal, error))
            return false;
        done += fread(*bytes + done, 1, goal - done, stream);
        if (done < goal)
            return ended_early(stream, ENVELOPE_HEADER_BYTES + done, error);
    }
    return true;
}

static bool verify_end(FILE *stream, const unsigned char *body, size_t size, struct error *error)
{
    struct decoder trailer = {.bytes = body + size, .size = COUNT_BYTES};
    if (take_count(&trailer, UINT32_MAX) != checksum(body, size))
        return fail(error, "the policy is damaged (wrong checksum); " REPLACE_IT);
    return getc(stream) == EOF ||
           fail(error, "the policy is damaged: more bytes follow its end; keep each policy in a "
                       "file of its own");
}

unsigned char *envelope_read(FILE *stream, struct decoder *in, struct error *error)
{
    unsigned char *body = NULL;
    if (read_header(stream, in, error) &&
        read_exactly(stream, in->size + COUNT_BYTES, &body, error) &&
        verify_end(stream, body, in->size, error)) {
        in->bytes = body;
        return body;
    }
    free(body);
    return NULL;
}
