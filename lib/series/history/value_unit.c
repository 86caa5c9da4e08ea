#include "series/history/value_unit.h"

#include "common/memory.h"
#include "series/history/words.h"

#include <string.h>

enum { NOTE_BYTES = 1024, NOTE_CELLS = 32 };

static char *join_cells(char note[NOTE_BYTES], const char *const *fields, size_t count)
{
    *note = '\0';
    for (size_t i = 0, length = 0; i < count && length < NOTE_BYTES; i++)
        length += (size_t)snprintf(note + length, NOTE_BYTES - length, "%s,", fields[i]);
    return note;
}

static size_t list_cells(const struct sample_row *row, const char *fields[NOTE_CELLS])
{
    size_t count = 0;
    for (; count < row->count && count < NOTE_CELLS; count++)
        fields[count] = row->cells[count].text;
    return count;
}

static char *join_row(char note[NOTE_BYTES], const struct sample_row *row)
{
    const char *fields[NOTE_CELLS] = {NULL};
    return join_cells(note, fields, list_cells(row, fields));
}

/* "P: PV system power (W)", "Units: time in UTC, electricity in kW", "Unit,kWh" or "kWh". */
const struct unit *value_unit_in_note(const char *name, const char *const *fields, size_t count)
{
    char note[NOTE_BYTES], phrase[128];
    join_cells(note, fields, count);
    const char *start = note + strspn(note, "# "), *subject = NULL;
    snprintf(phrase, sizeof phrase, "%.100s in ", name);
    if (*name && strncasecmp(start, name, strlen(name)) == 0 && start[strlen(name)] == ':')
        subject = start;
    else if (*name && words_include(note, phrase))
        subject = strcasestr(note, phrase);
    if (subject) {
        snprintf(phrase, sizeof phrase, "%.*s", (int)strcspn(subject, ",;"), subject);
        return unit_within(phrase);
    }
    bool is_about_units = words_mention(note, TOPIC_UNIT) || words_include(note, "in") ||
                          (count && unit_named(fields[0]) && fields[0][1]);
    return is_about_units && strlen(note) < 64 && !strpbrk(note, "123456789") &&
                   !words_mention_no_power(note)
               ? unit_within(note)
               : NULL;
}

static const struct unit *power_unit_in_titles(const struct sample *sample, const char *name)
{
    const struct unit *unit = NULL;
    for (size_t row = 0; row < sample->title_count && !unit; row++) {
        const char *fields[NOTE_CELLS];
        size_t count = list_cells(&sample->rows[row], fields);
        for (size_t i = 0; i < count && !unit; i++) /* titles may form a small table */
            if (words_mention(fields[i], TOPIC_UNIT))
                unit = unit_named(sample_cell(sample, row + 1, i)->text);
        unit = unit ? unit : value_unit_in_note(name, fields, count);
    }
    return unit;
}

bool caption_is_price(const char *caption)
{
    return price_unit_within(caption) ||
           (words_mention(caption, TOPIC_PRICE) && !unit_within(caption));
}

/* A title with a number, such as "Price ($/kWh),0.09", is a setting. */
static bool is_price_title(const struct sample_row *row, const struct unit **unit)
{
    char note[NOTE_BYTES];
    for (size_t i = 0; i < row->count; i++)
        if (row->cells[i].kind == CELL_NUMBER)
            return false;
    *unit = price_unit_within(join_row(note, row));
    return caption_is_price(note) && !words_mention(note, TOPIC_LOAD);
}

bool titles_say_price(const struct sample *sample)
{
    const struct unit *unused;
    for (size_t row = 0; row < sample->title_count; row++)
        if (is_price_title(&sample->rows[row], &unused))
            return true;
    return false;
}

static const struct unit *price_unit_in_titles(const struct sample *sample)
{
    const struct unit *unit = NULL;
    for (size_t row = 0; row < sample->title_count; row++)
        if (is_price_title(&sample->rows[row], &unit) && unit)
            return unit;
    return NULL;
}

static bool is_other_unit(const char *text)
{
    return unit_is_foreign(text) || words_mention(text, TOPIC_FOREIGN) ||
           words_mention(text, TOPIC_CURRENCY) || words_equal(text, "v") || words_equal(text, "l");
}

