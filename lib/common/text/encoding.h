/* Tells what kind of bytes a file holds, and turns text into UTF-8. */
#ifndef SUNKEEP_COMMON_TEXT_ENCODING_H
#define SUNKEEP_COMMON_TEXT_ENCODING_H

#include "common/error.h"

#include <iconv.h>

enum encoding { ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG, ENCODING_WINDOWS_1252 };

/* No byte of input becomes more UTF-8 than this. */
enum { MAX_UTF8_GROWTH = 3 };

/* If the file's first bytes show that it is not text: what it is and what to do. Else NULL. */
const char *encoding_refusal(const char *bytes, size_t count);
enum encoding encoding_detect(const char *bytes, size_t count);

bool is_ascii(const char *bytes, size_t count);
bool is_utf8(const char *bytes, size_t count);

/* Zeroed, it is ready for use, for one encoding. */
struct transcoder {
    iconv_t iconv;
    bool is_open;
};

/* Writes *count bytes as UTF-8, with U+FFFD for what is no character. A last one that is not yet
 * complete is left, so *count becomes the number that were used. */
bool transcode(struct transcoder *transcoder, enum encoding encoding, const char *bytes,
               size_t *count, char *utf8, size_t *length, struct error *error);
void transcoder_close(struct transcoder *transcoder);

#endif
