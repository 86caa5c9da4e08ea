#include "common/warning_list.h"

#include "common/notice.h"

#include <stdarg.h>
#include <stdio.h>

void warning_add(struct names *warnings, const char *format, ...)
{
    struct error error;
    char text[sizeof error.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_make_printable(text);
    if (names_add(warnings, text, &error) == NOT_FOUND)
        notice("warning: %s", text);
}

void warnings_append(struct names *warnings, const struct names *more)
{
    for (size_t i = 0; i < more->count; i++)
        warning_add(warnings, "%s", more->items[i]);
}

void warnings_show(const struct names *warnings, const char *file)
{
    for (size_t i = 0; i < warnings->count; i++)
        notice("%s%swarning: %s", file ? file : "", file ? ": " : "", warnings->items[i]);
}
