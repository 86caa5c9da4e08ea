/* The values of a policy file as little-endian bytes. Neither direction fails on the spot: a
 * flag is raised, and the caller looks at it once per section. */
#ifndef SUNKEEP_SOLVE_POLICY_BYTES_H
#define SUNKEEP_SOLVE_POLICY_BYTES_H

#include "common/names.h"

#include <stdint.h>

enum { WORD_BYTES = 8, COUNT_BYTES = 4 };

/* Zeroed, it is empty. Release `bytes` with free(). */
struct encoder {
    unsigned char *bytes;
    size_t size, capacity;
    bool out_of_memory;
};

void put_bytes(struct encoder *out, const void *bytes, size_t size);
void put_word(struct encoder *out, uint64_t word);
/* 32 bits. NOT_FOUND becomes the largest value. */
void put_count(struct encoder *out, size_t count);
void put_double(struct encoder *out, double value);
void put_doubles(struct encoder *out, const void *values, size_t count);
void put_text(struct encoder *out, const char *text);
void put_names(struct encoder *out, const struct names *names);
/* Overwrites a word that was put earlier, such as a length. */
void patch_word(struct encoder *out, size_t offset, uint64_t word);

/* Once `invalid` is set, everything taken is zero or NULL. */
struct decoder {
    const unsigned char *bytes;
    size_t size; /* what is left */
    bool invalid;
    size_t version; /* of the file's format */
};

/* Raises `invalid` unless the condition holds. Returns whether all is still well. */
bool expect(struct decoder *in, bool condition);
const unsigned char *take_bytes(struct decoder *in, size_t size);
uint64_t take_word(struct decoder *in);
size_t take_count(struct decoder *in, size_t max);
/* Below `count`, or NOT_FOUND. */
size_t take_index(struct decoder *in, size_t count);
/* Any double, even NaN. */
double take_double(struct decoder *in);
/* Only values that are safe to compute with. */
void take_numbers(struct decoder *in, double *values, size_t count);
/* These two allocate, so they can also fail with an error. */
bool take_text(struct decoder *in, size_t max_bytes, char **text, struct error *error);
bool take_names(struct decoder *in, size_t max_count, struct names *names, struct error *error);

/* Not NaN, and small enough that sums of products stay finite. */
static inline bool is_safe_number(double value)
{
    return value >= -1e100 && value <= 1e100;
}

#endif
