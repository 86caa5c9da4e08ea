#include "common/text/number.h"

#include "common/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NUMBER_BYTES = 400, EXACT_DIGITS = 15 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static size_t count_digits(const char *text)
{
    size_t count = 0;
    while (is_digit(text[count]))
        count++;
    return count;
}

static size_t prefix_length(const char *text, const char *prefix)
{
    size_t length = 0;
    while (prefix[length] && text[length] == prefix[length])
        length++;
    return prefix[length] ? 0 : length;
}

static size_t grouping_length(const char *text, enum decimal_mark mark)
{
    static const char *const marks[] = {" ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"};
    if (*text == ',' || *text == '.' || !*text)
        return *text == (mark == DECIMAL_POINT ? ',' : '.');
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(marks) && !length; i++)
        length = prefix_length(text, marks[i]);
    return length;
}

/* Thousands come in threes, or as in India in twos before a last three: 1,23,456. */
static const char *skip_whole_part(const char *text, enum decimal_mark mark)
{
    size_t leading = count_digits(text);
    const char *end = text + leading;
    if (leading < 1 || leading > 3 || *text == '0')
        return end;
    for (const char *at = end;;) {
        size_t gap = grouping_length(at, mark), digits = gap ? count_digits(at + gap) : 0;
        if (*at != text[leading] ||
            (digits != 3 && (digits != 2 || *at != ',' || end != text + leading)))
            return end;
        at += gap + digits;
        if (digits == 3)
            end = at;
    }
}

static size_t exponent_length(const char *text)
{
    if (*text != 'e' && *text != 'E')
        return 0;
    size_t start = text[1] == '-' || text[1] == '+' ? 2 : 1, digits = count_digits(text + start);
    return digits ? start + digits : 0;
}

/* Up to 15 digits and their power of ten are exact, so one division rounds as strtod does. */
static inline const char *scan_short_decimal(const char *text, double *value, const char **mark)
{
    static const double powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const char *first = text + (*text == '-'), *at = first;
    uint64_t digits = 0;
    for (; is_digit(*at); at++)
        digits = digits * 10 + (uint64_t)(*at - '0');
    *mark = at;
    if (at > first && (*at == '.' || *at == ','))
        for (at++; is_digit(*at); at++)
            digits = digits * 10 + (uint64_t)(*at - '0');
    if (at == first || at - first > EXACT_DIGITS || at == *mark + 1)
        return NULL;
    double size = (double)(int64_t)digits / powers[at > *mark ? at - *mark - 1 : 0];
    *value = first == text ? size : -size;
    return at;
}

/* The end of the longest number that starts the text, or NULL. */
static const char *scan(const char *text, enum decimal_mark mark, double *value)
{
    size_t minus = *text == '-' ? 1 : prefix_length(text, "\u2212");
    const char *first = text + (minus ? minus : *text == '+');
    const char *point = skip_whole_part(first, mark), *end = point;
    if (*point == (mark == DECIMAL_POINT ? '.' : ','))
        end += 1 + count_digits(point + 1);
    if ((point == first && end <= point + 1) || (*point == ',' && end == point + 1))
        return NULL;
    const char *exponent = end;
    end += exponent_length(end);
    if (end - first >= MAX_NUMBER_BYTES)
        return NULL;

    char plain[MAX_NUMBER_BYTES];
    size_t length = 0;
    for (const char *at = first; at < end; at++)
        if (is_digit(*at) || at >= exponent)
            plain[length++] = *at;
        else if (at == point)
            plain[length++] = '.';
    plain[length] = '\0';
    const char *unused, *short_end = scan_short_decimal(plain, value, &unused);
    if (!short_end || *short_end)
        *value = strtod(plain, NULL);
    if (minus)
        *value = -*value;
    return isfinite(*value) ? end : NULL;
}

static enum number_form parse_both_ways(const char *text, enum decimal_mark mark, double *value)
{
    double as_point = 0, as_comma = 0;
    /* Of two marks, only the later can be the decimal one. */
    const char *point = strchr(text, '.'), *comma = point ? strchr(text, ',') : NULL;
    const char *point_end = comma && comma > point ? NULL : scan(text, DECIMAL_POINT, &as_point);
    const char *comma_end = comma && comma < point ? NULL : scan(text, DECIMAL_COMMA, &as_comma);
    bool fits_point = point_end && !*point_end, fits_comma = comma_end && !*comma_end;
    *value = fits_point && (!fits_comma || mark == DECIMAL_POINT) ? as_point : as_comma;
    if (!fits_point || !fits_comma)
        return fits_point ? NUMBER_POINT : fits_comma ? NUMBER_COMMA : NUMBER_INVALID;
    if (as_point == as_comma)
        return NUMBER_UNMARKED;
    if (!strpbrk(text, "eE"))
        return NUMBER_AMBIGUOUS;
    /* Nobody groups the thousands of a mantissa. */
    *value = strchr(text, '.') ? as_point : as_comma;
    return strchr(text, '.') ? NUMBER_POINT : NUMBER_COMMA;
}

enum number_form number_parse(const char *text, enum decimal_mark mark, double *value)
{
    const char *separator, *end = scan_short_decimal(text, value, &separator);
    if (end && (*end == '-' || *end == '/' || *end == ':'))
        return NUMBER_INVALID; /* a date or a time, which every row has */
    if (!end || *end)
        return parse_both_ways(text, mark, value);
    if (separator == end)
        return NUMBER_UNMARKED;
    const char *first = text + (*text == '-');
    bool is_point = *separator == '.';
    if (end - separator != 4 || separator - first > 3 || *first == '0')
        return is_point ? NUMBER_POINT : NUMBER_COMMA;
    if (is_point != (mark == DECIMAL_POINT))
        *value = rint(*value * 1000);
    return NUMBER_AMBIGUOUS;
}

bool number_cut_suffix(const char *text, const char *suffix, char number[BARE_NUMBER_BYTES])
{
    size_t length = (size_t)(suffix - text);
    if (length == 0 || length >= BARE_NUMBER_BYTES)
        return false;
    while (length && strchr(" \u00a0\u202f", text[length - 1]))
        length--;
    memcpy(number, text, length);
    number[length] = '\0';
    return true;
}

bool number_read(const char *text, double *value, const char **rest, struct error *error)
{
    text += strspn(text, " \t");
    double as_point = 0, as_comma = 0;
    const char *point_end = scan(text, DECIMAL_POINT, &as_point);
    const char *comma_end = scan(text, DECIMAL_COMMA, &as_comma);
    bool is_comma = comma_end && (!point_end || comma_end > point_end);
    const char *end = is_comma ? comma_end : point_end;
    if (end && point_end == comma_end && memchr(text, ',', (size_t)(end - text)))
        return fail(error, "'%.*s' can mean %.10g or %.10g; write one of these", (int)(end - text),
                    text, as_point, as_comma);
    size_t gap = 0;
    while (end && (*end == '\t' || (*end != '\'' && *end != ',' &&
                                    (gap = grouping_length(end, DECIMAL_POINT)) > 0)))
        end += *end == '\t' ? 1 : gap;
    if (!end || is_digit(*end) || ((*end == '.' || *end == ',') && is_digit(end[1])) ||
        (*end && !rest))
        return fail(error, "'%.60s' is not a number", text);
    *value = is_comma ? as_comma : as_point;
    if (rest)
        *rest = end;
    return true;
}
