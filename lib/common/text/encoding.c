#include "common/text/encoding.h"

#include "common/memory.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

const char *encoding_refusal(const char *bytes, size_t count)
{
    static const struct {
        const char *magic;
        size_t length;
        const char *refusal;
    } kinds[] = {
        {MAGIC("PK\3\4"), "this is a workbook or zip archive within another archive; unpack that"},
        {MAGIC("\xd0\xcf\x11\xe0"), "this is an xls workbook, not text; save it as xlsx or CSV"},
        {MAGIC("\x1f\x8b"), "this is gzipped within another archive; unpack that"},
        {MAGIC("BZh91AY"), "this is compressed with bzip2; pipe it through bzcat"},
        {MAGIC("\xfd\x37zXZ"), "this is compressed with xz; pipe it through xzcat"},
        {MAGIC("\x28\xb5\x2f\xfd"), "this is compressed with zstd; pipe it through zstdcat"},
        {MAGIC("\x89SUNKEEP"),
         "this is a policy, not text; check the order of the arguments and of "
         "the pipe"},
        {MAGIC("%PDF-"), "this is a PDF document, not text; download the data as CSV"},
        {MAGIC("PAR1\x15"), "this is a Parquet file, not text; export it as CSV"},
        {MAGIC("\xff\xfe\0\0"), "this is UTF-32 text; save it as UTF-8"},
        {MAGIC("\0\0\xfe\xff"), "this is UTF-32 text; save it as UTF-8"},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (count >= kinds[i].length && memcmp(bytes, kinds[i].magic, kinds[i].length) == 0)
            return kinds[i].refusal;
    return NULL;
}

enum encoding encoding_detect(const char *bytes, size_t count)
{
    if (count >= 2 && memcmp(bytes, "\xff\xfe", 2) == 0)
        return ENCODING_UTF16_LITTLE;
    if (count >= 2 && memcmp(bytes, "\xfe\xff", 2) == 0)
        return ENCODING_UTF16_BIG;
    /* Without a byte-order mark, digits and separators still leave every other byte zero. */
    size_t little = 0, big = 0;
    for (size_t i = 0; i + 1 < count; i += 2) {
        little += bytes[i] && !bytes[i + 1];
        big += !bytes[i] && bytes[i + 1];
    }
    return little > count / 4 ? ENCODING_UTF16_LITTLE
           : big > count / 4  ? ENCODING_UTF16_BIG
                              : ENCODING_BYTES;
}

bool is_ascii(const char *bytes, size_t count)
{
    uint64_t bits = 0, word;
    for (; count >= sizeof word; count -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        bits |= word;
    }
    while (count)
        bits |= (unsigned char)bytes[--count];
    return !(bits & 0x8080808080808080);
}

/* The length of the character at c, or 0 if it is broken, overlong, a surrogate or too high. */
static size_t utf8_length(const unsigned char *c, size_t available)
{
    size_t length = *c < 0x80 ? 1 : *c < 0xc2 ? 0 : *c < 0xe0 ? 2 : *c < 0xf0 ? 3 : 4;
    if (length > available || *c > 0xf4)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((c[i] & 0xc0) != 0x80)
            return 0;
    bool in_range = !(*c == 0xe0 && c[1] < 0xa0) && !(*c == 0xed && c[1] >= 0xa0) &&
                    !(*c == 0xf0 && c[1] < 0x90) && !(*c == 0xf4 && c[1] >= 0x90);
    return in_range ? length : 0;
}

bool is_utf8(const char *bytes, size_t count)
{
    for (size_t at = 0, length; at < count; at += length) {
        length = utf8_length((const unsigned char *)bytes + at, count - at);
        if (!length)
            return false;
    }
    return true;
}

bool transcode(struct transcoder *transcoder, enum encoding encoding, const char *bytes,
               size_t *count, char *utf8, size_t *length, struct error *error)
{
    static const char *const names[] = {[ENCODING_UTF16_LITTLE] = "UTF-16LE",
                                        [ENCODING_UTF16_BIG] = "UTF-16BE",
                                        [ENCODING_WINDOWS_1252] = "WINDOWS-1252"};
    if (!transcoder->is_open) {
        transcoder->iconv = iconv_open("UTF-8", names[encoding]);
        transcoder->is_open = (intptr_t)transcoder->iconv != -1;
    }
    if (!transcoder->is_open)
        return fail(error, "this system cannot convert %s; save the file as UTF-8",
                    names[encoding]);
    char *from = (char *)bytes, *to = utf8;
    size_t left = *count, room = MAX_UTF8_GROWTH * left,
           unit = encoding == ENCODING_WINDOWS_1252 ? 1 : 2;
    while (iconv(transcoder->iconv, &from, &left, &to, &room) == (size_t)-1 && errno == EILSEQ) {
        to = mempcpy(to, "\ufffd", MAX_UTF8_GROWTH);
        room -= MAX_UTF8_GROWTH;
        from += unit;
        left -= unit;
    }
    *count -= left;
    *length = (size_t)(to - utf8);
    return true;
}

void transcoder_close(struct transcoder *transcoder)
{
    if (transcoder->is_open)
        iconv_close(transcoder->iconv);
}
