#include "common/options.h"

#include "common/help.h"
#include "common/limits.h"
#include "common/memory.h"
#include "common/names.h"
#include "common/notice.h"

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FLAGS = 96 };

struct flag_table {
    struct flag flags[MAX_FLAGS];
    struct option options[MAX_FLAGS + 1];
    size_t count;
};

static void add_flags(struct flag_table *table, struct flag_group group)
{
    for (size_t i = 0; i < group.count && table->count < MAX_FLAGS; i++) {
        const struct flag *flag = &group.flags[i];
        char letter = flag_letter(flag->name);
        table->options[table->count] =
            (struct option){flag->name, flag->on ? no_argument : required_argument, NULL,
                            letter ? letter : UCHAR_MAX + 1 + (int)table->count};
        table->flags[table->count++] = *flag;
    }
}

static bool parse_in_range(const struct flag *flag, const char *text, double *value,
                           struct error *error)
{
    char *end;
    *value = strtod(text, &end);
    bool is_number = end != text && !*end && isfinite(*value) && !strpbrk(text, "xX");
    if (is_number && *value >= flag->min && *value <= flag->max &&
        (!flag->count || *value == floor(*value)))
        return true;
    const char *kind = flag->count ? "a whole number" : "a number";
    if (isinf(flag->max))
        return fail(error, "'%s' is not %s of at least %.12g", text, kind, flag->min);
    return fail(error, "'%s' is not %s from %.12g to %.12g", text, kind, flag->min, flag->max);
}

static bool parse_choice(const struct flag *flag, const char *text, struct error *error)
{
    const char *word = flag->value;
    for (int position = 0; *word; position++) {
        size_t length = strcspn(word, "|");
        if (length == strlen(text) && strncasecmp(word, text, length) == 0) {
            *flag->choice = position;
            return true;
        }
        word += length + (word[length] == '|');
    }
    return fail(error, "'%s' is not one of %s", text, flag->value);
}

static bool parse_seed(const char *text, uint64_t *seed, struct error *error)
{
    char *end;
    errno = 0;
    *seed = strtoull(text, &end, 10);
    return (isdigit((unsigned char)*text) && !*end && !errno) ||
           fail(error, "'%s' is not a whole number from 0 to 2^64 - 1", text);
}

static bool store(const struct flag *flag, const char *text, struct error *error)
{
    if (flag->count) {
        double value;
        if (!parse_in_range(flag, text, &value, error))
            return false;
        *flag->count = (size_t)value;
        return true;
    }
    if (flag->number)
        return parse_in_range(flag, text, flag->number, error);
    if (flag->choice)
        return parse_choice(flag, text, error);
    if (flag->seed)
        return parse_seed(text, flag->seed, error);
    if (flag->parse)
        return flag->parse(text, flag->target, error);
    if (flag->text)
        *flag->text = text;
    else if (flag->list->count < MAX_REPEATS)
        flag->list->items[flag->list->count++] = text;
    else
        return fail(error, "given more than %d times", MAX_REPEATS);
    return true;
}

