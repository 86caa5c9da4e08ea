#include "common/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append(struct error *error, const char *text)
{
    size_t used = strlen(error->text);
    size_t length = strnlen(text, sizeof error->text - 1 - used);
    memcpy(error->text + used, text, length);
    error->text[used + length] = '\0';
}

void error_format(struct error *error, const char *file, size_t line, const char *format, ...)
{
    struct error fresh; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    *error = fresh;
    if (file && line)
        error_prefix(error, "%s:%zu", file, line);
    else if (file)
        error_prefix(error, "%s", file);
}

void error_prefix(struct error *error, const char *format, ...)
{
    struct error whole;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(whole.text, sizeof whole.text, format, arguments);
    va_end(arguments);
    append(&whole, ": ");
    append(&whole, error->text);
    *error = whole;
}
