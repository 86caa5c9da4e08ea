#include "series/history/value_column.h"

#include "common/memory.h"
#include "series/history/choices.h"
#include "series/history/words.h"

#include <stdlib.h>
#include <string.h>

enum likeness { SAME_TEXT, SAME_WORDS, SAME_HEADER_CELL, SOME_WORDS, LIKENESSES };

static bool is_called(const struct sample *sample, size_t index, const char *wanted,
                      enum likeness likeness)
{
    const struct sample_column *column = &sample->columns[index];
    if (likeness == SAME_TEXT)
        return strcasecmp(column->name, wanted) == 0 || strcasecmp(column->caption, wanted) == 0;
    /* Words ignore punctuation, but a meter's A+ is not its A-. */
    const char *sign = strpbrk(wanted, "+-");
    if (sign && (sign == wanted || !sign[1]) && !strchr(column->caption, *sign))
        return false;
    if (likeness == SAME_WORDS)
        return words_equal(column->name, wanted) || words_equal(column->caption, wanted);
    if (likeness == SOME_WORDS)
        return words_include(column->caption, wanted);
    for (size_t row = sample->header;
         row != NOT_FOUND && sample->rows[row].count == sample->rows[sample->header].count; row--)
        if (words_equal(sample_cell(sample, row, index)->text, wanted))
            return true;
    return false;
}

/* How many columns are called so. The pick gets the first two. */
static size_t match_columns(const struct choices *choices, const char *wanted,
                            enum likeness likeness, struct pick *pick)
{
    size_t count = 0;
    pick->twin = NOT_FOUND;
    for (size_t i = 0; i < choices->sample->column_count; i++)
        if (!time_columns_include(choices->time, i) &&
            is_called(choices->sample, i, wanted, likeness))
            *(count++ ? &pick->twin : &pick->column) = i;
    return count;
}

/* The number that --column gives, or 0. */
static size_t flag_number(const char *wanted)
{
    char *end;
    size_t number = strtoul(wanted, &end, 10);
    return *end ? 0 : number;
}

static bool choose_by_flag(const struct choices *choices, struct pick *pick)
{
    const struct sample *sample = choices->sample;
    const char *wanted = choices->channel->column;
    size_t number = flag_number(wanted), matches = match_columns(choices, wanted, SAME_TEXT, pick);
    if (matches != 1 && number >= 1 && number <= sample->column_count &&
        !time_columns_include(choices->time, number - 1)) {
        pick->column = number - 1;
        pick->twin = NOT_FOUND;
        return true;
    }
    for (enum likeness likeness = SAME_WORDS; !matches && !number && likeness < LIKENESSES;
         likeness++)
        matches = match_columns(choices, wanted, likeness, pick);
    matches -= matches == 2 && choices_are_twins(sample, pick->column, pick->twin);
    /* A part of a name must not lead to a forecast. */
    const struct sample_column *found = matches == 1 ? &sample->columns[pick->column] : NULL;
    if (found &&
        (!words_mention(found->caption, TOPIC_FORECAST) || caption_is_price(found->caption) ||
         choices->count == 1 || choices->channel->source->options->is_forecast ||
         words_mention(wanted, TOPIC_FORECAST) || words_equal(found->name, wanted)))
        return true;
    char problem[200];
    snprintf(problem, sizeof problem,
             matches > 1 ? "several columns are called '%.100s'"
                         : "no column of values is '%.100s'",
             wanted);
    pick->column = NOT_FOUND;
    return choices_refuse(choices, problem) || matches <= 1;
}

static void describe(const struct choices *choices, size_t column, char *text, size_t size)
{
    const char *name = choices->sample->columns[column].name;
    if (choices->time->slot_count)
        snprintf(text, size, "a day per row");
    else if (*name)
        snprintf(text, size, "column '%.120s'", name);
    else
        snprintf(text, size, "column %zu", column + 1);
}

/* The column with the channel's caption, or else with its name; in the same place if need be. */
static bool follow(const struct choices *choices, struct pick *pick)
{
    const struct channel *channel = choices->channel;
    const struct sample *sample = choices->sample;
    size_t place = pick->column, namesakes = 0;
    if (place < sample->column_count &&
        strcmp(sample->columns[place].caption, channel->caption) == 0)
        return true;
    if (*channel->caption && match_columns(choices, channel->caption, SAME_TEXT, pick) == 1)
        return true;
    for (size_t i = 0; i < sample->column_count; i++) {
        char origin[sizeof channel->origin];
        describe(choices, i, origin, sizeof origin);
        if (strcmp(origin, channel->origin) == 0 &&
            unit_within(sample->columns[i].caption) == unit_within(channel->caption) &&
            !namesakes++)
            pick->column = i;
    }
    pick->twin = NOT_FOUND;
    return namesakes == 1;
}

