/* Chooses the column of values, and finds their unit. */
#include "series/history/reader.h"

#include "common/memory.h"
#include "series/history/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct choices {
    const struct sample *sample;
    size_t *columns, count;
};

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
    return column->varies || is_named_power(column) || mentions(column, TOPIC_GENERATION);
}

static bool is_actual(const struct sample_column *column)
{
    return !mentions(column, TOPIC_FORECAST);
}

static bool may_be_power(const struct sample_column *column)
{
    for (enum topic part = TOPIC_YEAR; part <= TOPIC_PERIOD && !has_unit(column); part++)
        if (words_mention(column->name, part))
            return false;
    return !unit_is_foreign(column->caption) && !mentions(column, TOPIC_NOT_POWER);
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
    return is_named_power(column) && column->varies;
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

static bool is_net(const struct sample_column *column)
{
    return mentions(column, TOPIC_NET);
}

static bool any_passes(const struct choices *choices, column_test *test)
{
    for (size_t i = 0; i < choices->count; i++)
        if (test(&choices->sample->columns[choices->columns[i]]))
            return true;
    return false;
}

/* Keeps the columns that pass, unless none does. */
static void prefer(struct choices *choices, column_test *test)
{
    size_t kept = 0;
    for (size_t i = 0; i < choices->count; i++)
        if (test(&choices->sample->columns[choices->columns[i]]))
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
static void list_candidates(const struct reader *reader, struct choices *choices)
{
    const struct sample *sample = &reader->sample;
    for (size_t i = 0; i < sample->column_count && i < sample->header_width; i++) {
        const struct sample_column *column = &sample->columns[i];
        bool is_named = is_named_power(column);
        bool fits = sample_column_holds(sample, i, CELL_NUMBER) ||
                    (is_named && (has_numbers(column) || !column->kinds[CELL_TEXT]) &&
                     !column->kinds[CELL_STAMP]);
        if (fits && !time_columns_include(&reader->time, i) && !is_row_index(sample, i))
            choices->columns[choices->count++] = i;
    }
}

static bool refuse_with_choices(struct reader *reader, const struct choices *choices,
                                const char *problem)
{
    char list[1400] = "";
    size_t length = 0, listed = 0;
    for (; listed < choices->count && length < sizeof list - 120; listed++) {
        size_t column = choices->columns[listed];
        const struct sample *sample = choices->sample;
        const char *name = sample->columns[column].name;
        length += (size_t)snprintf(
            list + length, sizeof list - length, *name ? "%s%zu '%.80s'" : "%s%zu (such as %.20s)",
            listed ? ", " : "", column + 1,
            *name ? name : sample_cell(sample, sample->typical, column)->text);
    }
    if (!listed)
        return refuse(reader, 0, "%s; a history needs a column of numbers beside its times",
                      problem);
    return refuse(reader, 0, "%s; choose with --column NAME or NUMBER from %s%s", problem, list,
                  listed < choices->count ? " and more" : "");
}

static bool same_text(const char *text, const char *other)
{
    return strcasecmp(text, other) == 0;
}

/* How many columns match, in the header or a row of units below it. */
static size_t match_columns(const struct reader *reader,
                            bool (*matches)(const char *, const char *), size_t *found)
{
    const struct sample *sample = &reader->sample;
    size_t count = 0;
    for (size_t i = 0; i < sample->column_count; i++) {
        const struct sample_column *column = &sample->columns[i];
        if (!time_columns_include(&reader->time, i) &&
            (matches(column->name, reader->options->column) ||
             matches(column->caption, reader->options->column))) {
            *found = i;
            count++;
        }
    }
    return count;
}

/* A header may have several rows, of which only the last gives the columns their names. */
static size_t match_upper_rows(const struct reader *reader, size_t *found)
{
    const struct sample *sample = &reader->sample;
    size_t count = 0;
    for (size_t row = sample->header; row != NOT_FOUND && row > 0 && !count &&
                                      sample->rows[row - 1].count == sample->rows[row].count;
         row--)
        for (size_t i = 0; i < sample->rows[row].count && i < sample->column_count; i++)
            if (!time_columns_include(&reader->time, i) &&
                words_equal(sample_cell(sample, row - 1, i)->text, reader->options->column)) {
                *found = i;
                count++;
            }
    return count;
}

static bool choose_by_flag(struct reader *reader, struct choices *choices)
{
    const char *wanted = reader->options->column;
    char problem[200], *end;
    size_t number = strtoul(wanted, &end, 10), *found = &reader->value_column;
    bool is_number = end > wanted && !*end;
    size_t matches = match_columns(reader, same_text, found);
    if (matches != 1 && is_number && number >= 1 && number <= reader->sample.column_count &&
        !time_columns_include(&reader->time, number - 1)) {
        *found = number - 1;
        return true;
    }
    if (!matches && !is_number)
        matches = match_columns(reader, words_equal, found);
    if (!matches && !is_number)
        matches = match_columns(reader, words_include, found);
    if (!matches && !is_number)
        matches = match_upper_rows(reader, found);
    /* A part of a name must not lead to a forecast. */
    if (matches == 1 && (is_actual(&reader->sample.columns[*found]) || choices->count == 1 ||
                         words_mention(wanted, TOPIC_FORECAST) ||
                         words_equal(reader->sample.columns[*found].name, wanted)))
        return true;
    snprintf(problem, sizeof problem,
             matches > 1 ? "several columns are called '%.100s'"
                         : "no column of values is '%.100s'",
             wanted);
    return refuse_with_choices(reader, choices, problem);
}

static bool choose_by_names(struct reader *reader, struct choices *choices)
{
    enum history_kind kind = reader->options->kind;
    prefer(choices, may_be_power);
    if (any_passes(choices, is_varying_power))
        prefer(choices, is_no_code);
    if (kind == HISTORY_PV) {
        prefer(choices, may_be_pv);
        prefer(choices, is_actual);
        /* A name alone must not win over a column that is known to be power. */
        if (!any_passes(choices, has_unit) || any_passes(choices, is_pv_with_unit))
            prefer(choices, any_passes(choices, has_unit) ? is_pv_with_unit : is_pv);
    } else if (kind != HISTORY_ANY) {
        prefer(choices, kind == HISTORY_LOAD ? may_be_load : is_net);
    }
    prefer(choices, is_actual);
    if (reader->sample.row_count < 1000) /* the whole file, so an empty column stays empty */
        prefer(choices, has_numbers);
    if (choices->count != 1)
        return refuse_with_choices(reader, choices,
                                   choices->count ? "several columns could hold the values"
                                                  : "no column holds values");
    reader->value_column = choices->columns[0];
    const struct sample_column *chosen = &reader->sample.columns[reader->value_column];
    return !mentions(chosen, TOPIC_NOT_POWER) || has_unit(chosen) || mentions(chosen, TOPIC_LOAD) ||
           unit_is_foreign(chosen->caption) || reader->options->unit ||
           refuse_with_choices(reader, choices, "no column looks like power or energy");
}

const char *value_caption(const struct reader *reader)
{
    return reader->sample.columns[reader->value_column].caption;
}

void seek_unit_in_note(struct reader *reader, const char *const *fields, size_t count)
{
    const char *name = reader->sample.columns[reader->value_column].name;
    char note[1024] = "";
    for (size_t i = 0, length = 0; i < count && length < sizeof note; i++)
        length += (size_t)snprintf(note + length, sizeof note - length, "%s,", fields[i]);
    /* "P: PV system power (W)", "Units: time in UTC, electricity in kW" or "Unit,kWh". */
    const char *start = note + strspn(note, "# "), *subject = NULL;
    char phrase[128];
    snprintf(phrase, sizeof phrase, "%.100s in ", name);
    if (*name && strncasecmp(start, name, strlen(name)) == 0 && start[strlen(name)] == ':')
        subject = start;
    else if (*name && words_include(note, phrase))
        subject = strcasestr(note, phrase);
    if (subject) {
        snprintf(phrase, sizeof phrase, "%.*s", (int)strcspn(subject, ",;"), subject);
        reader->unit = reader->unit ? reader->unit : unit_within(phrase);
    } else if (!reader->unit && strlen(note) < 64 && !strpbrk(note, "123456789") &&
               !words_mention(note, TOPIC_NOT_POWER) &&
               (words_mention(note, TOPIC_UNIT) || words_include(note, "in"))) {
        reader->unit = unit_within(note);
    }
}

static void seek_unit_in_titles(struct reader *reader)
{
    const struct sample *sample = &reader->sample;
    size_t titles = sample->header == NOT_FOUND ? sample->first_data : sample->header;
    for (size_t row = 0; row < titles && !reader->unit; row++) {
        const char *fields[32];
        size_t count = 0;
        for (; count < sample->rows[row].count && count < COUNT_OF(fields); count++) {
            fields[count] = sample->rows[row].cells[count].text;
            /* Titles may form a small table of their own. */
            if (!reader->unit && words_mention(fields[count], TOPIC_UNIT))
                reader->unit = unit_named(sample_cell(sample, row + 1, count)->text);
        }
        seek_unit_in_note(reader, fields, count);
    }
}

/* A column with "kWh", or with a label such as "Import (kW)", in each row. */
static size_t find_unit_column(const struct sample *sample)
{
    for (size_t column = 0; column < sample->column_count; column++) {
        const char *text = sample_cell(sample, sample->typical, column)->text;
        if (sample_column_holds(sample, column, CELL_TEXT) && unit_within(text) &&
            (words_mention(sample->columns[column].name, TOPIC_UNIT) || strpbrk(text, "([") ||
             (unit_named(text) && strlen(text) > 1)))
            return column;
    }
    return NOT_FOUND;
}

static void seek_unit(struct reader *reader)
{
    const struct sample *sample = &reader->sample;
    const struct unit *stated = unit_within(value_caption(reader)), *given = reader->options->unit;
    for (size_t i = 0; !stated && reader->time.slot_count && i < reader->time.first_slot; i++)
        stated = unit_within(sample->columns[i].caption);
    if (given && stated && given != stated)
        remark(reader, "the header says %s", stated->name);
    reader->unit = given ? given : stated;
    reader->unit_column = reader->unit ? NOT_FOUND : find_unit_column(sample);
    if (!reader->unit && reader->unit_column == NOT_FOUND)
        seek_unit_in_titles(reader);
}

bool choose_value_column(struct reader *reader)
{
    struct choices choices = {&reader->sample, NULL, 0};
    bool chosen;
    if (reader->time.slot_count) {
        reader->value_column = reader->time.first_slot;
        chosen = !reader->options->column ||
                 refuse(reader, 0,
                        "this has a day per row, so --column does not apply; to pick "
                        "rows, use --where");
    } else {
        choices.columns = allocate(reader->sample.column_count, sizeof(size_t), reader->error);
        if (!choices.columns)
            return false;
        list_candidates(reader, &choices);
        chosen = (reader->options->column ? choose_by_flag : choose_by_names)(reader, &choices);
    }
    free(choices.columns);
    if (chosen)
        seek_unit(reader);
    return chosen;
}

bool settle_unit(struct reader *reader)
{
    const struct sample_column *column = &reader->sample.columns[reader->value_column];
    if (reader->unit)
        return true;
    if (unit_is_foreign(column->caption))
        return refuse(reader, 0,
                      "column '%s' is not in " UNIT_CHOICES "; choose another with --column, or "
                      "convert it and give --unit",
                      column->caption);
    reader->unit = unit_named(reader->options->cumulative ? "MWh" : "MW");
    reader->unit_assumed = true;
    return true;
}
