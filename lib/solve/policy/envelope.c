#include "solve/policy/envelope.h"

#include "common/memory.h"
#include "common/text/input.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* As in PNG, the odd bytes show a transfer that took the file for text. */
static const char MAGIC[] = "\x89SUNKEEP\r\n\x1a\n";
enum { MAGIC_BYTES = sizeof MAGIC - 1, NAME_BYTES = 8, FIRST_READ_BYTES = 8 << 20 };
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

/* `size` falls short of what is wanted only at the end of the input. */
static bool take_all(struct input *input, unsigned char *bytes, size_t wanted, size_t *size,
                     struct error *error)
{
    for (size_t count = 1; *size < wanted && count > 0; *size += count)
        if (!input_take(input, (char *)bytes + *size, wanted - *size, &count, error))
            return false;
    return true;
}

static bool ended_early(size_t bytes_read, struct error *error)
{
    if (bytes_read == 0)
        return fail(error, "is empty, where a policy was expected; did sddp-train fail?");
    return fail(error, "the policy is cut off (truncated) after %zu bytes; " REPLACE_IT,
                bytes_read);
}

static bool check_header(const unsigned char *bytes, size_t size, struct decoder *body,
                         struct error *error)
{
    if (memcmp(bytes, MAGIC, size < NAME_BYTES ? size : NAME_BYTES) != 0)
        return fail(error, "is not a sunkeep policy; give a file that sddp-train wrote");
    if (size < ENVELOPE_HEADER_BYTES)
        return ended_early(size, error);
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

/* Reads one byte more than is due, if there is one. */
static bool take_rest(struct input *input, size_t due, unsigned char **bytes, size_t *size,
                      struct error *error)
{
    for (size_t capacity = 0, goal = 0; *size == goal && goal <= due;) {
        size_t step = goal > FIRST_READ_BYTES ? goal : FIRST_READ_BYTES;
        goal = due - goal < step ? due + 1 : goal + step;
        if (!RESERVE(bytes, &capacity, goal, error) || !take_all(input, *bytes, goal, size, error))
            return false;
    }
    return true;
}

static bool check_rest(const unsigned char *bytes, size_t size, size_t body_size,
                       struct error *error)
{
    if (size < body_size + COUNT_BYTES)
        return ended_early(ENVELOPE_HEADER_BYTES + size, error);
    struct decoder trailer = {.bytes = bytes + body_size, .size = COUNT_BYTES};
    if (take_count(&trailer, UINT32_MAX) != checksum(bytes, body_size))
        return fail(error, "the policy is damaged (wrong checksum); " REPLACE_IT);
    return size == body_size + COUNT_BYTES ||
           fail(error, "the policy is damaged: more bytes follow its end; keep each policy in a "
                       "file of its own");
}

unsigned char *envelope_read(const char *path, struct decoder *in, struct error *error)
{
    unsigned char header[ENVELOPE_HEADER_BYTES], *body = NULL;
    size_t header_size = 0, size = 0;
    struct input *input = input_start(path, error);
    bool read =
        input && take_all(input, header, sizeof header, &header_size, error) &&
        (check_header(header, header_size, in, error) ||
         fail_within(error, "%s", input_name(path))) &&
        take_rest(input, in->size + COUNT_BYTES, &body, &size, error) &&
        (check_rest(body, size, in->size, error) || fail_within(error, "%s", input_name(path)));
    input_end(input);
    in->bytes = body;
    if (read)
        return body;
    free(body);
    return NULL;
}
