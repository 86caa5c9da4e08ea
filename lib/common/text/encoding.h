/* Tells what kind of bytes a file holds, and turns text into UTF-8. */
#ifndef SUNKEEP_COMMON_TEXT_ENCODING_H
#define SUNKEEP_COMMON_TEXT_ENCODING_H

#include <stdbool.h>
#include <stddef.h>

enum encoding { ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG };

/* No byte of input becomes more UTF-8 than this. */
enum { MAX_UTF8_GROWTH = 3 };

/* If the file's first bytes show that it is not text: what it is and what to do. Else NULL. */
const char *encoding_refusal(const char *bytes, size_t count);
enum encoding encoding_detect(const char *bytes, size_t count);

bool is_ascii(const char *bytes, size_t count);
bool is_utf8(const char *bytes, size_t count);

/* Both return the length of what they wrote. A character that is not yet complete is not used. */
size_t utf8_from_utf16(char *utf8, const char *bytes, size_t count, enum encoding encoding,
                       size_t *used);
size_t utf8_from_windows_1252(char *utf8, const char *bytes, size_t count);

#endif
