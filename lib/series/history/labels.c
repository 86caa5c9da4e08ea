#include "series/history/labels.h"

#include "series/history/words.h"

#include <math.h>
#include <string.h>

/* A label is kept as one text, in which this follows each cell. */
#define CELL_END "\x1f"

enum { LABEL_BYTES = 1024, MOST_LISTED = 12, MOST_JUDGED_CELLS = 72 };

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

static bool are_other_sensors(const struct source *source, uint16_t label, uint16_t other)
{
    return label != other && source->sensor_cell != NOT_FOUND &&
           differ_at(source, label, other, source->sensor_cell);
}

/* The place that tells the two apart best, or NOT_FOUND. */
static size_t telling_place(const struct source *source, uint16_t label, uint16_t other)
{
    if (are_other_sensors(source, label, other))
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

static bool refuse_mixture(const struct channel *channel, const struct reading *reading,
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
            return refuse_mixture(channel, &channel->readings[i], channel->readings[0].label,
                                  problem);
    return true;
}

bool labels_check_electric(const struct channel *channel)
{
    const struct source *source = channel->source;
    char cell[LABEL_BYTES];
    for (size_t place = 0; !channel->where && place < MOST_JUDGED_CELLS; place++)
        if (words_mention(cell_of(source, channel->readings->label, place, cell),
                          TOPIC_NOT_ELECTRIC))
            return refuse_reading(source, channel->readings,
                                  "the file calls this '%.100s', which is not electric power; to "
                                  "read it all the same, give --where '%.100s'",
                                  cell, cell);
    if (!channel->where && source->sensor_cell != NOT_FOUND &&
        words_mention(cell_of(source, channel->readings->label, source->sensor_cell, cell),
                      TOPIC_FOREIGN))
        warn(source,
             "by its name, the sensor does not measure electric power; is it the right one?");
    return true;
}

/* The times of two sensors need not clash, so their names or their order must tell. At regular
 * times, a new meter may go on from an old one, but the old one does not return. */
static bool check_one_sensor(const struct channel *channel)
{
    const struct reading *first = channel->readings, *end = first + channel->count;
    const struct reading *other = first, *stranger = NULL;
    bool is_log = channel->is_irregular || channel->form.names_changes;
    for (const struct reading *at = first + 1; at < end; at++) {
        if (at->label == at[-1].label)
            continue;
        bool is_stranger = are_other_sensors(channel->source, at->label, first->label);
        stranger = is_stranger && !stranger ? at : stranger;
        if (stranger && (is_log || !is_stranger))
            return refuse_mixture(channel, stranger, first->label, "another sensor starts here");
        other = other == first ? at : other;
    }
    return !is_log || !channel->is_disordered ||
           refuse_mixture(channel, other, first->label, "the times are irregular and out of order");
}

/* A time may come again with its value, where downloads overlap. A log of changes may have two
 * within a second, and a counter may start again at the moment of its last reading. */
static bool drop_repeats(struct channel *channel)
{
    struct reading *kept = channel->readings, *end = kept + channel->count;
    for (const struct reading *at = kept + 1; at < end; at++) {
        bool restarts = channel->values == VALUES_COUNTER && fmin(at->value, kept->value) == 0 &&
                        at->value != kept->value && at->label == kept->label;
        if (at->time != kept->time || restarts) {
            *++kept = *at;
        } else if (isnan(kept->value) || channel->is_irregular) {
            *kept = *at;
        } else if (at->value != kept->value && !isnan(at->value)) {
            char problem[400], time[TIME_TEXT_BYTES];
            int64_t written =
                at->time - channel->even_offset + (int64_t)at->offset_minutes * SECONDS_PER_MINUTE;
            snprintf(problem, sizeof problem, "%s already has another value, on line %u%s%.250s",
                     format_seconds(time, written), kept->line,
                     kept->file != at->file ? " of " : "",
                     kept->file != at->file ? input_name(channel->source->paths[kept->file]) : "");
            return refuse_mixture(channel, at, kept->label, problem);
        }
    }
    channel->count = (size_t)(kept - channel->readings) + 1;
    return true;
}

/* Some meters write a row only for the direction in which energy flowed, so no times clash. */
static bool check_one_direction(const struct channel *channel)
{
    const struct source *source = channel->source;
    const struct reading *first = channel->readings;
    bool is_judged[UINT16_MAX + 1] = {false};
    char cell[LABEL_BYTES], other[LABEL_BYTES];
    for (const struct reading *at = first; at < first + channel->count; at++) {
        if (at->label == first->label || is_judged[at->label])
            continue;
        is_judged[at->label] = true;
        size_t place = telling_place(source, at->label, first->label);
        cell_of(source, at->label, place, cell);
        cell_of(source, first->label, place, other);
        if (words_mention(cell, TOPIC_EXPORT)
                ? words_mention_intake(other)
                : words_mention_intake(cell) && words_mention(other, TOPIC_EXPORT))
            return refuse_mixture(channel, at, first->label, "the energy flows the other way here");
    }
    return true;
}

bool labels_keep_one_series(struct channel *channel)
{
    return check_one_sensor(channel) && drop_repeats(channel) && check_one_direction(channel);
}
