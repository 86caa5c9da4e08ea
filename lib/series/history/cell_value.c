#include "series/history/cell_value.h"

#include "series/history/sample.h"
#include "series/history/scan.h"
#include "series/history/words.h"

#include <math.h>

/* No grid is near this, and sums of smaller values stay finite. */
static const double largest_value = 1e18;

bool cell_value_add(struct channel *channel, const struct data_row *data, size_t column,
                    const struct stamp *stamp)
{
    struct error *error = channel->source->error;
    const char *text = table_field(data->row, column);
    const struct unit *unit = data->unit;
    size_t line = data->row->line;
    struct reading reading = {NAN, .line = (uint32_t)line, .label = data->label};
    if (!is_digit(*text) && words_mean_missing(text))
        return channel_add(channel, stamp, reading, NULL);
    if (!table_number(data->table, data->row, column, "the value", &reading.value, error)) {
        char number[BARE_NUMBER_BYTES];
        unit = channel->is_price ? NULL : split_quantity(text, number);
        if (!unit ||
            !table_number_of(data->table, number, line, "the value", &reading.value, error))
            return false;
    }
    if (fabs(reading.value) > largest_value)
        return refuse(channel->source, line,
                      "%.60s is too large to be believed; correct it, or leave the cell empty",
                      text);
    if (reading.value == 0 && data->quality && *data->quality &&
        words_mention(data->quality, TOPIC_ABSENT))
        reading.value = NAN;
    return channel_add(channel, stamp, reading, unit);
}
