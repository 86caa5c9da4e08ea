#include "series/history/units.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "series/history/words.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const struct unit units[] = {
    {"W", .per_mw = 1e6},
    {"kW", .per_mw = 1e3},
    {"MW", .per_mw = 1},
    {"GW", .per_mw = 1e-3},
    {"mW", .per_mw = 1e9},
    {"Wh", 1e6, .is_energy = true},
    {"kWh", 1e3, .is_energy = true},
    {"MWh", 1, .is_energy = true},
    {"GWh", 1e-3, .is_energy = true},
    {"mWh", 1e9, .is_energy = true},
};
enum { MILLI = 4, PREFIX_COUNT };

double unit_to_mw(const struct unit *unit, double interval_minutes)
{
    return (unit->is_energy ? MINUTES_PER_HOUR / interval_minutes : 1) / unit->per_mw;
}

/* Moves past the first of the spellings, which '|' parts, that starts the text. */
static bool take_any(const char **text, const char *spellings)
{
    for (size_t length; *spellings; spellings += length + (spellings[length] == '|')) {
        length = strcspn(spellings, "|");
        if (strncasecmp(*text, spellings, length) == 0) {
            *text += length;
            return true;
        }
    }
    return false;
}

static bool is_letter(char c)
{
    return isalpha((unsigned char)c) || ((unsigned char)c >= 0xc3 && (unsigned char)c <= 0xdf);
}

/* Reads [prefix] watt [hour] [per hour]. Case counts only in mW: mw and Mw are megawatts. */
static const struct unit *take_unit(const char **text)
{
    static const char *const prefixes[PREFIX_COUNT] = {"", "kilo|k|к|К", "mega|m|М", "giga|g|Г",
                                                       "milli"};
    bool is_milli = strncmp(*text, "mW", 2) == 0;
    size_t prefix = PREFIX_COUNT - 1;
    while (prefix > 0 && !take_any(text, prefixes[prefix]))
        prefix--;
    prefix = is_milli ? MILLI : prefix;
    if (prefix > 0)
        take_any(text, " |_|-");
    if (!take_any(text, "watts|watt|w|Вт"))
        return NULL;
    if (take_any(text, "-min|·min|-sec|·s| second| minute"))
        return NULL;
    const char *power_end = *text;
    take_any(text, " |-|_|·|⋅|*|.");
    if (!take_any(text, "hours|hour|hrs|hr|hs|h|stunden|ч") || is_letter(**text)) {
        *text = power_end;
        take_any(text, "ac|dc|el|e");
        return &units[prefix];
    }
    return &units[take_any(text, "/hour|/hr|/h| per hour") ? prefix : PREFIX_COUNT + prefix];
}

const struct unit *unit_named(const char *text)
{
    const struct unit *unit = take_unit(&text);
    return *text ? NULL : unit;
}

/* Whether the text before `at` ends in one of the spellings. */
static bool follows_any(const char *text, const char *at, const char *spellings)
{
    for (size_t length; *spellings; spellings += length + (spellings[length] == '|')) {
        length = strcspn(spellings, "|");
        if ((size_t)(at - text) >= length && strncasecmp(at - length, spellings, length) == 0)
            return true;
    }
    return false;
}

/* Whether the letter at `at` belongs to the word before it, as in "AvgW" or "Peak W". */
static bool ends_a_word(const char *text, const char *at, const struct unit *unit)
{
    if (at == text ||
        !(isalpha((unsigned char)at[-1]) || (at[-1] & 0x80 && !follows_any(text, at, "\u00a0|（"))))
        return false;
    if (unit->per_mw == units[0].per_mw)
        return *at == 'w' || *at & 0x80 || (isupper((unsigned char)at[-1]) && at[1] != 'h');
    return strchr(" _-", at[*at & 0x80 ? 2 : 1]) || ((*at == 'm' || *at == 'g') && at[1] == 'W') ||
           follows_any(text, at + 1,
                       "peak|bank|tank|block|work|link|bruik|bruk|avg|ing|sum|system");
}

