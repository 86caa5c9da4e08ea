#include "common/text/encoding.h"

#include "common/memory.h"

#include <stdint.h>
#include <string.h>

enum { REPLACEMENT_CHARACTER = 0xfffd };

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

const char *encoding_refusal(const char *bytes, size_t count)
{
    static const struct {
        const char *magic;
        size_t length;
        const char *refusal;
    } kinds[] = {
        {MAGIC("PK\3\4"), "this is an xlsx workbook or a zip archive, not text; save the sheet as "
                          "CSV, or unzip the file"},
        {MAGIC("\xd0\xcf\x11\xe0"), "this is an xls workbook, not text; save the sheet as CSV"},
        {MAGIC("\x1f\x8b"), "this is compressed with gzip; unpack it with gunzip, or pipe it "
                            "through zcat"},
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

static size_t put_utf8(char *utf8, uint32_t code)
{
    static const unsigned char leads[] = {0, 0x00, 0xc0, 0xe0, 0xf0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        utf8[i] = (char)(0x80 | (code & 0x3f));
    utf8[0] = (char)(leads[length] | code);
    return length;
}

static uint32_t utf16_unit(const char *bytes, enum encoding encoding)
{
    uint32_t first = (unsigned char)bytes[0], second = (unsigned char)bytes[1];
    return encoding == ENCODING_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

size_t utf8_from_utf16(char *utf8, const char *bytes, size_t count, enum encoding encoding,
                       size_t *used)
{
    size_t length = 0, at = 0;
    for (; at + 2 <= count; at += 2) {
        uint32_t code = utf16_unit(bytes + at, encoding);
        if ((code & 0xfc00) == 0xd800) {
            if (at + 4 > count)
                break;
            uint32_t low = utf16_unit(bytes + at + 2, encoding);
            if ((low & 0xfc00) == 0xdc00) {
                code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
                at += 2;
            }
        }
        length +=
            put_utf8(utf8 + length, code >> 11 == 0xd800 >> 11 ? REPLACEMENT_CHARACTER : code);
    }
    *used = at;
    return length;
}

size_t utf8_from_windows_1252(char *utf8, const char *bytes, size_t count)
{
    /* Where it differs from Latin-1: the bytes 0x80 to 0x9f. */
    static const uint_least16_t specials[] =
        u"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t code = (unsigned char)bytes[i];
        length +=
            put_utf8(utf8 + length, code >= 0x80 && code < 0xa0 ? specials[code - 0x80] : code);
    }
    return length;
}