/* A column with "kWh", or with a label such as "Import (kW)", in each row. Of several, the
 * first after the values is theirs. */
static size_t find_unit_column(const struct sample *sample, size_t values, bool is_price)
{
    size_t row = sample->typical;
    while (row > sample->first_data && sample_cell(sample, row, values)->kind != CELL_NUMBER)
        row--;
    row = sample_cell(sample, row, values)->kind == CELL_NUMBER ? row : sample->typical;
    for (size_t i = 1; i < sample->column_count; i++) {
        size_t column = (values + i) % sample->column_count;
        const char *text = sample_cell(sample, row, column)->text;
        bool is_named = words_mention(sample->columns[column].name, TOPIC_UNIT);
        if (!sample_column_holds(sample, column, CELL_TEXT))
            continue;
        if (is_price ? price_unit_within(text) != NULL
            : unit_within(text)
                ? is_named || strpbrk(text, "([") || (unit_named(text) && strlen(text) > 1)
                : is_named && is_other_unit(text))
            return column;
    }
    return NOT_FOUND;
}

bool value_unit_of_cell(struct channel *channel, const char *text, size_t line,
                        const struct unit **unit)
{
    *unit = channel->is_price ? price_unit_within(text) : unit_within(text);
    return *unit || refuse(channel->source, line,
                           "'%.60s' is not a unit of %s; pick rows with --where, or give --unit%s",
                           text, channel->is_price ? "price" : "power or energy",
                           price_unit_within(text) ? "; a price needs --kind price" : "");
}

static bool refuse_foreign_titles(struct channel *channel, const struct sample *sample)
{
    char note[NOTE_BYTES];
    for (size_t row = 0; row < sample->title_count; row++)
        if (words_mention(join_row(note, &sample->rows[row]), TOPIC_UNIT) && strlen(note) < 40 &&
            (words_mention(note, TOPIC_FOREIGN) || strstr(note, "m³")))
            return refuse(channel->source, sample->rows[row].line,
                          "this is not a unit of power or energy; is it the right file?");
    return true;
}

static bool judge_quantity(struct channel *channel, const struct sample *sample,
                           const char *caption)
{
    const struct history_options *options = channel->source->options;
    const struct unit *given = options->unit;
    bool is_power = unit_within(caption),
         is_titled = !is_power && titles_say_price(sample) && !words_mention_power(caption);
    bool is_price = !is_power && (is_titled || caption_is_price(caption));
    channel->is_price = given ? given->is_price
                        : options->kind == HISTORY_ANY
                            ? is_titled || (is_price && !options->price_needs_title)
                            : options->kind == HISTORY_PRICE;
    if (channel->is_price)
        return !is_power || given ||
               refuse(channel->source, 0,
                      "column '%s' is power or energy, not a price; choose another with --column",
                      caption);
    if (is_price && (!given || price_unit_within(caption) || price_unit_in_titles(sample)))
        return refuse(channel->source, 0,
                      "column '%s' is a price, and is not in " UNIT_CHOICES "; choose another with "
                      "--column, or read it with --kind price",
                      caption);
    return given || !unit_is_foreign(caption) ||
           refuse(channel->source, 0,
                  "column '%s' is not in " UNIT_CHOICES "; choose another with --column, or "
                  "name this one with it and give the --unit that its numbers are to have",
                  caption);
}

bool value_unit_find(struct channel *channel, const struct sample *sample, const char *caption,
                     struct pick *pick)
{
    if (!judge_quantity(channel, sample, caption))
        return false;
    const struct unit *given = channel->source->options->unit;
    const struct unit *stated = (channel->is_price ? price_unit_within : unit_within)(caption);
    if (given && stated && given != stated)
        remark(channel->source, "the header says %s", stated->name);
    pick->unit = given ? given : stated;
    pick->unit_column =
        pick->unit ? NOT_FOUND : find_unit_column(sample, pick->column, channel->is_price);
    if (pick->unit || pick->unit_column != NOT_FOUND)
        return true;
    pick->unit = channel->is_price
                     ? price_unit_in_titles(sample)
                     : power_unit_in_titles(sample, sample->columns[pick->column].name);
    return pick->unit || refuse_foreign_titles(channel, sample);
}
