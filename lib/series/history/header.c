#include "series/history/header.h"

#include "common/memory.h"
#include "series/history/words.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { KEY_COLUMNS = 64, MAX_HEADER_ROWS = 8, MAX_PREAMBLE_ROWS = 40, WIDE_COLUMNS = 23 };

static size_t first_of_kind(const struct sample_row *row, enum cell_kind kind)
{
    for (size_t column = 0; column < row->count; column++)
        if (row->cells[column].kind == kind)
            return column;
    return NOT_FOUND;
}

static size_t count_of_kind(const struct sample_row *row, enum cell_kind kind)
{
    size_t count = 0;
    for (size_t column = 0; column < row->count; column++)
        count += row->cells[column].kind == kind;
    return count;
}

/* The column by which a row is known for data: its first time, or else its first number. */
static size_t key_column(const struct sample_row *row)
{
    size_t stamp = first_of_kind(row, CELL_STAMP);
    return stamp != NOT_FOUND ? stamp : first_of_kind(row, CELL_NUMBER);
}

/* Rows of one shape have the same kind of key in the same place. */
static size_t shape_of(const struct sample_row *row)
{
    size_t key = key_column(row);
    return key >= KEY_COLUMNS ? NOT_FOUND : 2 * key + (row->cells[key].kind == CELL_STAMP);
}

/* Title lines such as "Latitude,45.7" may outnumber the data, so they weigh little. */
static size_t weight_of(const struct sample_row *row)
{
    size_t numbers = count_of_kind(row, CELL_NUMBER);
    if (first_of_kind(row, CELL_STAMP) != NOT_FOUND)
        return numbers ? 80 + 10 * numbers : 4;
    return row->cells[0].kind == CELL_TEXT ? numbers : 10 * numbers;
}

static size_t find_typical_row(const struct sample *sample)
{
    size_t weights[2 * KEY_COLUMNS] = {0}, best = 0;
    for (size_t row = 0; row < sample->row_count; row++) {
        size_t shape = shape_of(&sample->rows[row]);
        if (shape == NOT_FOUND)
            continue;
        weights[shape] += weight_of(&sample->rows[row]);
        if (weights[shape] > weights[best])
            best = shape;
    }
    /* The row in the middle, by weight, is far from both titles and totals. */
    for (size_t row = 0, weight = 0; row < sample->row_count; row++) {
        weight += shape_of(&sample->rows[row]) == best ? weight_of(&sample->rows[row]) : 0;
        if (2 * weight > weights[best])
            return row;
    }
    return NOT_FOUND;
}

static bool is_mostly_alike(const struct sample_row *row, const struct sample_row *typical)
{
    return row->count == typical->count &&
           2 * count_of_kind(row, CELL_NUMBER) > count_of_kind(typical, CELL_NUMBER);
}

static bool is_like_typical(const struct sample *sample, size_t row)
{
    const struct sample_row *typical = &sample->rows[sample->typical];
    size_t key = key_column(typical);
    enum cell_kind kind = sample_cell(sample, row, key)->kind;
    if (sample->rows[row].cells[0].text[0] == '#')
        return typical->count == 1 && kind == CELL_MISSING;
    if (typical->cells[key].kind == CELL_STAMP)
        return kind == CELL_STAMP;
    if (kind != CELL_NUMBER && (kind != CELL_MISSING || typical->count > 1))
        return false;
    return is_mostly_alike(&sample->rows[row], typical) ||
           (count_of_kind(&sample->rows[row], CELL_TEXT) <= count_of_kind(typical, CELL_TEXT) + 1 &&
            2 * sample->rows[row].width > typical->count);
}

/* Numbers that name columns count up by one: "1,2,...,24". */
static bool counts_columns(const struct sample *sample, size_t row)
{
    size_t run = 0;
    for (size_t column = 1; column < sample->rows[row].count; column++) {
        const struct cell *cell = sample_cell(sample, row, column);
        run += cell->kind == CELL_NUMBER && cell->number == cell[-1].number + 1;
    }
    return run + 1 >= WIDE_COLUMNS && sample->rows[row].cells[0].kind != CELL_STAMP &&
           (!*sample->rows[row].cells[0].text || sample->rows[row].cells[0].kind == CELL_TEXT);
}

/* A preamble has dates too, as in "First reading,5/14/24 0:00". It is unlike the data, and a row
 * of names follows it before any that is like them. */
static bool is_preamble(const struct sample *sample, size_t row)
{
    const struct sample_row *typical = &sample->rows[sample->typical];
    for (size_t next = row; next < sample->typical && next < row + MAX_PREAMBLE_ROWS; next++) {
        const struct sample_row *own = &sample->rows[next];
        if (own->is_data && count_of_kind(own, CELL_NUMBER) &&
            count_of_kind(own, CELL_STAMP) == count_of_kind(typical, CELL_STAMP) &&
            (own->cells[0].kind != CELL_TEXT || typical->cells[0].kind == CELL_TEXT))
            return false;
        if (!own->is_data && own->count >= typical->count &&
            count_of_kind(own, CELL_TEXT) == own->count)
            return sample->rows[row].cells[0].kind == CELL_TEXT;
    }
    return false;
}

