/* study-report: from a study's CSV and SVG files, through a template, to its page. */
#include "common/memory.h"
#include "common/options.h"
#include "common/output.h"
#include "common/text/input.h"
#include "template.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SETTINGS_BYTES = 1 << 20 };

static bool read_settings(struct database *database, const char *path, struct error *error)
{
    char *text = input_read_text(path, MAX_SETTINGS_BYTES, error), *rest = text;
    bool read = text != NULL;
    for (const char *line; read && (line = strsep(&rest, "\n"));)
        read = !*line || database_set(database, line, error) || fail_within(error, "%s", path);
    free(text);
    return read;
}

/* The whole result is made first, so that a failure prints none of it. */
static bool write_result(struct database *database, const char *template, bool as_text,
                         FILE *stream, struct error *error)
{
    char *result = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&result, &size);
    if (!memory)
        return fail(error, "out of memory");
    bool made = template_render(database, template, memory, error), is_whole = !ferror(memory);
    is_whole = fclose(memory) == 0 && is_whole && result;
    made = made && (is_whole || fail(error, "out of memory"));
    if (made && as_text)
        write_plain_text(result, stream);
    else if (made)
        fwrite(result, 1, size, stream);
    free(result);
    return made;
}

int main(int argc, char **argv)
{
    const char *settings_file = NULL;
    struct text_list settings = {0};
    bool as_text = false;
    const struct flag flags[] = {
        {"set", "NAME=VALUE", "give the template the variable :NAME; may be repeated",
         .list = &settings},
        {"settings", "FILE", "read such variables from a file, one to a line",
         .text = &settings_file},
        {"text", NULL, "write only the page's answer and first table, for a terminal",
         .on = &as_text},
    };
    const struct command command = {
        .name = "study-report",
        .operands = "TEMPLATE [[NAME=]FILE...]",
        .summary =
            "Writes a study's page, or the data of a chart, from a template and CSV and SVG files.",
        .example = "study-report page.html summary.csv costs.svg -o report.html",
        .groups = {{flags, COUNT_OF(flags)}},
        .min_operands = 1,
        .max_operands = SIZE_MAX,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct database database;
    struct output output = {0};
    struct error error;
    bool succeeded = database_open(&database, &error) &&
                     (!settings_file || read_settings(&database, settings_file, &error));
    for (size_t i = 0; succeeded && i < settings.count; i++)
        succeeded = database_set(&database, settings.items[i], &error);
    for (size_t i = 1; succeeded && i < arguments.operand_count; i++)
        succeeded = database_load(&database, arguments.operands[i], &error);
    succeeded = succeeded && output_open(&output, arguments.output, OUTPUT_TEXT, &error) &&
                write_result(&database, arguments.operands[0], as_text, output.stream, &error);
    succeeded = output_close(&output, succeeded, &error);
    database_close(&database);
    return command_finish(succeeded, &error);
}
