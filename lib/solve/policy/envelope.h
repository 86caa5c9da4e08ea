/* The part of a policy file that no version may change: a header with the magic number, the
 * format version and the length, then the body, then a checksum. */
#ifndef SUNKEEP_SOLVE_POLICY_ENVELOPE_H
#define SUNKEEP_SOLVE_POLICY_ENVELOPE_H

#include "solve/policy/bytes.h"

#include <stdio.h>

enum { POLICY_FORMAT_VERSION = 2, ENVELOPE_HEADER_BYTES = 28 };

/* A failed write is left for the stream's owner to find. */
bool envelope_write(const unsigned char *body, size_t size, size_t version, FILE *stream,
                    struct error *error);
/* The verified body, to free, or NULL; `in` is set to decode it. Memory follows the bytes that
 * really arrive, not the length that the header claims. Errors name the file. */
unsigned char *envelope_read(const char *path, struct decoder *in, struct error *error);

#endif
