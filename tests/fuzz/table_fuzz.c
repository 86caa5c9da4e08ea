// Seeds: tests/histories/*
#include "tests/fuzz/fuzz.h"

#include "common/text/encoding.h"
#include "common/text/input.h"
#include "common/text/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_row(struct table *table, const struct table_row *row)
{
    struct error error;
    FUZZ_ASSERT(row->count > 0 && *row->fields[row->count - 1]);
    for (size_t column = 0; column < row->count; column++) {
        const char *text = row->fields[column], *rest;
        double value;
        FUZZ_ASSERT(is_utf8(text, strlen(text)));
        FUZZ_ASSERT(!table_number(table, row, column, "it", &value, &error) || isfinite(value));
        FUZZ_ASSERT(!number_read(text, &value, &rest, &error) || isfinite(value));
    }
}

static void read_all(struct table *table, bool live)
{
    struct error error;
    struct table_row row, again;
    for (enum read_result result;
         table && (result = table_next(table, &row, &error)) != READ_END;) {
        if (result == READ_FAILED && !live)
            break;
        if (result == READ_FAILED)
            continue;
        check_row(table, &row);
        table_unread(table);
        FUZZ_ASSERT(table_next(table, &again, &error) == READ_RECORD);
        FUZZ_ASSERT(again.line == row.line && again.count == row.count);
    }
    table_close(table);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    const char *path = fuzz_file(data, size);
    read_all(table_open(path, &error), false);
    read_all(table_open_live(path, &error), true);
    char *text = input_read_text(path, 1000, &error);
    FUZZ_ASSERT(!text || (is_utf8(text, strlen(text)) && !strchr(text, '\r')));
    free(text);
    return 0;
}
