/* The text of --help. */
#ifndef SUNKEEP_COMMON_HELP_H
#define SUNKEEP_COMMON_HELP_H

#include "common/options.h"

/* The one-letter form of a flag, or 0. */
char flag_letter(const char *name);
void help_print(const struct command *command, struct flag_group all_flags);

#endif
