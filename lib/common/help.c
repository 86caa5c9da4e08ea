#include "common/help.h"

#include <stdio.h>
#include <string.h>

enum { HELP_INDENT = 28, PAGE_WIDTH = 80 };

char flag_letter(const char *name)
{
    if (strcmp(name, "output") == 0 || strcmp(name, "quiet") == 0 || strcmp(name, "help") == 0)
        return name[0];
    return '\0';
}

/* Continues a line that has reached column `indent`. */
static void print_wrapped(const char *text, int indent)
{
    for (int column = indent; *text; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > PAGE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
    }
    putchar('\n');
}

static void print_flag(const struct flag *flag)
{
    char letter = flag_letter(flag->name);
    int column = letter ? printf("  -%c, --%s", letter, flag->name) : printf("  --%s", flag->name);
    if (flag->value)
        column += printf(" %s", flag->value);
    if (column + 2 > HELP_INDENT)
        column = printf("\n") - 1;
    printf("%*s", HELP_INDENT - column, "");
    print_wrapped(flag->help, HELP_INDENT);
}

void help_print(const struct command *command, struct flag_group all_flags)
{
    printf("Usage: %s [OPTION]... %s\n\n", command->name, command->operands);
    print_wrapped(command->summary, 0);
    printf("\nOptions:\n");
    for (size_t i = 0; i < all_flags.count; i++)
        print_flag(&all_flags.flags[i]);
    printf("\nExample:\n  %s\n", command->example);
}
