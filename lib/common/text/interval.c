#include "common/text/interval.h"

#include <math.h>
#include <string.h>

enum { MOST_DIGITS = 9 };

char *format_within(char text[NUMBER_BYTES], double value, double halfwidth)
{
    double size = fabs(value);
    if (!(size > 0 && size < 1e18))
        return format_readable(text, value);
    double first = floor(log10(size)),
           last = fmax(floor(log10(halfwidth)) - 1, first + 1 - MOST_DIGITS);
    if (size < 1000) {
        format_number(text, value, (int)fmax(1, first + 1 - fmin(last, 0)));
        return text;
    }
    char plain[NUMBER_BYTES] = "";
    if (last < 0)
        format_number(plain, size, (int)(first + 1 - last));
    const char *decimals = strchr(plain, '.');
    size_t length = strlen(format_readable(text, decimals ? trunc(value) : value));
    snprintf(text + length, NUMBER_BYTES - length, "%s", decimals ? decimals : "");
    return text;
}
