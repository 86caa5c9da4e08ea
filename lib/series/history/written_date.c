#include "series/history/written_date.h"

#include "series/history/scan.h"

#include <string.h>

/* Of Latin letters, with or without accents, or Cyrillic ones. */
static size_t word_length(const char *text)
{
    size_t length = 0;
    while (((text[length] | 0x20) >= 'a' && (text[length] | 0x20) <= 'z') ||
           (text[length] & 0x80 && strchr("\xc3\xd0\xd1", text[length]) && text[length + 1]))
        length += text[length] & 0x80 ? 2 : 1;
    return length;
}

/* Whether the word is, or abbreviates, one of the names, each of which follows a space. */
static bool abbreviates(const char *word, size_t length, const char *names)
{
    for (const char *space = names; *space; space++)
        if (*space == ' ' && (space[1] | 0x20) == (*word | 0x20) &&
            strncasecmp(space + 1, word, length) == 0)
            return true;
    return false;
}

static int take_month_name(const char **text)
{
    static const char *const months[] = {
        " january januar janvier enero gennaio janeiro januari jänner января",
        " february februar février fevrier febrero febbraio fevereiro februari февраля",
        " march märz mrz maerz mars marzo março maart mrt марта",
        " april avril abril aprile апреля",
        " may mai mayo maggio maio mei maj мая",
        " june juni juin junio giugno junho июня",
        " july juli juillet julio luglio julho июля",
        " august août aout agosto augustus августа",
        " september septembre septiembre settembre setembro сентября",
        " october oktober octobre octubre ottobre outubro октября",
        " november novembre noviembre novembro ноября",
        " december dezember décembre decembre diciembre dicembre dezembro декабря",
    };
    size_t length = word_length(*text);
    for (int month = 0; length >= (**text & 0x80 ? 6 : 3) && month < 12; month++)
        if (abbreviates(*text, length, months[month])) {
            *text += length;
            return month + 1;
        }
    return 0;
}

int month_named(const char *text)
{
    int month = take_month_name(&text);
    take(&text, ".");
    return *text ? 0 : month;
}

static bool take_weekday(const char **text)
{
    size_t length = word_length(*text);
    if (length < 2 || !abbreviates(*text, length,
                                   " monday tuesday wednesday thursday friday saturday sunday"
                                   " montag dienstag mittwoch donnerstag freitag samstag sonntag"
                                   " lundi mardi mercredi jeudi vendredi samedi dimanche"
                                   " lunes martes miércoles jueves viernes sábado domingo"))
        return false;
    *text += length;
    *text += strspn(*text, "., ");
    return true;
}

struct date_part {
    int value, digits; /* a month's name has no digits */
};

static bool take_date_part(const char **text, struct date_part *part)
{
    part->digits = take_number(text, &part->value);
    if (!part->digits)
        return (part->value = take_month_name(text)) != 0;
    if (**text > '9' && !take(text, "st") && !take(text, "nd") && !take(text, "rd"))
        take(text, "th");
    return part->digits <= 2 || part->digits == 4;
}

static void skip_date_separator(const char **text)
{
    if (**text == '-' || **text == '/' || **text == '.' || **text == ',')
        ++*text;
    else if (!take(text, "年"))
        take(text, "月");
    skip_spaces(text);
}

/* In "Jan 1, 12:00" or "01/01 1 am" the third number is not a year. */
static bool starts_clock(const char *text)
{
    int hour;
    if (take_number(&text, &hour) > 2)
        return false;
    skip_spaces(&text);
    return *text == ':' || take(&text, "am") || take(&text, "pm");
}

static bool arrange_date(const struct date_part parts[3], char separator, struct written_date *date)
{
    struct date_part first = parts[0], second = parts[1], last = parts[2];
    if (first.digits == 4 || (first.value > 31 && last.digits == 2)) {
        *date = (struct written_date){DATE_PLAIN, {first.value, second.value, last.value}};
        return last.digits == 1 || last.digits == 2;
    }
    if (first.digits && second.digits)
        *date = (struct written_date){separator == '.' ? DATE_DOTTED : DATE_SLASHED,
                                      {last.value, second.value, first.value}};
    else
        *date = (struct written_date){DATE_PLAIN,
                                      {last.value, first.digits ? second.value : first.value,
                                       first.digits ? first.value : second.value}};
    return (first.digits || second.digits) && (last.value == NO_YEAR || last.digits >= 2);
}

static bool is_plausible(const struct written_date *date)
{
    struct date parts = date->parts;
    return parts.day >= 1 && parts.day <= 31 && parts.month >= 1 &&
           parts.month <= (date->form == DATE_PLAIN ? 12 : 31) &&
           (parts.year < 100 || (parts.year >= FIRST_YEAR && parts.year <= LAST_YEAR));
}

static bool take_compact_date(const char **text, struct written_date *date)
{
    int number;
    if (take_number(text, &number) != 8)
        return false;
    *date = (struct written_date){DATE_PLAIN, {number / 10000, number / 100 % 100, number % 100}};
    return date->parts.year >= FIRST_YEAR && is_plausible(date);
}

static bool take_date(const char **text, struct written_date *date)
{
    const char *start = *text;
    struct date_part parts[3];
    if (!take_date_part(text, &parts[0])) {
        *text = start;
        return take_compact_date(text, date) && **text && **text != '.' && **text != ',';
    }
    char separator = **text;
    skip_date_separator(text);
    if (!take_date_part(text, &parts[1]))
        return false;
    bool has_name = !parts[0].digits || !parts[1].digits;
    if (!**text && separator != '.' && (parts[0].digits == 4) != (parts[1].digits == 4)) {
        int year = parts[1].digits == 4; /* a whole month, as in 2021-03 or March 2021 */
        *date = (struct written_date){DATE_PLAIN, {parts[year].value, parts[!year].value, 1}};
        return is_plausible(date);
    }
    const char *without_year = *text + (**text == '.');
    bool may_go_on = has_name || **text == separator || (separator & 0x80);
    skip_date_separator(text);
    if (!may_go_on || (parts[0].digits != 4 && text[0][-1] == ' ' && starts_clock(*text)) ||
        !take_date_part(text, &parts[2])) {
        /* "1.5" is a number, and "12-13" an hour. */
        if (!has_name && separator != '/' && without_year[-1] != '.' && without_year[0] != ' ')
            return false;
        *text = without_year;
        parts[2] = (struct date_part){NO_YEAR, 0};
    }
    if (**text != ' ' && !take(text, "日"))
        take(text, ".");
    return (has_name || separator != ' ') && separator != ',' &&
           arrange_date(parts, separator, date) && is_plausible(date);
}

bool written_date_take(const char **text, struct date_memo *memo, struct written_date *date)
{
    const char *start = *text;
    if (memo->length && strncmp(start, memo->text, memo->length + 1) == 0) {
        *date = memo->date;
        *text += memo->length;
        return true;
    }
    if (!take_date(text, date) && (*text = start, !take_weekday(text) || !take_date(text, date)))
        return false;
    size_t length = (size_t)(*text - start);
    /* Without a year, what follows decides where the date ends. */
    if (length < sizeof memo->text && date->parts.year != NO_YEAR) {
        memcpy(memo->text, start, length + 1);
        memo->length = length;
        memo->date = *date;
    }
    return true;
}
