// Seeds: pipelines/report/*.html pipelines/charts/*.csv
/* study-report's templates, with the same bytes as a table to ask about. */
#include "tests/fuzz/fuzz.h"

#include "tools/study-report/template.h"

#include <stdlib.h>
#include <string.h>

/* A query may run for ever, or ask for any amount of memory. */
static int give_up(void *steps)
{
    return ++*(int *)steps > 20;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (memmem(data, size, "include", strlen("include"))) /* it would name a file */
        return 0;
    const char *path = fuzz_file(data, size);
    char *page = NULL, operand[64];
    size_t page_size = 0;
    int steps = 0;
    struct database database;
    struct error error;
    FILE *stream = open_memstream(&page, &page_size), *nowhere = fopen("/dev/null", "w");
    FUZZ_ASSERT(stream && nowhere && database_open(&database, &error));
    sqlite3_limit(database.sql, SQLITE_LIMIT_ATTACHED, 0);
    sqlite3_limit(database.sql, SQLITE_LIMIT_LENGTH, 1 << 16);
    sqlite3_progress_handler(database.sql, 1000, give_up, &steps);
    snprintf(operand, sizeof operand, "summary=%s", path);
    database_load(&database, operand, &error);
    template_render(&database, path, stream, &error);
    FUZZ_ASSERT(fclose(stream) == 0);
    write_plain_text(page, nowhere);
    database_close(&database);
    free(page);
    FUZZ_ASSERT(fclose(nowhere) == 0);
    return 0;
}
