#include "common/written_time.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_OFFSET_MINUTES = 18 * MINUTES_PER_HOUR };

static int two_digits(const char *text)
{
    return (text[0] - '0') * 10 + text[1] - '0';
}

/* "", "Z", "UTC", "+02", "+0200" or "+02:00". */
static void read_offset(const char *text, struct written_time *time)
{
    time->has_offset = *text;
    if (*text != '+' && *text != '-')
        return;
    const char *minutes = text + 3 + (text[3] == ':');
    int size = two_digits(text + 1) * MINUTES_PER_HOUR + (*minutes ? two_digits(minutes) : 0);
    time->offset_minutes = *text == '-' ? -size : size;
}

bool written_time_parse(const char *text, struct written_time *time)
{
    *time = (struct written_time){.has_offset = false};
    if (!calendar_parse_time(text, &time->local))
        return false;
    /* The form is now known to be right, so what follows the minutes needs no more checks. */
    const char *colon = strchr(text, ':');
    if (!colon || !colon[3])
        return true;
    const char *rest = colon + 3;
    if (*rest == ':')
        time->second = two_digits(rest + 1);
    read_offset(rest + strspn(rest, ":.0123456789 "), time);
    return abs(time->offset_minutes) <= MAX_OFFSET_MINUTES;
}

bool written_time_parse_flag(const char *text, void *time, struct error *error)
{
    return written_time_parse(text, time) ||
           fail(error, "'%s' is not a time such as 2024-06-01T12:00 or 2024-06-01T12:00+02:00",
                text);
}

char *written_time_format(char *text, struct written_time time)
{
    text = calendar_format_time(text, time.local);
    if (!time.has_offset)
        return text;
    *text++ = time.offset_minutes < 0 ? '-' : '+';
    return calendar_format_clock(text, abs(time.offset_minutes));
}
