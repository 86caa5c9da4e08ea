#include "solve/policy/bytes.h"

#include "common/limits.h"
#include "common/memory.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

static uint64_t word_of_double(double value)
{
    uint64_t word;
    memcpy(&word, &value, sizeof word);
    return word;
}

static double double_of_word(uint64_t word)
{
    double value;
    memcpy(&value, &word, sizeof value);
    return value;
}

static void store_word(unsigned char *bytes, uint64_t word)
{
    word = htole64(word);
    memcpy(bytes, &word, sizeof word);
}

static uint64_t load_word(const unsigned char *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

/* Room for more bytes, or NULL if none are wanted or there is no memory. */
static unsigned char *extend(struct encoder *out, size_t size)
{
    struct error ignored;
    if (size == 0 || out->out_of_memory)
        return NULL;
    if (!RESERVE(&out->bytes, &out->capacity, out->size + size, &ignored)) {
        out->out_of_memory = true;
        return NULL;
    }
    out->size += size;
    return out->bytes + out->size - size;
}

void put_bytes(struct encoder *out, const void *bytes, size_t size)
{
    unsigned char *room = extend(out, size);
    if (room)
        memcpy(room, bytes, size);
}

void put_word(struct encoder *out, uint64_t word)
{
    unsigned char *room = extend(out, WORD_BYTES);
    if (room)
        store_word(room, word);
}

void put_count(struct encoder *out, size_t count)
{
    uint32_t value = htole32((uint32_t)count);
    put_bytes(out, &value, sizeof value);
}

void put_double(struct encoder *out, double value)
{
    put_word(out, word_of_double(value));
}

void put_doubles(struct encoder *out, const void *values, size_t count)
{
    unsigned char *room = extend(out, count * WORD_BYTES);
    for (size_t i = 0; room && i < count; i++) {
        uint64_t word;
        memcpy(&word, (const char *)values + i * WORD_BYTES, sizeof word);
        store_word(room + i * WORD_BYTES, word);
    }
}

void put_text(struct encoder *out, const char *text)
{
    put_count(out, strlen(text));
    put_bytes(out, text, strlen(text));
}

void put_names(struct encoder *out, const struct names *names)
{
    put_count(out, names->count);
    for (size_t i = 0; i < names->count; i++)
        put_text(out, names->items[i]);
}

void patch_word(struct encoder *out, size_t offset, uint64_t word)
{
    if (!out->out_of_memory)
        store_word(out->bytes + offset, word);
}

bool expect(struct decoder *in, bool condition)
{
    if (!condition)
        in->invalid = true;
    return !in->invalid;
}

const unsigned char *take_bytes(struct decoder *in, size_t size)
{
    if (!expect(in, size <= in->size))
        return NULL;
    in->bytes += size;
    in->size -= size;
    return in->bytes - size;
}

uint64_t take_word(struct decoder *in)
{
    const unsigned char *bytes = take_bytes(in, WORD_BYTES);
    return bytes ? load_word(bytes) : 0;
}

size_t take_count(struct decoder *in, size_t max)
{
    uint32_t value = 0;
    const unsigned char *bytes = take_bytes(in, sizeof value);
    if (bytes)
        memcpy(&value, bytes, sizeof value);
    value = le32toh(value);
    return expect(in, value <= max) ? value : 0;
}

size_t take_index(struct decoder *in, size_t count)
{
    size_t index = take_count(in, UINT32_MAX);
    return index != UINT32_MAX && expect(in, index < count) ? index : NOT_FOUND;
}

double take_double(struct decoder *in)
{
    return double_of_word(take_word(in));
}

void take_numbers(struct decoder *in, double *values, size_t count)
{
    const unsigned char *bytes = take_bytes(in, count * WORD_BYTES);
    for (size_t i = 0; i < count; i++) {
        double value = bytes ? double_of_word(load_word(bytes + i * WORD_BYTES)) : 0;
        values[i] = expect(in, is_safe_number(value)) ? value : 0;
    }
}

bool take_text(struct decoder *in, size_t max_bytes, char **text, struct error *error)
{
    size_t length = take_count(in, max_bytes);
    const unsigned char *bytes = take_bytes(in, length);
    *text = NULL;
    if (!bytes || !expect(in, !memchr(bytes, '\0', length)))
        return false;
    *text = allocate(length + 1, 1, error);
    if (*text)
        memcpy(*text, bytes, length);
    return *text != NULL;
}

bool take_names(struct decoder *in, size_t max_count, struct names *names, struct error *error)
{
    size_t count = take_count(in, max_count);
    for (size_t i = 0; i < count; i++) {
        char *name;
        if (!take_text(in, MAX_FIELD_BYTES, &name, error))
            return false;
        size_t index = names_add(names, name, error);
        free(name);
        if (index == NOT_FOUND || !expect(in, index == i))
            return false;
    }
    return !in->invalid;
}