static bool refuse_unknown(const struct flag_table *table, const char *word, struct error *error)
{
    const char *names[MAX_FLAGS];
    for (size_t i = 0; i < table->count; i++)
        names[i] = table->flags[i].name;
    char name[64];
    const char *start = word + strspn(word, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    const char *meant = closest_name(name, names, table->count);
    return meant ? fail(error, "unknown option %s; did you mean --%s?", word, meant)
                 : fail(error, "unknown option %s", word);
}

/* getopt_long accepts abbreviations, which a later flag would make ambiguous in users' scripts. */
static const struct flag *find_flag(const struct flag_table *table, int code, const char *word)
{
    for (const struct flag *flag = table->flags; flag < table->flags + table->count; flag++)
        if (code == table->options[flag - table->flags].val)
            return word[1] != '-' || strcspn(word + 2, "=") == strlen(flag->name) ? flag : NULL;
    return NULL;
}

/* `code` is what getopt_long made of `word`. */
static bool take_flag(const struct flag_table *table, int code, const char *word,
                      struct error *error)
{
    bool malformed = code == '?' || code == ':';
    const struct flag *flag = find_flag(table, malformed ? optopt : code, word);
    if (!flag)
        return refuse_unknown(table, word, error);
    if (malformed)
        return flag->on ? fail(error, "--%s takes no value", flag->name)
                        : fail(error, "--%s needs a value, %s", flag->name, flag->value);
    if (flag->given)
        *flag->given = true;
    if (flag->on)
        *flag->on = true;
    return flag->on || store(flag, optarg, error) || fail_within(error, "--%s", flag->name);
}

/* Moves the operands to the front of argv. */
static bool parse_words(const struct flag_table *table, int argc, char **argv,
                        struct arguments *arguments, struct error *error)
{
    enum { OPERAND = 1 }; /* the leading '-' asks for these in order, and ':' for no messages */
    optind = 0;           /* starts afresh */
    for (int code, at = 1; (code = getopt_long(argc, argv, "-:o:qh", table->options, NULL)) != -1;
         at = optind) {
        if (code == OPERAND)
            arguments->operands[arguments->operand_count++] = optarg;
        else if (!take_flag(table, code, argv[at], error))
            return false;
    }
    while (optind < argc)
        arguments->operands[arguments->operand_count++] = argv[optind++];
    return true;
}

bool command_parse(const struct command *command, int argc, char **argv,
                   struct arguments *arguments, int *status)
{
    bool quiet = false, help = false, version = false;
    *arguments = (struct arguments){.operands = argv + 1};
    const struct flag common[] = {
        {"output", "FILE", "write to FILE, replacing it only on success (standard output)",
         .text = &arguments->output},
        {"quiet", NULL, "print errors only", .on = &quiet},
        {"help", NULL, "show this help", .on = &help},
        {"version", NULL, "show the version", .on = &version},
    };
    struct flag_table table = {.count = 0};
    for (size_t i = 0; i < COUNT_OF(command->groups); i++)
        add_flags(&table, command->groups[i]);
    add_flags(&table, (struct flag_group){common, COUNT_OF(common)});

    /* A closed pipe ends a tool quietly even if its parent ignores the signal, and a file size
     * limit is a failed write like any other. */
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_IGN);

    struct error error;
    bool parsed = parse_words(&table, argc, argv, arguments, &error);
    notice_setup(command->name, quiet);
    if (help || version) {
        if (help)
            help_print(command, (struct flag_group){table.flags, table.count});
        else
            printf("%s (sunkeep) %s\n", command->name, SUNKEEP_VERSION);
        *status = command_finish(
            fflush(stdout) == 0 || fail(&error, "cannot write: %s", strerror(errno)), &error);
    } else if (!parsed) {
        *status = command_misused(command, "%s", error.text);
    } else if (arguments->operand_count < command->min_operands) {
        *status = command_misused(command, "missing argument; expected %s", command->operands);
    } else if (arguments->operand_count > command->max_operands) {
        *status = command_misused(command, "unexpected argument '%s'",
                                  arguments->operands[command->max_operands]);
    } else {
        return true;
    }
    return false;
}

const char *operand(const struct arguments *arguments, size_t index)
{
    return index < arguments->operand_count ? arguments->operands[index] : NULL;
}

struct flag flag_seed(uint64_t *seed)
{
    *seed = 1;
    return (struct flag){"seed", "N", "seed of the random draws (1)", .seed = seed};
}

struct flag flag_threads(size_t *threads)
{
    *threads = 0;
    return (struct flag){
        "threads",        "N",      "threads to use; the result does not depend on it (all cores)",
        .count = threads, .min = 1, .max = MAX_THREADS};
}

int command_misused(const struct command *command, const char *format, ...)
{
    struct error error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.text, sizeof error.text, format, arguments);
    va_end(arguments);
    notice_error("%s (see '%s --help')", error.text, command->name);
    return EXIT_BAD_USAGE;
}

int command_finish(bool succeeded, const struct error *error)
{
    notice_progress_clear();
    if (!succeeded)
        notice_error("%s", error->text);
    return succeeded ? EXIT_OK : EXIT_BAD_DATA;
}
