#include "series/history/choices.h"

#include "series/history/words.h"

#include <string.h>

typedef bool column_test(const struct sample_column *column);

static bool mentions(const struct sample_column *column, enum topic topic)
{
    return words_mention(column->caption, topic);
}

static bool has_numbers(const struct sample_column *column)
{
    return column->kinds[CELL_NUMBER] > 0;
}

static bool has_unit(const struct sample_column *column)
{
    return unit_within(column->caption);
}

static bool is_named_power(const struct sample_column *column)
{
    return has_unit(column) || mentions(column, TOPIC_PV) || mentions(column, TOPIC_LOAD);
}

/* A number that never changes and is not called power is some code. */
static bool is_no_code(const struct sample_column *column)
{
    return column->varies || has_unit(column) || words_mention_power(column->caption);
}

/* A meter's number has more digits than any of its values. */
static bool is_serial_number(const struct sample *sample, size_t column)
{
    return !sample->columns[column].varies && !has_unit(&sample->columns[column]) &&
           sample_cell(sample, sample->typical, column)->number >= 1e10;
}

static bool is_forecast(const struct sample_column *column)
{
    return mentions(column, TOPIC_FORECAST);
}

static bool is_actual(const struct sample_column *column)
{
    return !is_forecast(column);
}

static bool is_p10(const struct sample_column *column)
{
    return words_include(column->caption, "10");
}

static bool is_p90(const struct sample_column *column)
{
    return words_include(column->caption, "90");
}

static bool is_no_bound(const struct sample_column *column)
{
    return !is_p10(column) && !is_p90(column);
}

/* Gas is metered in kWh too, but a water heater in kW is electric. */
static bool may_be_electric(const struct sample_column *column)
{
    const struct unit *unit = unit_within(column->caption);
    if (mentions(column, TOPIC_FOREIGN))
        return unit && !unit->is_energy && !words_include(column->caption, "gas");
    return unit || !(mentions(column, TOPIC_MONEY) || mentions(column, TOPIC_CURRENCY) ||
                     caption_is_price(column->caption) || unit_is_foreign(column->caption));
}

static bool is_no_time_part(const struct sample_column *column)
{
    for (enum topic part = TOPIC_YEAR; part <= TOPIC_PERIOD && !has_unit(column); part++)
        if (words_mention(column->name, part))
            return false;
    return true;
}

static bool may_be_power(const struct sample_column *column)
{
    return is_no_time_part(column) && !words_mention_no_power(column->caption);
}

static bool is_price(const struct sample_column *column)
{
    return caption_is_price(column->caption);
}

static bool may_be_price(const struct sample_column *column)
{
    return is_no_time_part(column) && !is_named_power(column) && !mentions(column, TOPIC_CODE);
}

static bool is_pv(const struct sample_column *column)
{
    return mentions(column, TOPIC_PV) && !mentions(column, TOPIC_LOAD);
}

static bool is_pv_with_unit(const struct sample_column *column)
{
    return is_pv(column) && has_unit(column);
}

static bool is_varying_power(const struct sample_column *column)
{
    return (is_named_power(column) || mentions(column, TOPIC_VALUE)) && column->varies;
}

static bool may_be_pv(const struct sample_column *column)
{
    return !mentions(column, TOPIC_LOAD) && !mentions(column, TOPIC_OTHER_POWER);
}

static bool may_be_load(const struct sample_column *column)
{
    return !mentions(column, TOPIC_OTHER_POWER) && !mentions(column, TOPIC_NET) &&
           (mentions(column, TOPIC_LOAD) ||
            (!mentions(column, TOPIC_PV) && !mentions(column, TOPIC_GENERATION)));
}

static bool is_named_load(const struct sample_column *column)
{
    return mentions(column, TOPIC_LOAD) && may_be_load(column);
}

static bool is_exchange(const struct sample_column *column)
{
    return words_mention_exchange(column->caption);
}

static bool is_net(const struct sample_column *column)
{
    return mentions(column, TOPIC_NET);
}

static const struct sample_column *choice(const struct choices *choices, size_t index)
{
    return &choices->sample->columns[choices->columns[index]];
}

static bool any_passes(const struct choices *choices, column_test *test)
{
    for (size_t i = 0; i < choices->count; i++)
        if (test(choice(choices, i)))
            return true;
    return false;
}

/* Keeps the columns that pass, unless none does. */
static void prefer(struct choices *choices, column_test *test)
{
    size_t kept = 0;
    for (size_t i = 0; i < choices->count; i++)
        if (test(choice(choices, i)))
            choices->columns[kept++] = choices->columns[i];
    choices->count = kept ? kept : choices->count;
}

/* A first column that counts the rows, as pandas and R write one. */
static bool is_row_index(const struct sample *sample, size_t column)
{
    if (column > 0 || sample->column_count < 2 || has_unit(&sample->columns[0]))
        return false;
    size_t steps = 0;
    for (size_t row = sample->first_data + 1; row < sample->row_count; row++)
        steps += sample_cell(sample, row, 0)->number > sample_cell(sample, row - 1, 0)->number;
    double first = sample_cell(sample, sample->first_data, 0)->number;
    return (first == 0 || first == 1 || !*sample->columns[0].name) &&
           10 * (steps + 1) >= 9 * sample->columns[0].kinds[CELL_NUMBER];
}

