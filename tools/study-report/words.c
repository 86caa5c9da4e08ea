/* SQL functions that write numbers as people read them. Each gives NULL for NULL. */
#include "database.h"

#include "common/memory.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NO_BREAK "\u00a0"
#define MINUS "\u2212"

enum { MAX_DECIMALS = 9, KEPT_DIGITS = 3 };

struct phrase {
    sqlite3_str *text;
    sqlite3_value *detail; /* the second argument, if there is one */
    const char *currency;
    double money_scale;
};

/* 1,263,293.5, with `symbol` between the sign and the digits. */
static void add_number(sqlite3_str *text, double x, int decimals, const char *symbol)
{
    char digits[DBL_MAX_10_EXP + MAX_DECIMALS + 8];
    snprintf(digits, sizeof digits, "%.*f", decimals, fabs(x));
    sqlite3_str_appendf(text, "%s%s", x < 0 && strpbrk(digits, "123456789") ? MINUS : "", symbol);
    size_t whole = strcspn(digits, ".");
    for (size_t i = 0; i < whole; i++)
        sqlite3_str_appendf(text, "%s%c", i > 0 && (whole - i) % 3 == 0 ? "," : "", digits[i]);
    sqlite3_str_appendall(text, digits + whole);
}

static int decimals_for(double x, int digits)
{
    return x == 0 ? 0 : (int)fmin(fmax(digits - 1 - floor(log10(fabs(x))), 0), MAX_DECIMALS);
}

/* Amounts of money share the decimals that suit the largest of them. */
static void add_money(const struct phrase *phrase, double x, const char *symbol)
{
    double largest = fabs(isnan(phrase->money_scale) ? x : phrase->money_scale);
    int decimals = largest >= 1000 ? 0 : largest >= 0.1 ? 2 : decimals_for(largest, KEPT_DIGITS);
    add_number(phrase->text, x, decimals, symbol);
}

static void grouped(const struct phrase *phrase, double x)
{
    add_number(phrase->text, x, (int)fmin(fmax(sqlite3_value_int(phrase->detail), 0), MAX_DECIMALS),
               "");
}

static void amount(const struct phrase *phrase, double x)
{
    add_money(phrase, x, "");
}

/* The currency's sign if it is one that stands before a number, else "". */
static const char *leading_symbol(const struct phrase *phrase)
{
    static const char *const symbols[] = {"$", "€", "£", "¥", "₹"};
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        if (strcmp(phrase->currency, symbols[i]) == 0)
            return symbols[i];
    return "";
}

static void add_trailing_currency(const struct phrase *phrase)
{
    if (*phrase->currency && !*leading_symbol(phrase))
        sqlite3_str_appendf(phrase->text, NO_BREAK "%s", phrase->currency);
}

static void exact_money(const struct phrase *phrase, double x)
{
    add_money(phrase, x, leading_symbol(phrase));
    add_trailing_currency(phrase);
}

/* For a sentence: three digits are what a reader keeps. */
static void money(const struct phrase *phrase, double x)
{
    double last_digit = pow(10, floor(log10(fabs(x))) + 1 - KEPT_DIGITS);
    double kept = fabs(x) < 1000 ? x : round(x / last_digit) * last_digit;
    if (fabs(kept) < 1000) {
        exact_money(phrase, kept);
        return;
    }
    double unit = fabs(kept) < 1e6 ? 1 : fabs(kept) < 1e9 ? 1e6 : 1e9;
    add_number(phrase->text, kept / unit, decimals_for(kept / unit, KEPT_DIGITS),
               leading_symbol(phrase));
    if (unit > 1)
        sqlite3_str_appendall(phrase->text, unit == 1e6 ? NO_BREAK "million" : NO_BREAK "billion");
    add_trailing_currency(phrase);
}

static void percent(const struct phrase *phrase, double x)
{
    add_number(phrase->text, x, 1, "");
    sqlite3_str_appendall(phrase->text, NO_BREAK "%");
}

static void add_with_unit(sqlite3_str *text, double mega, const char *unit)
{
    static const char *const prefixes[] = {"", "k", "M", "G"};
    double size = fabs(mega);
    int thousands = size >= 1e4 ? 3 : size >= 1 ? 2 : size >= 1e-3 ? 1 : 0;
    double shown = size < 1e-9 ? 0 : mega * pow(1000, 2 - thousands);
    add_number(text, shown, decimals_for(shown, KEPT_DIGITS), "");
    if (shown != 0)
        sqlite3_str_appendf(text, NO_BREAK "%s%s", prefixes[thousands], unit);
}

static void power(const struct phrase *phrase, double mw)
{
    add_with_unit(phrase->text, mw, "W");
}

static void energy(const struct phrase *phrase, double mwh)
{
    add_with_unit(phrase->text, mwh, "Wh");
}

static void counted(const struct phrase *phrase, double count)
{
    add_number(phrase->text, count, 0, "");
    sqlite3_str_appendf(phrase->text, " %s%s", sqlite3_value_text(phrase->detail),
                        count == 1 ? "" : "s");
}

static const struct wording {
    const char *name;
    int argument_count;
    void (*write)(const struct phrase *phrase, double x);
} WORDINGS[] = {
    {"grouped", 2, grouped},         {"amount", 1, amount},   {"money", 1, money},
    {"exact_money", 1, exact_money}, {"percent", 1, percent}, {"power", 1, power},
    {"energy", 1, energy},           {"counted", 2, counted},
};

struct bound_wording {
    const struct database *database;
    const struct wording *wording;
};

static void call(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    if (sqlite3_value_type(arguments[0]) == SQLITE_NULL)
        return;
    sqlite3 *sql = sqlite3_context_db_handle(context);
    const struct bound_wording *bound = sqlite3_user_data(context);
    const struct variable *currency = database_variable(bound->database, "currency");
    const struct variable *scale = database_variable(bound->database, "money_scale");
    struct phrase phrase = {sqlite3_str_new(sql), arguments[count - 1],
                            currency && currency->text ? currency->text : "",
                            scale ? scale->number : NAN};
    bound->wording->write(&phrase, sqlite3_value_double(arguments[0]));
    result_text(context, phrase.text);
}

bool words_register(struct database *database)
{
    for (const struct wording *wording = WORDINGS; wording < WORDINGS + COUNT_OF(WORDINGS);
         wording++) {
        struct error ignored;
        struct bound_wording *bound =
            duplicate(&(struct bound_wording){database, wording}, 1, sizeof *bound, &ignored);
        if (!bound ||
            sqlite3_create_function_v2(database->sql, wording->name, wording->argument_count,
                                       SQLITE_UTF8, bound, call, NULL, NULL, free) != SQLITE_OK)
            return false;
    }
    return true;
}