static bool starts_data(const struct sample *sample, size_t row)
{
    const struct sample_row *typical = &sample->rows[sample->typical], *own = &sample->rows[row];
    if (!sample->rows[row].is_data || is_preamble(sample, row) ||
        (row + 1 < sample->row_count && row != sample->typical && counts_columns(sample, row)))
        return row == sample->typical;
    bool is_dated = first_of_kind(typical, CELL_STAMP) != NOT_FOUND;
    if (is_dated && count_of_kind(own, CELL_NUMBER) &&
        count_of_kind(own, CELL_TEXT) == count_of_kind(typical, CELL_TEXT))
        return true;
    if (!is_dated && own->count != typical->count && count_of_kind(own, CELL_TEXT))
        return false; /* "Latitude,45.7" above rows that start with a label */
    return row == sample->typical ||
           (row + 1 < sample->row_count && sample->rows[row + 1].is_data &&
            (is_dated || count_of_kind(own, CELL_TEXT) <= count_of_kind(typical, CELL_TEXT) ||
             (own->count > 2 && is_mostly_alike(own, typical))));
}

/* A first row with a mistyped time must be reported, not taken for the header. */
static bool is_damaged_data(const struct sample *sample, size_t row)
{
    const struct sample_row *typical = &sample->rows[sample->typical], *own = &sample->rows[row];
    const char *key = sample_cell(sample, row, key_column(typical))->text;
    bool is_below_header =
        row > 0 && *key && !words_mention(key, TOPIC_TIME) &&
        sample->rows[row - 1].count == own->count &&
        count_of_kind(&sample->rows[row - 1], CELL_TEXT) == own->count &&
        (own->count > 2 || words_mention(sample->rows[row - 1].cells[0].text, TOPIC_TIME));
    return is_mostly_alike(own, typical) && (isdigit((unsigned char)*key) || is_below_header) &&
           !counts_columns(sample, row);
}

static bool is_index(const struct sample *sample, size_t column)
{
    const struct cell *first = sample_cell(sample, sample->first_data, column);
    const struct cell *second = sample_cell(sample, sample->first_data + 1, column);
    return first->kind == CELL_NUMBER && second->number == first->number + 1;
}

/* Whether the row is a comment, a rule or a note rather than a name for each column. */
static bool is_comment(const struct sample *sample, size_t row)
{
    const struct sample_row *own = &sample->rows[row];
    size_t data_count = sample->rows[sample->typical].count;
    if (own->cells[0].text[0] == '#' && own->count != data_count)
        return true;
    return count_of_kind(own, CELL_MISSING) == own->count || (own->count == 1 && data_count > 1) ||
           2 * own->width < data_count;
}

static bool holds_units(const struct sample *sample, size_t row)
{
    const struct sample_row *own = &sample->rows[row];
    size_t key = key_column(&sample->rows[sample->typical]);
    const char *key_text = sample_cell(sample, row, key)->text;
    if (row == 0 || is_comment(sample, row - 1) || sample->rows[row - 1].count < own->count)
        return false;
    if (!*key_text || *key_text == '[' || *key_text == '(')
        return *sample_cell(sample, row - 1, key)->text;
    const struct sample_row *above = &sample->rows[row - 1];
    bool has_unit = false;
    for (size_t column = 0; column < own->count; column++) {
        const char *text = own->cells[column].text;
        has_unit |= unit_named(text) || *text == '[' || *text == '(';
    }
    /* "time,kW" is a header itself, unless a better one stands above it. */
    return has_unit &&
           (!words_mention(key_text, TOPIC_TIME) ||
            (!*above->cells[key].text && count_of_kind(above, CELL_TEXT) + 1 >= own->count) ||
            (words_mention(above->cells[key].text, TOPIC_TIME) &&
             !words_mention(above->cells[key].text, TOPIC_ZONE) &&
             count_of_kind(above, CELL_TEXT) >= own->count));
}

static size_t find_header(const struct sample *sample)
{
    for (size_t above = 1; above <= sample->first_data && above <= MAX_HEADER_ROWS; above++) {
        size_t row = sample->first_data - above;
        bool is_lone_remark = sample->rows[row].cells[0].text[0] == '#' && row > 0 &&
                              sample->rows[row - 1].cells[0].text[0] != '#' &&
                              sample->rows[row - 1].count >= sample->rows[row].count;
        if (!is_comment(sample, row) && !is_lone_remark && !holds_units(sample, row))
            return row;
    }
    return NOT_FOUND;
}

/* 1 if the first column has no place in the header, as R's row names have none; else 0. */
static size_t header_shift(const struct sample *sample)
{
    const struct sample_row *typical = &sample->rows[sample->typical];
    if (sample->header == NOT_FOUND || sample->rows[sample->header].width + 1 != typical->count)
        return 0;
    /* Spaces as separators also part a date from its time of day. */
    bool is_split_time = typical->cells[0].kind == CELL_STAMP &&
                         typical->cells[1].kind == CELL_STAMP &&
                         !words_mention(sample_cell(sample, sample->header, 1)->text, TOPIC_TIME);
    bool has_time_as_row_name =
        typical->cells[0].kind == CELL_STAMP &&
        !words_mention(sample_cell(sample, sample->header, 0)->text, TOPIC_TIME) &&
        unit_within(sample_cell(sample, sample->header, 0)->text);
    return is_index(sample, 0) || is_split_time || has_time_as_row_name;
}

