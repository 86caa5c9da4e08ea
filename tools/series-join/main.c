/* series-join: makes a site table of exports and feeds, or merges them into one. */
#include "common/notice.h"
#include "common/output.h"
#include "tools/series-join/checks.h"
#include "tools/series-join/command_line.h"
#include "tools/series-join/merge.h"

#include <stdlib.h>

static bool read_inputs(struct request *request, struct error *error)
{
    struct join *join = &request->join;
    if (request->table && !site_table_read(&join->old, request->table, error))
        return false;
    int step_minutes = join->step_minutes ? join->step_minutes : join->old.step_minutes;
    for (size_t i = 0; i < join->source_count; i++)
        if (!source_read(&join->sources[i], join->zone, step_minutes, error))
            return false;
    return true;
}

static void describe(const struct site_table *table)
{
    char first[TIME_TEXT_BYTES], last[TIME_TEXT_BYTES];
    site_table_format_time(first, table, 0);
    site_table_format_time(last, table, (int64_t)table->step_count - 1);
    notice("%zu steps of %d min, %s to %s", table->step_count, table->step_minutes, first, last);
}

int main(int argc, char **argv)
{
    struct request request;
    struct join *join = &request.join;
    int status;
    if (!request_parse(argc, argv, &request, &status)) {
        free(join->sources);
        return status;
    }
    struct site_table table = {.file = NULL};
    struct output output = {.stream = NULL};
    struct error error;
    bool succeeded = read_inputs(&request, &error) && frame_make(join, &table, &error) &&
                     merge_all(join, &table, &error) &&
                     merge_crop(&table, request.from, request.until, &error) &&
                     output_open(&output, request.output, OUTPUT_TEXT, &error);
    if (succeeded) {
        describe(&table);
        check_joined_columns(join, &table);
        site_table_write(&table, output.stream);
    }
    for (size_t i = 0; i < join->source_count; i++)
        series_free(&join->sources[i].series);
    free(join->sources);
    site_table_free(&join->old);
    site_table_free(&table);
    return command_finish(output_close(&output, succeeded, &error), &error);
}