/* A column that is empty at first may fill later, so its name keeps it in the running. */
void choices_list(struct choices *choices)
{
    const struct sample *sample = choices->sample;
    choices->count = 0;
    for (size_t i = 0; i < sample->column_count && i < sample->header_width; i++) {
        const struct sample_column *column = &sample->columns[i];
        bool fits = sample_column_holds(sample, i, CELL_NUMBER) ||
                    ((has_numbers(column) || !column->kinds[CELL_TEXT]) &&
                     !column->kinds[CELL_STAMP] && (is_named_power(column) || is_price(column)));
        if (fits && !time_columns_include(choices->time, i) && !is_row_index(sample, i) &&
            !is_serial_number(sample, i))
            choices->columns[choices->count++] = i;
    }
}

/* Its name, or all of its header if another column has that name. */
static const char *telling_name(const struct sample *sample, size_t column)
{
    const struct sample_column *own = &sample->columns[column];
    for (size_t other = 0; other < sample->column_count; other++)
        if (other != column && strcasecmp(sample->columns[other].name, own->name) == 0)
            return own->caption;
    return *own->name ? own->name : own->caption;
}

bool choices_refuse(const struct choices *choices, const char *problem)
{
    const struct sample *sample = choices->sample;
    char list[1400] = "";
    size_t length = 0, listed = 0;
    for (; listed < choices->count && length < sizeof list - 200; listed++) {
        size_t column = choices->columns[listed];
        const char *name = telling_name(sample, column);
        length += (size_t)snprintf(
            list + length, sizeof list - length, *name ? "%s%zu '%.160s'" : "%s%zu (such as %.20s)",
            listed ? ", " : "", column + 1,
            *name ? name : sample_cell(sample, sample->typical, column)->text);
    }
    if (!listed)
        return refuse(choices->channel->source, 0,
                      "%s; a history needs a column of numbers beside its times", problem);
    return refuse(choices->channel->source, 0, "%s; choose with --column NAME or NUMBER from %s%s",
                  problem, list, listed < choices->count ? " and more" : "");
}

bool choices_are_twins(const struct sample *sample, size_t column, size_t other)
{
    const char *caption = sample->columns[column].caption;
    return *caption && strcmp(caption, sample->columns[other].caption) == 0 &&
           sample_columns_agree(sample, column, other);
}

static void prefer_electric(struct choices *choices)
{
    prefer(choices, may_be_electric);
    prefer(choices, may_be_power);
    if (any_passes(choices, is_varying_power))
        prefer(choices, is_no_code);
}

static void prefer_kind(struct choices *choices, const struct history_options *options)
{
    column_test *is_wanted = options->is_forecast ? is_forecast : is_actual;
    if (options->kind == HISTORY_PV) {
        prefer(choices, may_be_pv);
        prefer(choices, is_wanted);
        /* A name alone must not win over a column that is known to be power. */
        if (!any_passes(choices, has_unit) || any_passes(choices, is_pv_with_unit))
            prefer(choices, any_passes(choices, has_unit) ? is_pv_with_unit : is_pv);
    } else if (options->kind == HISTORY_NET_LOAD) {
        prefer(choices, is_net);
    } else if (options->kind == HISTORY_LOAD) {
        /* Beside what the grid gives or takes, only its name shows that a column is the load. */
        if (!any_passes(choices, is_exchange) || any_passes(choices, is_named_load))
            prefer(choices, may_be_load);
    }
    prefer(choices, is_wanted);
    if (options->is_forecast)
        prefer(choices, !options->percentile       ? is_no_bound
                        : options->percentile < 50 ? is_p10
                                                   : is_p90);
}

static bool wants_price(const struct choices *choices, const struct history_options *options)
{
    if (options->unit || options->kind != HISTORY_ANY)
        return options->unit ? options->unit->is_price : options->kind == HISTORY_PRICE;
    return !any_passes(choices, has_unit) &&
           (titles_say_price(choices->sample) ||
            (!options->price_needs_title && any_passes(choices, is_price)));
}

bool choices_settle(struct choices *choices, struct pick *pick)
{
    const struct history_options *options = choices->channel->source->options;
    bool is_for_price = wants_price(choices, options), any_has_unit = false;
    if (is_for_price) {
        prefer(choices, any_passes(choices, is_price) ? is_price : may_be_price);
        if (any_passes(choices, is_varying_power))
            prefer(choices, is_no_code);
    } else {
        prefer_electric(choices);
        any_has_unit = any_passes(choices, has_unit);
        prefer_kind(choices, options);
    }
    if (is_for_price || choices->sample->row_count < 1000) /* an empty column stays empty */
        prefer(choices, has_numbers);
    if (choices->count == 2 &&
        choices_are_twins(choices->sample, choices->columns[0], choices->columns[1]))
        pick->twin = choices->columns[--choices->count];
    if (choices->count != 1)
        return choices_refuse(choices, choices->count ? "several columns could hold the values"
                                                      : "no column holds values");
    pick->column = choices->columns[0];
    /* The last column standing must have something to say for itself. */
    const struct sample_column *chosen = choice(choices, 0);
    bool is_named = has_unit(chosen) || words_mention_power(chosen->caption) || is_net(chosen);
    if (is_for_price ? is_price(chosen) || may_be_price(chosen)
        : may_be_electric(chosen)
            ? is_named || (!any_has_unit && (options->unit || !mentions(chosen, TOPIC_CODE)))
            : !options->unit && (is_price(chosen) || unit_is_foreign(chosen->caption)))
        return true; /* the search for its unit refuses these two by name */
    choices_list(choices);
    return choices_refuse(choices, is_for_price ? "no column looks like a price"
                                                : "no column looks like power or energy "
                                                  "of the kind that is wanted");
}
