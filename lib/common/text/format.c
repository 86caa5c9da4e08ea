#include "common/text/format.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { MAX_FAST_DIGITS = 12, SMALLEST_FIXED_EXPONENT = -4 };

static const double powers_of_ten[] = {1e-4, 1e-3, 1e-2, 1e-1, 1e0,  1e1,  1e2,
                                       1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,
                                       1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16};

static double power_of_ten(int exponent)
{
    return powers_of_ten[exponent - SMALLEST_FIXED_EXPONENT];
}

static void put_two_digits(char *text, size_t value)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    memcpy(text, pairs + 2 * value, 2);
}

static inline void put_eight_digits(char *text, uint32_t value)
{
    uint32_t high = value / 10000, low = value % 10000;
    put_two_digits(text, high / 100);
    put_two_digits(text + 2, high % 100);
    put_two_digits(text + 4, low / 100);
    put_two_digits(text + 6, low % 100);
}

char *format_count(char *text, size_t value)
{
    char *end = text + 1;
    for (size_t rest = value; rest >= 10; rest /= 10)
        end++;
    *end = '\0';
    for (char *at = end; value >= 10; value /= 100)
        put_two_digits(at -= 2, value % 100);
    if ((end - text) % 2)
        *text = (char)('0' + value);
    return end;
}

/* A positive number without an exponent; NULL where only printf can tell how it rounds. */
static char *format_fixed(char *text, double size, int digits)
{
    if (digits < 1 || digits > MAX_FAST_DIGITS || size >= power_of_ten(digits) ||
        size < power_of_ten(SMALLEST_FIXED_EXPONENT))
        return NULL;
    int64_t whole = (int64_t)size;
    if ((double)whole == size)
        return format_count(text, (size_t)whole);

    int exponent = whole ? 0 : SMALLEST_FIXED_EXPONENT;
    while (size >= power_of_ten(exponent + 1))
        exponent++;
    int decimals = digits - 1 - exponent;
    double scaled = size * power_of_ten(decimals);
    int64_t rounded =
        (int64_t)(scaled + 0.5); // NOLINT(bugprone-incorrect-roundings): checked below
    if (fabs(scaled - (double)rounded) > 0.499 || (double)rounded >= power_of_ten(digits))
        return NULL;

    /* Copies of a fixed length are the fastest; what they take too much is overwritten or ignored.
     */
    enum { WIDTH = 16 };
    char padded[2 * WIDTH] = "00000000";
    if (rounded >= 100000000)
        put_eight_digits(padded, (uint32_t)(rounded / 100000000));
    put_eight_digits(padded + 8, (uint32_t)(rounded % 100000000));
    int whole_digits = whole ? exponent + 1 : 1;
    memcpy(text, padded + WIDTH - decimals - whole_digits, WIDTH);
    text += whole_digits;
    *text++ = '.';
    memcpy(text, padded + WIDTH - decimals, WIDTH);
    for (text += decimals; text[-1] == '0';)
        text--;
    text -= text[-1] == '.';
    *text = '\0';
    return text;
}

char *format_number(char *text, double value, int digits)
{
    if (value == 0) {
        memcpy(text, "0", 2);
        return text + 1;
    }
    if (isnan(value)) {
        *text = '\0';
        return text;
    }
    *text = '-';
    char *end = format_fixed(text + (value < 0), fabs(value), digits);
    return end ? end : text + snprintf(text, NUMBER_BYTES, "%.*g", digits, value);
}

char *format_readable(char text[NUMBER_BYTES], double value)
{
    double size = fabs(value);
    if (!(size >= 999.95 && size < 1e18)) {
        format_number(text, value, 4);
        return text;
    }
    char digits[NUMBER_BYTES], *at = text;
    int count = snprintf(digits, sizeof digits, "%.0f", size);
    if (value < 0)
        *at++ = '-';
    for (int i = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0)
            *at++ = ',';
        *at++ = digits[i];
    }
    *at = '\0';
    return text;
}

void write_number(FILE *stream, double value, int digits)
{
    char text[NUMBER_BYTES];
    fwrite_unlocked(text, 1, (size_t)(format_number(text, value, digits) - text), stream);
}

/* Apostrophes are looked past, so that a name which starts with one also reads back. */
static bool looks_like_formula(const char *text)
{
    text += strspn(text, "' ");
    return *text && strchr("=+-@", *text);
}

void write_csv_text(FILE *stream, const char *text)
{
    bool quoted = strpbrk(text, ",;|\"");
    if (quoted)
        putc('"', stream);
    if (looks_like_formula(text))
        putc('\'', stream);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        bool is_wide_control = at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
        at += is_wide_control;
        if (*at == '"')
            putc('"', stream);
        putc(is_wide_control || *at < ' ' || *at == 0x7f ? '?' : *at, stream);
    }
    if (quoted)
        putc('"', stream);
}

const char *csv_text_unguarded(const char *field)
{
    return field + (*field == '\'' && looks_like_formula(field));
}
