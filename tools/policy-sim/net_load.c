#include "net_load.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"
#include "common/text/input.h"
#include "series/pv_and_load.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A history or a scenario table, seen alike. */
struct profiles {
    const char *name;
    struct power_data data;
    size_t row_count, step_count;
    int64_t start, end;
    double *mw;
};

static bool read_profiles(const char *path, enum history_kind kind, int step_minutes,
                          struct profiles *profiles, struct error *error)
{
    struct history_options options = {.kind = kind, .step_minutes = step_minutes};
    if (!power_data_read(path, &options, &profiles->data, error))
        return false;
    const struct series *history = &profiles->data.history;
    const struct scenarios *table = &profiles->data.scenarios;
    bool dated = profiles->data.is_history;
    profiles->name = input_name(path);
    profiles->row_count = dated ? 1 : table->sample_count;
    profiles->step_count = dated ? history->count : table->step_count;
    profiles->start = dated ? history->start : table->first_minute;
    profiles->end = profiles->start + (int64_t)profiles->step_count * step_minutes;
    profiles->mw = dated ? history->mw : table->mw;
    return true;
}

enum { SPAN_BYTES = 2 * TIME_TEXT_BYTES + 4 };

static const char *format_span(char text[SPAN_BYTES], bool dated, int64_t start, int64_t end)
{
    char times[2][TIME_TEXT_BYTES];
    for (size_t i = 0; i < 2; i++) {
        if (dated)
            calendar_format_time(times[i], i ? end : start);
        else
            calendar_format_clock(times[i], (int)(i ? end : start));
    }
    snprintf(text, SPAN_BYTES, "%s to %s", times[0], times[1]);
    return text;
}

/* Sets the counts, and the time at which both have begun. */
static bool find_overlap(const struct profiles *pv, const struct profiles *load, int step_minutes,
                         struct net_load *net_load, int64_t *start, struct error *error)
{
    bool dated = load->data.is_history;
    if (pv->data.is_history != dated)
        return fail(error, "%s is a history but %s is a scenario table; give two of a kind",
                    dated ? load->name : pv->name, dated ? pv->name : load->name);
    char spans[3][SPAN_BYTES];
    format_span(spans[0], dated, pv->start, pv->end);
    format_span(spans[1], dated, load->start, load->end);
    *start = pv->start > load->start ? pv->start : load->start;
    int64_t end = pv->end < load->end ? pv->end : load->end;
    if (end <= *start || (pv->start - load->start) % step_minutes != 0)
        return fail(error,
                    "%s (%s) and %s (%s) have no step in common; give PV and load of one period",
                    pv->name, spans[0], load->name, spans[1]);
    if (pv->start != load->start || pv->end != load->end)
        notice("%s covers %s and %s covers %s; replaying what they share, %s", pv->name, spans[0],
               load->name, spans[1], format_span(spans[2], dated, *start, end));
    net_load->step_count = (size_t)((end - *start) / step_minutes);

    size_t fewer = pv->row_count < load->row_count ? pv->row_count : load->row_count;
    net_load->path_count = fewer == 1 ? pv->row_count * load->row_count : fewer;
    if (pv->row_count != load->row_count)
        notice("%s has %zu and %s has %zu scenarios; %s", pv->name, pv->row_count, load->name,
               load->row_count,
               fewer == 1 ? "the single one goes with each of the others"
                          : "those without a partner are left out");
    return true;
}

static const double *profile_from(const struct profiles *profiles, size_t row, int64_t start,
                                  int step_minutes)
{
    return profiles->mw + row % profiles->row_count * profiles->step_count +
           (start - profiles->start) / step_minutes;
}

/* `pv` is NULL if `load` is the net load already. */
static bool subtract(const struct profiles *pv, const struct profiles *load, int step_minutes,
                     struct net_load *net_load, struct error *error)
{
    int64_t start = load->start;
    *net_load = (struct net_load){.path_count = load->row_count,
                                  .step_count = load->step_count,
                                  .dated = load->data.is_history};
    if (pv && !find_overlap(pv, load, step_minutes, net_load, &start, error))
        return false;
    net_load->times = allocate(net_load->step_count, sizeof *net_load->times, error);
    net_load->mw = allocate(net_load->path_count * net_load->step_count, sizeof(double), error);
    if (pv)
        net_load->pv_mw =
            allocate(net_load->path_count * net_load->step_count, sizeof(double), error);
    if (!net_load->times || !net_load->mw || (pv && !net_load->pv_mw))
        return false;
    for (size_t t = 0; t < net_load->step_count; t++)
        net_load->times[t] = start + (int64_t)t * step_minutes;
    for (size_t path = 0; path < net_load->path_count; path++) {
        const double *load_mw = profile_from(load, path, start, step_minutes);
        const double *pv_mw = pv ? profile_from(pv, path, start, step_minutes) : NULL;
        for (size_t t = 0; t < net_load->step_count; t++)
            net_load->mw[path * net_load->step_count + t] = load_mw[t] - (pv_mw ? pv_mw[t] : 0);
        if (pv_mw)
            memcpy(net_load->pv_mw + path * net_load->step_count, pv_mw,
                   net_load->step_count * sizeof *pv_mw);
    }
    return true;
}

static bool drop_unknown_steps(struct net_load *history, struct error *error)
{
    size_t kept = 0, all = history->step_count;
    char first[TIME_TEXT_BYTES] = "";
    for (size_t t = 0; t < all; t++) {
        if (!isnan(history->mw[t])) {
            history->times[kept] = history->times[t];
            if (history->pv_mw)
                history->pv_mw[kept] = history->pv_mw[t];
            history->mw[kept++] = history->mw[t];
        } else if (!*first) {
            calendar_format_time(first, history->times[t]);
        }
    }
    history->step_count = kept;
    if (kept == 0)
        return fail(error, "the net load is unknown at every step; give data without such gaps");
    if (kept < all)
        notice("%zu of %zu steps have no data, the first at %s; every policy skips them, at no "
               "cost and with the batteries as they were",
               all - kept, all, first);
    return true;
}

static bool read_both(const struct sim_settings *settings, int step_minutes, struct profiles *pv,
                      struct profiles *load, struct error *error)
{
    if (!read_profiles(settings->pv, HISTORY_PV, step_minutes, pv, error) ||
        !read_profiles(settings->load, HISTORY_LOAD, step_minutes, load, error))
        return false;
    pv_and_load_check(&pv->data, pv->name, &load->data);
    return true;
}

bool net_load_read(const struct sim_settings *settings, int step_minutes, struct net_load *net_load,
                   struct error *error)
{
    *net_load = (struct net_load){0};
    struct profiles pv = {0}, load = {0};
    bool read = settings->netload
                    ? read_profiles(settings->netload, HISTORY_NET_LOAD, step_minutes, &load, error)
                    : read_both(settings, step_minutes, &pv, &load, error);
    read = read && subtract(settings->netload ? NULL : &pv, &load, step_minutes, net_load, error) &&
           (!net_load->dated || drop_unknown_steps(net_load, error));
    net_load->path_count = paths_to_run(settings, net_load->path_count);
    power_data_free(&pv.data);
    power_data_free(&load.data);
    return read;
}

void net_load_free(struct net_load *net_load)
{
    free(net_load->times);
    free(net_load->mw);
    free(net_load->pv_mw);
    *net_load = (struct net_load){0};
}