/* Rows above the header belong to it if they name the columns of values and not that of times. */
static size_t find_header_top(const struct sample *sample)
{
    if (sample->header == NOT_FOUND)
        return sample->first_data;
    size_t top = sample->header, key = key_column(&sample->rows[sample->typical]);
    while (top > 0 && sample->header - top < MAX_HEADER_ROWS &&
           sample->rows[top - 1].count == sample->rows[top].count &&
           !*sample_cell(sample, top - 1, key)->text)
        top--;
    return top;
}

static size_t count_distinct_names(const struct sample_row *row, size_t key)
{
    size_t distinct = 0;
    for (size_t column = key + 1; column < row->count && column < KEY_COLUMNS; column++) {
        const struct cell *cell = &row->cells[column];
        bool is_new = cell->kind == CELL_TEXT && !unit_named(cell->text) && *cell->text != '[' &&
                      strcmp(cell->text, "Analog") != 0; /* SMA's type of channel */
        for (size_t other = key + 1; is_new && other < column; other++)
            is_new = strcmp(row->cells[other].text, cell->text) != 0;
        distinct += is_new;
    }
    return distinct;
}

/* Of a header's rows, the one that tells most columns apart: not "Analog, Analog, Analog". */
static size_t find_naming_row(const struct sample *sample)
{
    size_t best = sample->header, key = key_column(&sample->rows[sample->typical]);
    for (size_t row = sample->header; row != NOT_FOUND && row-- > sample->title_count;)
        if (count_distinct_names(&sample->rows[row], key) >
            count_distinct_names(&sample->rows[best], key))
            best = row;
    return best;
}

static bool name_column(struct sample *sample, size_t index, size_t shift, size_t naming_row,
                        struct error *error)
{
    struct sample_column *column = &sample->columns[index];
    char caption[512] = "";
    column->name = "";
    for (size_t row = sample->title_count; row < sample->first_data && index >= shift; row++) {
        const char *text = sample_cell(sample, row, index - shift)->text;
        size_t length = strlen(caption);
        if (row == naming_row || (row == sample->header && !*column->name))
            column->name = text + (index == shift ? strspn(text, "# ") : 0);
        if (*text && (row == sample->header || !is_comment(sample, row)))
            snprintf(caption + length, sizeof caption - length, "%s%s", length ? " " : "", text);
    }
    column->caption = duplicate_text(caption, error);
    return column->caption;
}

static void count_kinds(struct sample *sample)
{
    for (size_t row = sample->first_data; row < sample->row_count; row++) {
        size_t cells = sample->rows[row].is_data ? sample->rows[row].count : 0;
        for (size_t column = 0; column < cells; column++) {
            const struct cell *cell = &sample->rows[row].cells[column];
            const struct cell *typical = sample_cell(sample, sample->typical, column);
            sample->columns[column].kinds[cell->kind]++;
            sample->columns[column].varies |= cell->kind == CELL_TEXT
                                                  ? strcmp(cell->text, typical->text) != 0
                                                  : cell->number != typical->number;
        }
    }
}

static bool describe_columns(struct sample *sample, struct error *error)
{
    sample->header = find_header(sample);
    sample->title_count = find_header_top(sample);
    sample->header_width = NOT_FOUND;
    size_t shift = header_shift(sample), naming_row = find_naming_row(sample), count = 0;
    if (sample->header != NOT_FOUND) {
        count = sample->rows[sample->header].count + shift;
        sample->header_width = sample->rows[sample->header].width + shift;
    }
    for (size_t row = sample->first_data; row < sample->row_count; row++)
        if (sample->rows[row].count > count && sample->rows[row].is_data)
            count = sample->rows[row].count;
    sample->columns = allocate(count, sizeof *sample->columns, error);
    if (!sample->columns)
        return false;
    sample->column_count = count;
    for (size_t column = 0; column < count; column++)
        if (!name_column(sample, column, shift, naming_row, error))
            return false;
    count_kinds(sample);
    return true;
}

bool header_read(struct sample *sample, const char *file, struct error *error)
{
    sample->typical = find_typical_row(sample);
    if (sample->typical == NOT_FOUND)
        return fail_at(error, file, 0,
                       "has no rows of numbers; a history needs a time and a value in each row");
    for (size_t row = 0; row < sample->row_count; row++)
        sample->rows[row].is_data = is_like_typical(sample, row);
    while (!starts_data(sample, sample->first_data))
        sample->first_data++;
    while (sample->first_data > 0 && is_damaged_data(sample, sample->first_data - 1))
        sample->first_data--;
    return describe_columns(sample, error);
}

bool header_read_later(struct sample *sample, struct error *error)
{
    sample->typical = sample->first_data = sample->row_count - 1;
    sample->rows[sample->typical].is_data = true;
    return describe_columns(sample, error);
}
