#include "tools/series-join/command_line.h"

#include "common/memory.h"
#include "series/history/zone.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

static bool parse_zone(const char *text, void *name, struct error *error)
{
    *(const char **)name = text;
    return zone_check_name(text, error);
}

/* The command, with flags that store into one source and the join. */
struct parser {
    struct flag own[3], reading[MAX_HISTORY_FLAGS];
    struct command command;
};

static void parser_set_up(struct parser *parser, struct join *join, struct history_options *options)
{
    *parser = (struct parser){
        .own = {{"zone", "ZONE",
                 "the site's clock, such as Europe/Paris: the table gets its offsets, and files "
                 "that name no clock are read on it",
                 .parse = parse_zone, .target = &join->zone},
                {"now", "TIME",
                 "the present, at a live site: measurements end there, and past forecasts stay",
                 .parse = written_time_parse_flag, .target = &join->now, .given = &join->has_now},
                {"skip-absurd", NULL, "leave out values that the table makes unbelievable",
                 .on = &join->skips_absurd}}};
    parser->command = (struct command){
        .name = "series-join",
        .operands = "[TABLE] NAME=FILE...",
        .summary = "Puts PV, load, forecasts and prices side by side in a site table, or merges "
                   "them into TABLE. The flags that say how to read a file follow its NAME=FILE; "
                   "--step, --from and --to are for the whole table.",
        .example = "series-join load=meter.csv --unit kWh pv=roof.csv spot=prices.json --zone "
                   "Europe/Paris -o site.csv",
        .groups = {{parser->own, COUNT_OF(parser->own)}, history_flags(options, parser->reading)},
        .min_operands = 1,
        .max_operands = MAX_REPEATS,
    };
}

static const struct flag *find_flag(struct flag_group group, const char *word)
{
    size_t length = strcspn(word, "=");
    for (const struct flag *flag = group.flags; flag < group.flags + group.count; flag++)
        if (strncmp(word, "--", 2) == 0 && length == strlen(flag->name) + 2 &&
            strncmp(word + 2, flag->name, length - 2) == 0)
            return flag;
    return NULL;
}

static bool is_for_one_file(const struct flag *flag)
{
    return flag && strcmp(flag->name, "step") != 0 && strcmp(flag->name, "from") != 0 &&
           strcmp(flag->name, "to") != 0;
}

static bool takes_next_word(const struct command *command, const char *word)
{
    const struct flag *flag = find_flag(command->groups[0], word);
    flag = flag ? flag : find_flag(command->groups[1], word);
    if (flag)
        return !flag->on && !strchr(word, '=');
    return strcmp(word, "--output") == 0 || strcmp(word, "-o") == 0 || strcmp(word, "-qo") == 0;
}

/* Copies the command line less the reading flags of all files but one, which count from 1. */
static int select_words(const struct command *command, int argc, char **argv, size_t file,
                        char **words)
{
    int count = 0;
    size_t files_seen = 0;
    bool flags_ended = false;
    for (int i = 0, length; i < argc; i += length) {
        bool is_flag = !flags_ended && argv[i][0] == '-';
        flags_ended |= strcmp(argv[i], "--") == 0;
        files_seen += i && !is_flag && is_named_file(argv[i]);
        length = is_flag && i + 1 < argc && takes_next_word(command, argv[i]) ? 2 : 1;
        if (is_flag && files_seen && files_seen != file &&
            is_for_one_file(find_flag(command->groups[1], argv[i])))
            continue;
        for (int word = i; word < i + length; word++)
            words[count++] = argv[word];
    }
    return count;
}

/* The reader gets whole files at their own step, since the table's flags apply after merging. */
static bool take_table_flags(struct request *request, struct history_options *options,
                             struct error *error)
{
    options->wants_utc = !options->to_zone;
    if (options->to_zone && request->join.zone)
        return fail(error, "--to-zone is for a table on a plain clock, and --zone for one with "
                           "offsets; give one of them");
    if (!history_check_flags(options, error))
        return false;
    request->join.step_minutes = options->step_minutes;
    request->from = options->from;
    request->until = options->until;
    options->step_minutes = 0;
    options->step_given = options->from.given = options->until.given = false;
    if (request->join.now.has_offset)
        options->asked_at = written_time_instant(request->join.now) * 60 + request->join.now.second;
    return true;
}

/* Names the file'th source, if there are that many, and finds the table. */
static bool take_operands(struct request *request, const struct arguments *arguments, size_t file,
                          struct error *error)
{
    struct join *join = &request->join;
    request->output = arguments->output;
    request->table = NULL;
    join->source_count = 0;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *word = arguments->operands[i];
        if (!is_named_file(word) && i > 0)
            return fail(error,
                        "'%s' is not NAME=FILE, such as load=%s; only a site table comes "
                        "without a name, and first",
                        word, word);
        if (!is_named_file(word))
            request->table = word;
        else if (++join->source_count == file &&
                 !source_name(&join->sources[file - 1], word, error))
            return false;
    }
    const struct source *own = &join->sources[file - 1];
    return !own->sign || (file > 1 && spelled_alike(own[-1].column, own->column)) ||
           fail(error, "%s is a term of %s, so it must follow that series' first file", own->file,
                own->column);
}

/* Parses the command line as the file'th source sees it. */
static bool parse_for_file(int argc, char **argv, char **words, size_t file,
                           struct request *request, int *status)
{
    struct history_options *options = &request->join.sources[file - 1].options;
    struct parser parser;
    struct arguments arguments;
    struct error error;
    parser_set_up(&parser, &request->join, options);
    int count = select_words(&parser.command, argc, argv, file, words);
    optind = 0; /* getopt starts afresh */
    if (!command_parse(&parser.command, count, words, &arguments, status))
        return false;
    if (take_table_flags(request, options, &error) &&
        take_operands(request, &arguments, file, &error))
        return true;
    *status = command_misused(&parser.command, "%s", error.text);
    return false;
}

bool request_parse(int argc, char **argv, struct request *request, int *status)
{
    struct error error;
    *request = (struct request){.table = NULL};
    char **words = allocate((size_t)argc + 1, sizeof *words, &error);
    request->join.sources = allocate((size_t)argc + 1, sizeof(struct source), &error);
    bool parsed = words && request->join.sources;
    if (!parsed)
        *status = command_finish(false, &error);
    for (size_t file = 1; parsed && (file == 1 || file <= request->join.source_count); file++)
        parsed = parse_for_file(argc, argv, words, file, request, status);
    free(words);
    return parsed;
}