/* A block under another name is the same series only if --column names it and the unit is what
 * changed, or if it is in another file and --column gives its number. */
static bool choose_again(struct choices *choices, struct pick *pick)
{
    const struct channel *channel = choices->channel;
    const struct sample *sample = choices->sample;
    size_t place = pick->column;
    if (follow(choices, pick))
        return true;
    if (channel->column && !choose_by_flag(choices, pick))
        return false;
    if (channel->column && pick->column == NOT_FOUND)
        return true;
    place = channel->column ? pick->column : place;
    const char *caption = place < sample->column_count ? sample->columns[place].caption : "";
    bool is_new_file = sample->typical > sample->first_data;
    if (channel->column &&
        (flag_number(channel->column)
             ? is_new_file
             : unit_within(caption) && unit_within(caption) != unit_within(channel->caption)))
        return true;
    return refuse(channel->source,
                  sample->rows[sample->header == NOT_FOUND ? 0 : sample->header].line,
                  "another table starts here; choose with --column NAME from '%.160s', '%.160s'%s",
                  channel->caption, caption,
                  is_new_file ? ", or take both with --column NUMBER" : ", or add both with --sum");
}

/* With a day per row, the unit may stand in the name of a column before the values. */
static const char *caption_with_unit(const struct choices *choices, size_t column)
{
    const struct sample_column *columns = choices->sample->columns;
    for (size_t i = 0;
         choices->time->slot_count && !unit_within(columns[column].caption) && i < column; i++)
        if (unit_within(columns[i].caption) || price_unit_within(columns[i].caption))
            return columns[i].caption;
    return columns[column].caption;
}

static bool choose(struct choices *choices, struct pick *pick)
{
    struct channel *channel = choices->channel;
    if (choices->time->slot_count) {
        pick->column = choices->time->first_slot;
        return !channel->column ||
               refuse(channel->source, 0,
                      "this has a day per row, so --column does not apply; to pick rows, use "
                      "--where");
    }
    choices_list(choices);
    if (*channel->origin)
        return choose_again(choices, pick);
    return channel->column ? choose_by_flag(choices, pick) : choices_settle(choices, pick);
}

/* Beside the values, or else the only one. */
static size_t find_quality_column(const struct sample *sample, size_t values)
{
    size_t found = NOT_FOUND, count = 0;
    for (size_t i = 0; i < sample->column_count; i++)
        if (words_mention(sample->columns[i].name, TOPIC_QUALITY)) {
            if (i == values + 1)
                return i;
            found = i;
            count++;
        }
    return count == 1 ? found : NOT_FOUND;
}

/* Some meters' values are multiplied already, and nothing tells which. */
static void warn_of_multiplier(const struct source *source, const struct sample *sample)
{
    for (size_t row = 0; row < sample->first_data; row++)
        for (size_t i = 0; i < sample->rows[row].count; i++) {
            if (!words_mention(sample->rows[row].cells[i].text, TOPIC_MULTIPLIER))
                continue;
            const struct cell *cell = row < sample->title_count
                                          ? sample_cell(sample, row, i + 1)
                                          : sample_cell(sample, sample->typical, i);
            if (cell->kind == CELL_NUMBER && strtod(cell->text, NULL) != 1)
                warn(source,
                     "the multiplier of %.20s is not applied; if the values lack it, multiply "
                     "them first",
                     cell->text);
        }
}

bool value_column_choose(struct channel *channel, const struct sample *sample,
                         const struct time_columns *time, struct pick *pick)
{
    struct choices choices = {
        channel, sample, time,
        allocate(sample->column_count, sizeof(size_t), channel->source->error), 0};
    *pick = (struct pick){channel->place, NOT_FOUND, NOT_FOUND, NULL, NOT_FOUND};
    bool chosen = choices.columns && choose(&choices, pick);
    free(choices.columns);
    if (!chosen || pick->column == NOT_FOUND)
        return chosen;
    channel->place = pick->column;
    pick->quality_column = find_quality_column(sample, pick->column);
    if (!*channel->origin) {
        warn_of_multiplier(channel->source, sample);
        describe(&choices, pick->column, channel->origin, sizeof channel->origin);
        snprintf(channel->caption, sizeof channel->caption, "%s",
                 sample->columns[pick->column].caption);
    }
    return value_unit_find(channel, sample, caption_with_unit(&choices, pick->column), pick);
}
