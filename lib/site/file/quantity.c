#include "site/file/quantity.h"

#include "common/memory.h"
#include "common/text/format.h"
#include "common/text/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

struct unit {
    const char *name;
    double size;
};

static const struct unit PREFIXES[] = {{"", 1e-6}, {"k", 1e-3}, {"M", 1}, {"G", 1e3}};
static const struct unit PERIODS[] = {
    {"s", 1.0 / 3600}, {"min", 1.0 / 60}, {"minute", 1.0 / 60}, {"h", 1},      {"hr", 1},
    {"hour", 1},       {"d", 24},         {"day", 24},          {"week", 168}, {"month", 730},
    {"year", 8760},    {"yr", 8760},
};
/* Symbols and codes that mean the same. */
static const char *const CURRENCIES[][2] = {{"$", "USD"}, {"€", "EUR"}, {"£", "GBP"}};

static const struct {
    const char *unit, *example;
} DIMENSIONS[] = {
    [DIMENSION_COUNT] = {"", "a whole number, such as 5"},
    [DIMENSION_POWER] = {"MW", "a power, such as 200 (MW) or 5 kW"},
    [DIMENSION_ENERGY] = {"MWh", "an energy, such as 1000 (MWh) or 13.5 kWh"},
    [DIMENSION_PRICE] = {"/MWh",
                         "a price, such as 210 (per MWh) or 0.21 /kWh, in the [system] currency"},
    [DIMENSION_FRACTION] = {"", "a share, such as 0.95 or 95%"},
    [DIMENSION_RAMP] = {"MW/h", "a ramp rate, such as 50 (MW an hour) or 2 kW/min"},
    [DIMENSION_LOSS_RATE] = {"/h",
                             "a share with its period, such as 0.1%/hour, 1%/day or 3%/month"},
    [DIMENSION_FACTOR] = {"", "a factor, such as 1.5 or 150%"},
    [DIMENSION_MONEY] = {"", "an amount in the [system] currency, such as 60"},
    [DIMENSION_HOURLY_COST] = {"/h", "a cost for each hour, such as 146.6 /h"},
    [DIMENSION_POWER_PRICE] = {"/MW", "a price of power, such as 12000 (per MW) or 12 /kW"},
    [DIMENSION_DURATION] = {"h", "a duration, such as 2 h or 30 min"},
    [DIMENSION_YEARS] = {"years", "a number of years, such as 25"},
    [DIMENSION_FUEL_PRICE] = {"/L", "a price for each litre, such as 1.2 /L"},
    [DIMENSION_FUEL_SLOPE] = {"L/MWh", "litres for each unit of energy, such as 0.246 L/kWh"},
    [DIMENSION_FUEL_RATE] = {"L/h", "litres an hour, such as 4.7 L/h"},
};

static bool is_digit(char c)
{
    return isdigit((unsigned char)c) != 0;
}

static bool take_word(const char **text, const char *word)
{
    size_t length = strlen(word);
    if (length == 0 || strncasecmp(*text, word, length) != 0)
        return false;
    *text += length + strspn(*text + length, " ");
    return true;
}

static bool take_currency(const char **text, const char *currency)
{
    for (size_t i = 0; i < COUNT_OF(CURRENCIES); i++) {
        const char *symbol = CURRENCIES[i][0], *code = CURRENCIES[i][1];
        bool fits = !*currency || !strcmp(currency, symbol) || !strcasecmp(currency, code);
        if (fits && (take_word(text, symbol) || take_word(text, code)))
            return true;
    }
    return !is_digit(*currency) && take_word(text, currency);
}

/* The size in MW or MWh of the unit that ends in `base`, or 0 if there is none at *text. */
static double take_unit(const char **text, const char *base)
{
    for (size_t i = 0; i < COUNT_OF(PREFIXES); i++) {
        char name[8];
        snprintf(name, sizeof name, "%s%s", PREFIXES[i].name, base);
        if (take_word(text, name))
            return PREFIXES[i].size;
    }
    return 0;
}

static bool take_per(const char **text)
{
    return take_word(text, "/") || take_word(text, "per");
}

/* The hours in "day" or "days", or NaN. */
static double hours_in(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(PERIODS); i++) {
        const char *rest = text;
        if (take_word(&rest, PERIODS[i].name) &&
            (!*rest || (rest > text + 1 && !strcasecmp(rest, "s"))))
            return PERIODS[i].size;
    }
    return NAN;
}

/* The hours in "/day", or NaN. */
static double period_hours(const char *text)
{
    return take_per(&text) ? hours_in(text) : NAN;
}

static bool take_litres(const char **text)
{
    if (!take_word(text, "litre") && !take_word(text, "liter"))
        return take_word(text, "L");
    take_word(text, "s");
    return true;
}

static bool is_money(enum dimension dimension)
{
    return dimension == DIMENSION_MONEY || dimension == DIMENSION_HOURLY_COST ||
           dimension == DIMENSION_FUEL_PRICE || dimension == DIMENSION_PRICE ||
           dimension == DIMENSION_POWER_PRICE;
}

/* Applies a unit that ends in `base`, or a percentage; NaN if there is neither. */
static double take_amount(const char **unit, double number, const char *base, const double *whole)
{
    if (whole && take_word(unit, "%"))
        return number / 100 * *whole;
    double size = take_unit(unit, base);
    return size > 0 ? number * size : NAN;
}

