/* system-show: a system file as it was understood. */
#include "common/limits.h"
#include "common/memory.h"
#include "common/options.h"
#include "common/output.h"
#include "common/text/input.h"
#include "listing.h"

#include <stdlib.h>

int main(int argc, char **argv)
{
    int format = LISTING_TABLE;
    struct text_list overrides = {0};
    const struct flag flags[] = {
        {"format", "table|csv|ini", "for people, for programs, or as a system file (table)",
         .choice = &format},
        {"set", "NAME.KEY=VALUE", "override a key of the system file", .list = &overrides},
    };
    const struct command command = {
        .name = "system-show",
        .operands = "[SYSTEM]",
        .summary = "Prints every key of a system file as it was understood, defaults included.",
        .example = "system-show --set bank.energy=2000 system.ini",
        .groups = {{flags, COUNT_OF(flags)}},
        .max_operands = 1,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct system system = {0};
    struct output output = {0};
    struct error error;
    const char *path = operand(&arguments, 0);
    char *text = input_read_text(path, MAX_MODEL_BYTES, &error);
    bool succeeded =
        text &&
        system_read(text, input_name(path), overrides.items, overrides.count, &system, &error) &&
        output_open(&output, arguments.output, OUTPUT_TEXT, &error) &&
        listing_write(&system, (enum listing_format)format, output.stream, &error);
    succeeded = output_close(&output, succeeded, &error);
    system_free(&system);
    free(text);
    return command_finish(succeeded, &error);
}
