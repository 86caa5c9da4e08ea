/* Command lines. One table per tool parses the flags and prints --help, from which the manual
 * pages' option lists and the shell completion are made. */
#ifndef SUNKEEP_COMMON_OPTIONS_H
#define SUNKEEP_COMMON_OPTIONS_H

#include "common/error.h"

#include <stdint.h>

enum exit_status { EXIT_OK = 0, EXIT_BAD_DATA = 1, EXIT_BAD_USAGE = 2 };

enum { MAX_REPEATS = 1024 };

struct text_list {
    size_t count;
    const char *items[MAX_REPEATS];
};

/* Exactly one of the targets is set. A target keeps its value if the flag is absent. */
struct flag {
    const char *name;  /* without the dashes */
    const char *value; /* its value in the help, such as "N"; for a choice, "first|second|third" */
    const char *help;  /* one phrase, the default in brackets */

    bool *on;       /* takes no value */
    size_t *count;  /* a whole number from min to max */
    double *number; /* from min to max */
    int *choice;    /* the position of the word within `value` */
    uint64_t *seed;
    const char **text;
    struct text_list *list; /* may be repeated */
    bool (*parse)(const char *text, void *target, struct error *error);
    void *target; /* for parse */

    double min, max;
    bool *given; /* optional: set if the flag appears */
};

/* Flags that several tools share come as a group of their own. */
struct flag_group {
    const struct flag *flags;
    size_t count;
};

struct command {
    const char *name;
    const char *operands; /* such as "MODEL [LATTICE]" */
    const char *summary;  /* a sentence or two */
    const char *example;  /* a command line */
    struct flag_group groups[4];
    size_t min_operands, max_operands;
};

struct arguments {
    const char *output; /* -o FILE, or NULL */
    char **operands;
    size_t operand_count;
};

/* Also handles -o, -q, --help and --version, and sets up notices and signals. If it
 * returns false the tool is done, and main returns *status. */
bool command_parse(const struct command *command, int argc, char **argv,
                   struct arguments *arguments, int *status);

/* The operand, or NULL (standard input) if there are fewer. */
const char *operand(const struct arguments *arguments, size_t index);

/* The --seed and --threads flags. They store their defaults: 1, and 0 for all cores. */
struct flag flag_seed(uint64_t *seed);
struct flag flag_threads(size_t *threads);

/* Reports flags that do not go together, and returns EXIT_BAD_USAGE. */
int command_misused(const struct command *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Reports the error unless the tool succeeded, and returns the exit status. */
int command_finish(bool succeeded, const struct error *error);

#endif
