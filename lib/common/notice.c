#include "common/notice.h"

#include "common/stopwatch.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MESSAGE_BYTES = 4096 };

/* A process has one standard error, so this state is the process's too. */
static struct {
    const char *tool;
    bool quiet, terminal, progress_shown;
    double next_progress_s;
} console = {.tool = "sunkeep"};

void notice_setup(const char *tool, bool quiet)
{
    console.tool = tool;
    console.quiet = quiet;
    console.terminal = isatty(STDERR_FILENO);
    console.next_progress_s = stopwatch_seconds() + 0.5;
}

/* The length of the UTF-8 character at c, or 0 if it is broken or a control character. */
static size_t printable_length(const unsigned char *c)
{
    if (c[0] < 0x80)
        return c[0] >= 0x20 && c[0] != 0x7f;
    size_t length = c[0] < 0xc2 ? 0 : c[0] < 0xe0 ? 2 : c[0] < 0xf0 ? 3 : c[0] < 0xf5 ? 4 : 0;
    for (size_t i = 1; i < length; i++)
        if ((c[i] & 0xc0) != 0x80)
            return 0;
    return c[0] == 0xc2 && c[1] < 0xa0 ? 0 : length;
}

void text_make_printable(char *text)
{
    while (*text) {
        size_t length = printable_length((const unsigned char *)text);
        if (!length)
            *text = '?';
        text += length ? length : 1;
    }
}

void notice_progress_clear(void)
{
    if (console.progress_shown)
        fputs("\r\033[K", stderr);
    console.progress_shown = false;
}

static void show(const char *ending, const char *format, va_list arguments)
{
    char text[MESSAGE_BYTES];
    vsnprintf(text, sizeof text, format, arguments);
    text_make_printable(text);
    notice_progress_clear();
    fprintf(stderr, "%s: %s%s", console.tool, text, ending);
}

void notice(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!console.quiet)
        show("\n", format, arguments);
    va_end(arguments);
}

void notice_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    show("\n", format, arguments);
    va_end(arguments);
}

void notice_progress(const char *format, ...)
{
    if (console.quiet || !console.terminal || stopwatch_seconds() < console.next_progress_s)
        return;
    console.next_progress_s = stopwatch_seconds() + 0.2;
    va_list arguments;
    va_start(arguments, format);
    show("", format, arguments);
    va_end(arguments);
    console.progress_shown = true;
}
