#include "series/history/quantity.h"

#include "series/history/counter.h"
#include "series/history/counter_signs.h"

#include <math.h>
#include <string.h>

/* Grids and loggers write -1, -999 or -9999 for "unknown". */
static void drop_sentinels(struct channel *channel)
{
    double lowest = 0, next_lowest = 0;
    for (size_t i = 0; i < channel->count; i++) {
        double value = channel->readings[i].value;
        if (value < lowest) {
            next_lowest = lowest;
            lowest = value;
        } else if (value > lowest && value < next_lowest) {
            next_lowest = value;
        }
    }
    char text[32];
    snprintf(text, sizeof text, "%.12g", lowest);
    /* A price of -999 does occur, and so does a net load of -1. */
    enum history_kind kind = channel->source->options->kind;
    bool is_nines = lowest <= (channel->is_price ? -9999 : -999) && !text[strspn(text, "-9.")];
    bool is_one = lowest == -1 && next_lowest == 0 && (kind == HISTORY_LOAD || kind == HISTORY_PV);
    if (!(is_nines || is_one) || next_lowest < lowest / 4)
        return;
    for (size_t i = 0; i < channel->count; i++)
        if (channel->readings[i].value == lowest)
            channel->readings[i].value = NAN;
    remark(channel->source, "%s read as missing", text);
}

/* An inverter that is asleep answers with all 32 bits set, in tenths of a kWh or the like. A whole
 * night of that would pass for the meter's reading, and the day for the glitch. */
static void drop_register_limits(struct channel *channel)
{
    for (struct reading *at = channel->readings; at < channel->readings + channel->count; at++)
        for (int scale = 1; scale <= 1000; scale *= 10)
            if (fabs(at->value * scale - UINT32_MAX) < 0.5) {
                remark(channel->source, "%.10g read as missing", at->value);
                at->value = NAN;
            }
}

void quantity_prepare(struct channel *channel)
{
    /* The clean form of a price has this name, and so needs no unit. */
    channel->unit_assumed = !channel->unit && strcmp(channel->caption, "price") != 0;
    if (!channel->unit && channel->is_price)
        channel->unit = price_unit_within("/MWh");
    else if (!channel->unit)
        channel->unit = unit_named(channel->values == VALUES_COUNTER ? "MWh" : "MW");
    drop_sentinels(channel);
    if (channel->values == VALUES_COUNTER)
        drop_register_limits(channel);
}

bool quantity_check_form(struct channel *channel)
{
    struct source *source = channel->source;
    if (channel->values == VALUES_COUNTER)
        return channel->unit->is_energy ||
               refuse(source, 0, "--cumulative needs energy, but the values are in %s; give --unit",
                      channel->unit->name);
    bool may_count = !channel->is_price && (channel->unit->is_energy || channel->unit_assumed);
    if (may_count && !source->options->per_interval && counter_recognise(channel))
        return refuse(
            source, 0,
            "the values only count up or rest, like a cumulative meter; give --cumulative to "
            "use their differences, or --per-interval if each stands by itself");
    return channel->values != VALUES_HELD || !channel->unit->is_energy ||
           refuse(source, 0,
                  "--hold is for power or prices, but the values are in %s; leave it "
                  "out, or give --cumulative for a meter's readings",
                  channel->unit->name);
}

bool quantity_convert(struct channel *channel)
{
    const struct unit *unit = channel->unit;
    if (channel->values == VALUES_COUNTER && !counter_take_differences(channel))
        return false;
    if (channel->values != VALUES_COUNTER && channel->is_irregular && unit->is_energy)
        return refuse(channel->source, 0,
                      "the times are irregular, so energy per interval does not tell the power; "
                      "export at a fixed step, or give --cumulative for a meter's readings");
    size_t known = 0;
    for (size_t i = 0; i < channel->count; i++) {
        struct reading *at = &channel->readings[i];
        if (unit->is_energy)
            at->value *= at->seconds ? (double)SECONDS_PER_HOUR / at->seconds : NAN;
        at->value /= unit->per_mw;
        known += isnan(at->value) == 0;
    }
    if (known < channel->count)
        channel_drop_missing(channel);
    return known || refuse(channel->source, 0, "no interval has a value; give a longer history");
}