/* "EUR/MWh", "(kg/kWh)" and "cost per kWh" are ratios, but "Power / kW" is in kW. */
static bool is_denominator(const char *text, const char *at)
{
    const char *slash = at - follows_any(text, at, "/ ");
    if (!follows_any(text, slash, "/"))
        return follows_any(text, at, " per |_per_");
    const char *end = slash - 1 - follows_any(text, slash, " /"), *start = end;
    while (start > text && isalnum((unsigned char)start[-1]))
        start--;
    bool is_currency_code = end - start == 3 && strspn(start, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") >= 3;
    bool is_short_unit = end - start <= 2 && islower((unsigned char)*start) &&
                         follows_any(start, end, "ct|kr|p|c|g|t");
    return is_currency_code || is_short_unit || follows_any(text, start, "(|[") ||
           follows_any(text, end, "€|$|£|¢|eur|euro|usd|cent|cents|co2|cost|price|preis|wh");
}

/* Moves past the rest of a ratio such as kWh/kWp or W per m2. kWh/15min is energy all the same. */
static bool take_divisor(const char **text)
{
    const char *at = *text;
    if (take_any(text, " m-2|.m-2|·m-2| m^-2|·m⁻²| m⁻²|_m2|_m_2|_kwp"))
        return true;
    if (!take_any(&at, " / |/ | /|/| per |_per_| pro | je "))
        return false;
    take_any(&at, "(|100 |100");
    if (!take_any(&at, "kwpeak|kwp|kwc|kwh|kw|mwp|mwh|mw|wp|wc|w|square|sqm|sqft|sq|qm|km|kg|ft|"
                       "day|year|yr|month|m|k|d|a") ||
        is_letter(*at))
        return false;
    *text = at;
    return true;
}

/* "Roof 5 kW east" and "5kW" name a plant's size; "PV1kW" and "Inverter 1 kW" may give a unit. */
static bool is_size(const char *text, const char *at, const char *end, bool has_other)
{
    const char *digits_end = at - follows_any(text, at, " "), *digits = digits_end;
    while (digits > text && isdigit((unsigned char)digits[-1]))
        digits--;
    bool ends_name = digits > text && isalpha((unsigned char)digits[-1]) &&
                     !follows_any(text, digits, "(x|[x| x");
    return digits < digits_end && (has_other || (!ends_name && (*end || digits_end == at)));
}

const struct unit *unit_within(const char *text)
{
    const struct unit *found = NULL;
    bool found_in_brackets = false;
    if (price_unit_within(text))
        return NULL;
    for (const char *at = text; *at; at++) {
        const char *end = at;
        const struct unit *unit = take_unit(&end);
        if (!unit || is_letter(*end) || isdigit((unsigned char)*end) || ends_a_word(text, at, unit))
            continue;
        /* "–œ" is 万, ten thousand, in Shift JIS read as Windows-1252. */
        bool counts = !take_divisor(&end) && !is_denominator(text, at) &&
                      !is_size(text, at, end, found) &&
                      !follows_any(text, at, "万|萬|千|百|億|亿|만|–œ");
        bool in_brackets = follows_any(text, at, "(|[");
        if (counts && (in_brackets || !found_in_brackets)) {
            found = unit;
            found_in_brackets = in_brackets;
        }
        at = end - 1; /* the W of a kW that does not count must not count either */
    }
    return found;
}

const struct unit *price_unit_within(const char *text)
{
    static const struct unit per_mwh = {"/MWh", 1, .is_price = true};
    static const struct unit per_kwh = {"/kWh", 1e-3, .is_price = true};
    static const struct unit cents_per_kwh = {"c/kWh", 0.1, .is_price = true};
    const char *mwh = strcasestr(text, "mwh"), *energy = mwh ? mwh : strcasestr(text, "kwh");
    if (!energy) /* names whose unit their market fixes: AEMO's and Octopus's */
        return words_equal(text, "rrp") ? &per_mwh
               : words_equal(text, "value inc vat") || words_equal(text, "value exc vat")
                   ? &cents_per_kwh
                   : NULL;
    char money[128];
    const char *start = energy - text < (int)sizeof money ? text : energy - sizeof money + 1;
    snprintf(money, sizeof money, "%.*s", (int)(energy - start), start);
    bool has_currency = words_mention(money, TOPIC_CURRENCY) || strstr(money, "€") ||
                        strchr(money, '$') || strstr(money, "£");
    bool is_cents = words_mention(money, TOPIC_CENTS) || strstr(text, "¢") ||
                    (!has_currency && words_mention(energy, TOPIC_CENTS));
    bool is_per = follows_any(text, energy, "/|/ | per |_per_");
    bool is_money = has_currency || words_mention(text, TOPIC_PRICE) ||
                    (is_per && (is_cents || strcmp(money, "/") == 0));
    is_money &= !follows_any(text, energy, "(|[");
    return !is_money ? NULL : mwh ? &per_mwh : is_cents ? &cents_per_kwh : &per_kwh;
}

bool unit_is_foreign(const char *text)
{
    static const char *const signs[] = {
        "%",    "€",    "$",    "£",    "°",   "/m2", "/m^", "/m²", "m/s", "/kw",  "/mw",
        "(v)",  "[v]",  "(a)",  "[a]",  "(c)", "hz)", "hz]", "(j)", "[j]", "kvar", "mvar",
        "twh",  "万kw", "–œkw", "千kw", "(p)", "m³",  "(m3", "[m3", "(l)", "[l]",  "(va)",
        "[va]", "(var", "[var", "kva",  "(gj", "(mj", "[gj", "[mj"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strcasestr(text, signs[i]))
            return !unit_within(text);
    for (const char *at = text; *at; at++) {
        const char *end = at;
        if (take_unit(&end) && take_divisor(&end))
            return !unit_within(text);
    }
    return false;
}
