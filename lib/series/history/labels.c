#include "series/history/labels.h"

#include "series/history/words.h"

#include <string.h>

/* A label is kept as one text, in which this follows each cell. */
#define CELL_END "\x1f"

enum { LABEL_BYTES = 1024, MOST_LISTED = 12 };

static bool has_cell(struct cell_list list, const char *text, size_t length)
{
    for (size_t i = 0; i < list.count; i++)
        if (strncasecmp(list.cells[i], text, length) == 0 && !list.cells[i][length])
            return true;
    return false;
}

bool labels_match(const char *where, struct cell_list row, struct cell_list titles)
{
    size_t whole = strlen(where);
    for (size_t length = whole; length > 0; length--)
        if ((length == whole || where[length] == '+') &&
            (has_cell(row, where, length) || has_cell(titles, where, length)))
            return length == whole || labels_match(where + length + 1, row, titles);
    return false;
}

static char *append_cells(char *end, const char *limit, struct cell_list list)
{
    for (size_t i = 0; i < list.count && end + strlen(list.cells[i]) + 2 < limit; i++)
        end = stpcpy(stpcpy(end, list.cells[i]), CELL_END);
    return end;
}

bool labels_add(struct source *source, struct cell_list row, struct cell_list titles,
                uint16_t *label)
{
    char text[LABEL_BYTES] = "";
    append_cells(append_cells(text, text + sizeof text, row), text + sizeof text, titles);
    size_t index = source->labels.count < UINT16_MAX
                       ? names_add(&source->labels, text, source->error)
                       : 0; /* so many tell nothing */
    *label = (uint16_t)index;
    return index != NOT_FOUND;
}

/* The label's cell at that place, or "". */
static char *cell_of(const struct source *source, size_t label, size_t place,
                     char cell[LABEL_BYTES])
{
    const char *text = label < source->labels.count ? source->labels.items[label] : "";
    for (; place > 0 && strstr(text, CELL_END); place--)
        text = strstr(text, CELL_END) + 1;
    snprintf(cell, LABEL_BYTES, "%.*s", (int)strcspn(text, CELL_END), text);
    return cell;
}

static bool differ_at(const struct source *source, size_t label, size_t other, size_t place)
{
    char first[LABEL_BYTES], second[LABEL_BYTES];
    return strcmp(cell_of(source, label, place, first), cell_of(source, other, place, second)) != 0;
}

bool labels_name_foreign_sensor(const struct source *source, uint16_t label)
{
    char cell[LABEL_BYTES];
    return source->sensor_cell != NOT_FOUND &&
           words_mention(cell_of(source, label, source->sensor_cell, cell), TOPIC_FOREIGN);
}

bool labels_part_sensors(const struct source *source, uint16_t label, uint16_t other)
{
    return label != other && source->sensor_cell != NOT_FOUND &&
           differ_at(source, label, other, source->sensor_cell);
}

/* The place that tells the two apart best, or NOT_FOUND. */
static size_t telling_place(const struct source *source, uint16_t label, uint16_t other)
{
    if (labels_part_sensors(source, label, other))
        return source->sensor_cell;
    for (size_t place = 0; label != other && place < LABEL_BYTES; place++)
        if (differ_at(source, label, other, place))
            return place;
    return NOT_FOUND;
}

struct choice_list {
    char text[1400];
    size_t count;
};

/* A further --where would replace the first, so a choice repeats it. */
static void add_choice(struct choice_list *list, const char *where, const char *cell)
{
    char choice[LABEL_BYTES + 128];
    snprintf(choice, sizeof choice, "'%.100s%s%s'", where ? where : "", where ? "+" : "", cell);
    size_t length = strlen(list->text);
    if (!*cell || strstr(list->text, choice) || list->count++ > MOST_LISTED)
        return;
    bool fits = list->count <= MOST_LISTED && length + strlen(choice) + 20 < sizeof list->text;
    snprintf(list->text + length, sizeof list->text - length, "%s%s", length ? ", " : " from ",
             fits ? choice : "...");
}

bool labels_refuse_mixture(const struct channel *channel, const struct reading *reading,
                           uint16_t other_label, const char *problem)
{
    const struct source *source = channel->source;
    struct choice_list list = {.count = 0};
    char cell[LABEL_BYTES];
    size_t place = telling_place(source, reading->label, other_label);
    bool is_used[UINT16_MAX + 1] = {false};
    for (size_t i = 0; i < channel->count; i++)
        is_used[channel->readings[i].label] = true;
    for (size_t i = 0; place != NOT_FOUND && i < source->labels.count; i++)
        if (is_used[i])
            add_choice(&list, channel->where, cell_of(source, i, place, cell));
    return refuse_reading(source, reading,
                          "%s; if the file holds several series, pick the rows of one with "
                          "--where TEXT%s%s",
                          problem, list.text, list.count ? ", or add several with --sum" : "");
}

bool labels_refuse_unmatched(const struct source *source, const char *where)
{
    struct choice_list list = {.count = 0};
    char cell[LABEL_BYTES];
    size_t place = source->labels.count > 1 ? telling_place(source, 0, 1) : 0;
    for (size_t i = 0; place != NOT_FOUND && i < source->labels.count; i++)
        add_choice(&list, NULL, cell_of(source, i, place, cell));
    return refuse(source, 0, "no row has a cell '%s'; choose --where TEXT%s", where,
                  list.count ? list.text : " from the file's cells");
}

bool labels_check_single(const struct channel *channel, const char *problem)
{
    for (size_t i = 1; i < channel->count; i++)
        if (channel->readings[i].label != channel->readings[0].label)
            return labels_refuse_mixture(channel, &channel->readings[i], channel->readings[0].label,
                                         problem);
    return true;
}