/* NaN if the unit does not suit the quantity. */
static double convert(double number, const char *unit, const struct quantity *quantity)
{
    /* A bare loss rate could be meant by the hour or the month, and bare fuel by the kWh. */
    bool needs_unit =
        quantity->dimension == DIMENSION_LOSS_RATE || quantity->dimension == DIMENSION_FUEL_SLOPE;
    if (!*unit && (!needs_unit || number == 0))
        return quantity->dimension != DIMENSION_COUNT || number == floor(number) ? number : NAN;
    if (is_money(quantity->dimension))
        take_currency(&unit, quantity->currency);
    double value = NAN;
    switch (quantity->dimension) {
    case DIMENSION_COUNT:
        break;
    case DIMENSION_POWER:
        value = take_amount(&unit, number, "W", quantity->whole);
        take_word(&unit, "p"); /* panels are rated in kWp */
        break;
    case DIMENSION_ENERGY:
        value = take_amount(&unit, number, "Wh", quantity->whole);
        break;
    case DIMENSION_PRICE:
        if (take_per(&unit))
            value = number / take_amount(&unit, 1, "Wh", NULL);
        break;
    case DIMENSION_POWER_PRICE:
        if (take_per(&unit))
            value = number / take_amount(&unit, 1, "W", NULL);
        if (strncasecmp(unit, "per", strlen("per")) != 0)
            take_word(&unit, "p");
        break;
    case DIMENSION_MONEY:
        value = number;
        break;
    case DIMENSION_FUEL_PRICE:
        if (take_per(&unit) && take_litres(&unit))
            value = number;
        break;
    case DIMENSION_FUEL_SLOPE:
        if (take_litres(&unit) && take_per(&unit))
            value = number / take_amount(&unit, 1, "Wh", NULL);
        break;
    case DIMENSION_FUEL_RATE:
        return take_litres(&unit) ? number / period_hours(unit) : NAN;
    case DIMENSION_HOURLY_COST:
        return number / period_hours(unit);
    case DIMENSION_DURATION:
        return number * hours_in(unit);
    case DIMENSION_YEARS:
        return number * (hours_in(unit) / hours_in("year"));
    case DIMENSION_FACTOR:
    case DIMENSION_FRACTION:
        if (take_word(&unit, "%"))
            value = number / 100;
        break;
    case DIMENSION_RAMP:
        value = take_amount(&unit, number, "W", quantity->whole);
        return value / period_hours(unit);
    case DIMENSION_LOSS_RATE:
        value = take_word(&unit, "%") ? number / 100 : number;
        return -expm1(log1p(-value) / period_hours(unit));
    }
    if (quantity->per && take_per(&unit) && !take_word(&unit, quantity->per))
        return NAN;
    return *unit ? NAN : value;
}

bool quantity_parse(const char *text, const struct quantity *quantity, double *value,
                    struct error *error)
{
    const char *rest = text + strspn(text, " ");
    const char *example = DIMENSIONS[quantity->dimension].example;
    bool money = is_money(quantity->dimension) && take_currency(&rest, quantity->currency);
    bool is_price =
        quantity->dimension == DIMENSION_PRICE || quantity->dimension == DIMENSION_POWER_PRICE;
    double number = NAN;
    if (number_read(rest, &number, &rest, error))
        /* "$0.21" leaves open whether it is for a kWh or a MWh. */
        number = money && is_price && !*rest ? NAN : convert(number, rest, quantity);
    else if (is_digit(*rest))
        return false;
    if (isnan(number))
        return fail(error, "cannot read \"%.200s\"; expected %s", text, example);
    if (number < 0 && !quantity->may_be_negative)
        return fail(error, "\"%.200s\" is negative; expected %s", text, example);
    if (fabs(number) > LARGEST_QUANTITY)
        return fail(error, "\"%.200s\" is too large; the limit is %g", text, LARGEST_QUANTITY);
    if (quantity->dimension == DIMENSION_FRACTION && number > 1)
        return fail(error, "\"%.200s\" is more than 1; expected %s", text, example);
    *value = number + 0.0; /* no -0 */
    return true;
}

const char *quantity_unit(enum dimension dimension)
{
    return DIMENSIONS[dimension].unit;
}

void quantity_write(double value, enum dimension dimension, enum unit_style style, FILE *stream)
{
    const char *unit = style == UNITS_BARE ? "" : quantity_unit(dimension);
    const char *mega = style == UNITS_KILO ? strchr(unit, 'M') : NULL;
    if (mega)
        value *= mega > unit ? 1e-3 : 1e3;
    write_number(stream, value, DIGITS_PRECISE);
    if (mega)
        fprintf(stream, " %.*sk%s", (int)(mega - unit), unit, mega + 1);
    else if (*unit)
        fprintf(stream, " %s", unit);
}

/* A comma between digits belongs to a number, unless the next block or time starts after it. */
static bool separates_items(const char *item, const char *comma)
{
    if (comma == item || !is_digit(comma[-1]) || !is_digit(comma[1]))
        return true;
    const char *next = comma + 1 + strcspn(comma + 1, ",:");
    if (*next != ':')
        return false;
    return memchr(item, ':', (size_t)(comma - item)) || memchr(next, '-', strcspn(next, ","));
}

bool quantity_list_next(const char **list, char item[MAX_ITEM_BYTES], struct error *error)
{
    const char *start = *list + strspn(*list, " "), *end = start;
    while (*end && end - start < MAX_ITEM_BYTES && (*end != ',' || !separates_items(start, end)))
        end++;
    if (end - start >= MAX_ITEM_BYTES)
        return fail(error, "cannot read \"%.40s...\"; separate a list's items with commas", start);
    *list = *end ? end + 1 : NULL;
    while (end > start && end[-1] == ' ')
        end--;
    snprintf(item, MAX_ITEM_BYTES, "%.*s", (int)(end - start), start);
    return true;
}
