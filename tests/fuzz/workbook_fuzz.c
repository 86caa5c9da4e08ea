// Seeds: tests/fuzz/seeds/workbook.xml
/* A changed byte would fail the archive's checksum and reach nothing. So the input is the XML,
 * which is stored here as every part of a workbook; some sizes then damage the archive itself. */
#include "tests/fuzz/fuzz.h"

#include "common/memory.h"
#include "common/text/input.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void put(FILE *stream, unsigned long value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        fputc((int)(i < 8 ? value >> 8 * i & 0xff : 0), stream);
}

/* What a member's own header and its entry in the directory share. */
static void put_sizes(FILE *stream, const char *name, const uint8_t *data, size_t size)
{
    put(stream, 0, 10);
    put(stream, crc32_z(0, data, size), 4);
    put(stream, size, 4);
    put(stream, size, 4);
    put(stream, strlen(name), 4);
}

static void put_archive(FILE *stream, const uint8_t *data, size_t size)
{
    static const char *const names[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                        "xl/sharedStrings.xml", "xl/styles.xml", "xl/sheet.xml"};
    unsigned long starts[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        starts[i] = (unsigned long)ftell(stream);
        fputs("PK\3\4", stream);
        put_sizes(stream, names[i], data, size);
        fputs(names[i], stream);
        fwrite(data, 1, size, stream);
    }
    unsigned long directory = (unsigned long)ftell(stream);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        fputs("PK\1\2\24\3", stream);
        put_sizes(stream, names[i], data, size);
        put(stream, 0, 10);
        put(stream, starts[i], 4);
        fputs(names[i], stream);
    }
    unsigned long end = (unsigned long)ftell(stream);
    fputs("PK\5\6", stream);
    put(stream, 0, 4);
    put(stream, COUNT_OF(names), 2);
    put(stream, COUNT_OF(names), 2);
    put(stream, end - directory, 4);
    put(stream, directory, 6);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    char *archive;
    size_t length;
    FILE *stream = open_memstream(&archive, &length);
    FUZZ_ASSERT(stream);
    put_archive(stream, data, size);
    fclose(stream);
    if (size % 8 == 7)
        ((unsigned char *)archive)[length - 1 - data[size / 2]] ^= data[size / 3];
    char *text = input_read_text(fuzz_file((uint8_t *)archive, length), 1 << 20, &error);
    FUZZ_ASSERT(!text || text[strlen(text) - 1] == '\n');
    free(text);
    free(archive);
    return 0;
}
