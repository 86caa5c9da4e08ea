/* Each recent day needed some peak: the lowest that batteries, recharged whenever there was room
 * below it, could have held. The rest of the month needs the highest of so many such days. */
#include "site/planner/later_peaks.h"

#include "common/memory.h"
#include "series/statistics/ranking.h"

#include <stdlib.h>

enum { DAYS_USED = 56, LEAD_DAYS = 2, HALVINGS = 12 };

static const double HALF_LIFE_DAYS = 14;
/* Hard days come in spells, so the days that are left count as fewer independent ones. */
static const double DAYS_PER_SPELL = 2;

/* A past step, with all batteries as one. Zeroed, it changes nothing. */
struct demand {
    double need_mw; /* of the import, with every other source at its limit */
    double import_mw, charge_mw, discharge_mw; /* the limits */
    bool known, counts;                        /* towards the peak */
};

struct history {
    struct battery_rating bank;
    double hours;
    size_t steps_per_day;
    struct demand *steps; /* up to now */
};

static struct battery_rating bank_of(const struct storage_model *model)
{
    struct battery_rating bank = {.charge_efficiency = 1, .discharge_efficiency = 1};
    for (size_t store = 0; store < model->store_count; store++) {
        const struct battery_rating *rating = &model->stores[store].rating;
        double usable_mwh =
            rating->max_level_mwh - fmax(rating->min_level_mwh, rating->reserve_mwh);
        if (usable_mwh <= 0)
            continue;
        bank.energy_mwh += usable_mwh;
        double share = usable_mwh / bank.energy_mwh;
        bank.charge_efficiency += share * (rating->charge_efficiency - bank.charge_efficiency);
        bank.discharge_efficiency +=
            share * (rating->discharge_efficiency - bank.discharge_efficiency);
    }
    return bank;
}

static struct demand demand_of(const struct storage_step *step, size_t peak)
{
    const struct storage_model *model = step->model;
    struct demand demand = {step->net_load_mw, .known = true, .counts = step->counts_peak[peak]};
    for (size_t source = 0; source < model->system.source_count; source++)
        if (source == model->peaks[peak].source)
            demand.import_mw = step->sources[source].max_mw;
        else if (model->system.sources[source].kind != SOURCE_EXPORT)
            demand.need_mw -= model->system.sources[source].count * step->sources[source].max_mw;
    for (size_t store = 0; store < model->store_count; store++) {
        demand.charge_mw += step->stores[store].max_charge_mw;
        demand.discharge_mw += step->stores[store].max_discharge_mw;
    }
    return demand;
}

/* Whether the day that starts at that step could have kept to the peak. The bank is full some days
 * before it, and what it fails to do on those days is theirs to answer for. */
static bool holds(const struct history *history, size_t first, double peak_mw)
{
    double level_mwh = history->bank.energy_mwh;
    for (size_t i = first - LEAD_DAYS * history->steps_per_day; i < first + history->steps_per_day;
         i++) {
        const struct demand *step = &history->steps[i];
        double room_mw = (step->counts ? peak_mw : step->import_mw) - step->need_mw;
        double flow_mw = clamp(room_mw, -step->discharge_mw, step->charge_mw);
        level_mwh += battery_gain_mwh(&history->bank, flow_mw, history->hours);
        if (i >= first && step->counts && (level_mwh < 0 || flow_mw > room_mw))
            return false;
        level_mwh = clamp(level_mwh, 0, history->bank.energy_mwh);
    }
    return true;
}

/* NaN for a day that is mostly unknown. */
static double needed_peak_mw(const struct history *history, size_t first)
{
    double low_mw = 0, high_mw = 0;
    size_t known = 0;
    for (const struct demand *step = history->steps + first;
         step < history->steps + first + history->steps_per_day; step++) {
        known += step->known;
        high_mw = step->counts && step->need_mw > high_mw ? step->need_mw : high_mw;
    }
    if (2 * known < history->steps_per_day)
        return NAN;
    for (int halving = 0; halving < HALVINGS; halving++) {
        double middle_mw = (low_mw + high_mw) / 2;
        *(holds(history, first, middle_mw) ? &high_mw : &low_mw) = middle_mw;
    }
    return high_mw;
}

/* The highest of n draws is below a value with the nth power of the chance that one draw is. */
static size_t sample_highest(const struct history *history, double days_left, double *samples_mw)
{
    struct ranked days[2 * DAYS_USED];
    size_t count = 0;
    double total = 0;
    for (uint32_t age = 0; age < DAYS_USED; age++) {
        size_t first = (LEAD_DAYS + DAYS_USED - 1 - age) * history->steps_per_day;
        double mw = needed_peak_mw(history, first);
        if (isnan(mw))
            continue;
        days[count++] = (struct ranked){mw, 0, age};
        total += decay(age, HALF_LIFE_DAYS);
    }
    if (count == 0)
        return 0;
    ranking_sort(days, count, days + count);
    double below = decay(days[0].sample, HALF_LIFE_DAYS);
    for (size_t sample = 0, day = 0; sample < LATER_PEAK_SAMPLES; sample++) {
        double chance =
            pow(((double)sample + 0.5) / LATER_PEAK_SAMPLES, DAYS_PER_SPELL / days_left);
        while (below < chance * total && day + 1 < count)
            below += decay(days[++day].sample, HALF_LIFE_DAYS);
        samples_mw[sample] = days[day].value;
    }
    return LATER_PEAK_SAMPLES;
}

/* A live site's table often has no prices for its past, and none is needed here. */
static bool find_row(const struct site *site, int64_t at, double *row)
{
    if (at < 0 || at >= (int64_t)site->table.step_count)
        return false;
    site_row(site, at, row);
    bool known = !isnan(row[SITE_NET_LOAD]);
    for (size_t column = SITE_FIRST_READ; column < site->columns.count; column++)
        if (site->model->column_is_price[column - SITE_FIRST_READ])
            row[column] = 0;
        else
            known = known && !isnan(row[column]);
    return known;
}

static double days_left_in_month(const struct site *site, int64_t end)
{
    int64_t last = site_table_local_time(&site->table, end - 1);
    struct date date = calendar_date(last);
    struct date next = {date.year + date.month / 12, date.month % 12 + 1, 1};
    return (double)(calendar_midnight(next) - last - site->table.step_minutes) / MINUTES_PER_DAY;
}

bool later_peaks_estimate(const struct site *site, int64_t now, int64_t end, size_t peak,
                          double samples_mw[LATER_PEAK_SAMPLES], size_t *count, struct error *error)
{
    double days_left = days_left_in_month(site, end);
    *count = 0;
    if (days_left <= 0)
        return true;
    size_t per_day = (size_t)(MINUTES_PER_DAY / site->table.step_minutes);
    size_t step_count = (LEAD_DAYS + DAYS_USED) * per_day;
    struct history history = {bank_of(site->model), site_step_hours(site), per_day,
                              allocate(step_count, sizeof *history.steps, error)};
    struct storage_step *step = history.steps ? storage_step_create(site->model, error) : NULL;
    for (size_t i = 0; step && i < step_count; i++) {
        int64_t at = now - (int64_t)(step_count - i);
        double row[MAX_ROW_WIDTH];
        if (!find_row(site, at, row))
            continue;
        struct conditions conditions = site_conditions(site, at, row);
        storage_step_set_real(step, &conditions);
        history.steps[i] = demand_of(step, peak);
    }
    bool estimated = step != NULL;
    if (estimated)
        *count = sample_highest(&history, days_left, samples_mw);
    storage_step_free(step);
    free(history.steps);
    return estimated;
}
