/* Makes the example histories. Nothing in them is measured; see README.md in this folder. */
#include "common/calendar.h"
#include "common/memory.h"
#include "common/random.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SEED = 1, FIRST_YEAR = 2022 };

static const double DEGREE = M_PI / 180;

/* A time of year that changes something by `height` on `peak_day`, and less over `width_days`. */
struct spell {
    double height, peak_day, width_days;
};

struct climate {
    double latitude_degrees, degrees_east_of_clock;
    double clearness;
    struct spell clouds, heavy_loads[2];
};

/* At Ouagadougou: a rainy season, and two hot ones. */
static const struct climate SAHEL = {
    12.37, -1.52, 2.1, {1.3, 222, 40}, {{0.25, 110, 35}, {0.12, 295, 22}}};
/* In central Europe, on winter time all year. */
static const struct climate TEMPERATE = {48, -5, 1.1, {1, 355, 60}, {{0.3, 15, 55}, {0, 0, 1}}};

struct site {
    const char *name, *unit;
    const struct climate *climate;
    int step_minutes;
    double pv_capacity;
    double passing_cloud; /* one array feels it more than a country's plants together */
    double weekday_load[24], weekend_load[24];
    double load_jitter; /* relative */
};

static const struct site COUNTRY = {
    .name = "country",
    .unit = "mw",
    .climate = &SAHEL,
    .step_minutes = 60,
    .pv_capacity = 1872,
    .passing_cloud = 0.6,
    .weekday_load = {430, 405, 390, 380, 370, 365, 365, 390, 470, 525, 545, 555,
                     540, 520, 520, 555, 580, 550, 555, 620, 620, 595, 550, 490},
    .weekend_load = {440, 410, 390, 380, 370, 360, 350, 355, 390, 420, 440, 450,
                     450, 445, 440, 450, 460, 470, 510, 590, 595, 575, 535, 485},
    .load_jitter = 0.05,
};

static const struct site VILLAGE = {
    .name = "village",
    .unit = "kw",
    .climate = &SAHEL,
    .step_minutes = 15,
    .pv_capacity = 120,
    .passing_cloud = 1.1,
    .weekday_load = {11, 10, 9,  9,  10, 14, 18, 20, 24, 27, 28, 27,
                     24, 22, 24, 26, 25, 25, 35, 43, 41, 33, 22, 14},
    .weekend_load = {13, 11, 10, 9,  10, 12, 15, 17, 19, 20, 21, 21,
                     20, 19, 19, 20, 21, 23, 35, 45, 44, 38, 27, 17},
    .load_jitter = 0.1,
};

static const struct site HOUSE = {
    .name = "house",
    .unit = "kw",
    .climate = &TEMPERATE,
    .step_minutes = 60,
    .pv_capacity = 6,
    .passing_cloud = 0.9,
    .weekday_load = {.24, .22, .2,  .2,  .2, .24, .5, .66, .44, .32, .3, .36,
                     .44, .38, .34, .38, .5, .76, 1,  .96, .8,  .66, .5, .32},
    .weekend_load = {.28, .22, .2,  .2,  .2, .2,  .24, .36, .6,  .68, .66, .8,
                     .84, .6,  .52, .52, .6, .78, .96, .9,  .78, .68, .54, .38},
    .load_jitter = 0.4,
};

static const struct site BUSINESS = {
    .name = "business",
    .unit = "kw",
    .climate = &TEMPERATE,
    .step_minutes = 30,
    .pv_capacity = 120,
    .passing_cloud = 1.1,
    .weekday_load = {9,  9,  9,  9,  9,  12, 26, 42, 48, 48, 47, 44,
                     32, 42, 46, 43, 35, 22, 14, 11, 10, 10, 9,  9},
    .weekend_load = {9,  9,  9,  9,  9,  9,  9, 10, 12, 13, 13, 12,
                     11, 10, 10, 10, 10, 10, 9, 9,  9,  9,  9,  9},
    .load_jitter = 0.15,
};

/* A standard normal variable that forgets its past over `memory_hours` (Ornstein-Uhlenbeck). */
static double drift(double value, double memory_hours, const struct site *site,
                    struct random *random)
{
    double kept = exp(-site->step_minutes / (memory_hours * MINUTES_PER_HOUR));
    return kept * value + sqrt(1 - kept * kept) * gsl_cdf_ugaussian_Pinv(random_uniform(random));
}

static double spell_on(double day, struct spell spell)
{
    return spell.height *
           exp(-0.5 * pow(remainder(day - spell.peak_day, 365) / spell.width_days, 2));
}

/* Output under a clear sky, as a share of the capacity. */
static double clear_sky(const struct climate *climate, double day)
{
    double declination = 23.45 * DEGREE * sin(2 * M_PI * (day - 80) / 365);
    double hour_angle = (360 * fmod(day, 1) - 180 + climate->degrees_east_of_clock) * DEGREE;
    double latitude = climate->latitude_degrees * DEGREE;
    double height =
        sin(latitude) * sin(declination) + cos(latitude) * cos(declination) * cos(hour_angle);
    return height > 0 ? 0.9 * pow(height, 1.2) : 0;
}

/* `slow` lasts for days and `fast` for hours. */
struct weather {
    double slow, fast;
};

static void advance(struct weather *weather, bool is_pv, const struct site *site,
                    struct random *random)
{
    weather->slow = drift(weather->slow, is_pv ? 36 : 72, site, random);
    weather->fast = drift(weather->fast, is_pv ? 2 : 3, site, random);
}

static double pv_power(const struct site *site, double day, struct weather weather)
{
    double sky = 0;
    for (int minute = 0; minute < site->step_minutes; minute++)
        sky +=
            clear_sky(site->climate, day + (minute + 0.5) / MINUTES_PER_DAY) / site->step_minutes;
    double clearness = site->climate->clearness - spell_on(day, site->climate->clouds) +
                       weather.slow + site->passing_cloud * weather.fast;
    return site->pv_capacity * sky * (0.1 + 0.9 / (1 + exp(-clearness)));
}

static double load_power(const struct site *site, double day, bool is_weekend,
                         struct weather weather)
{
    const double *profile = is_weekend ? site->weekend_load : site->weekday_load;
    /* The profile holds hourly means, which belong to the middle of their hours. */
    double hour = 24 * fmod(day, 1) + (site->step_minutes - 60) / 120.0 + 24;
    int before = (int)hour;
    double usual = profile[before % 24] +
                   (hour - before) * (profile[(before + 1) % 24] - profile[before % 24]);
    const struct spell *heavy = site->climate->heavy_loads;
    double season = spell_on(day, heavy[0]) + spell_on(day, heavy[1]);
    return usual * (0.92 + season) * exp(0.08 * weather.slow + site->load_jitter * weather.fast);
}

/* The weather runs on from the first year into the next. */
static void write_year(const struct site *site, const char *quantity, int year)
{
    bool is_pv = strcmp(quantity, "pv") == 0;
    struct random random = random_stream(SEED, site->name, is_pv);
    struct weather weather = {0, 0};
    int64_t new_year = calendar_midnight((struct date){year, 1, 1});
    int64_t end = calendar_midnight((struct date){year + 1, 1, 1});
    printf("time,synthetic_%s_%s\n", quantity, site->unit);
    for (int64_t time = calendar_midnight((struct date){FIRST_YEAR, 1, 1}); time < end;
         time += site->step_minutes) {
        advance(&weather, is_pv, site, &random);
        if (time < new_year)
            continue;
        double day = (double)(time - new_year) / MINUTES_PER_DAY;
        double power = is_pv ? pv_power(site, day, weather)
                             : load_power(site, day, calendar_weekday(time) >= 5, weather);
        char label[TIME_TEXT_BYTES];
        calendar_format_time(label, time);
        printf("%s,%g\n", label, round(10 * power) / 10);
    }
}

/* A day-ahead price per MWh: it follows demand, and falls with the region's wind and sun. */
static double spot_price(const struct site *site, double day, bool is_weekend, struct weather sky,
                         struct weather wind)
{
    static const double usual[24] = {78,  72,  68,  66,  68,  80,  108, 134, 140, 128, 118, 112,
                                     108, 106, 108, 116, 130, 158, 184, 188, 160, 128, 106, 88};
    double sun = pv_power(site, day, (struct weather){sky.slow, 0}) / site->pv_capacity;
    return usual[(int)(24 * fmod(day, 1) + 0.5)] * (is_weekend ? 0.8 : 1) * exp(-0.3 * wind.slow) -
           150 * sun + 8 * wind.fast;
}

/* A site table of the first year, from a site in kW. */
static void write_site_table(const struct site *site, bool with_market)
{
    struct random random = random_stream(SEED, site->name, 2);
    struct weather sky = {0, 0}, demand = {0, 0}, wind = {0, 0};
    double forecast_error = 0;
    int64_t new_year = calendar_midnight((struct date){FIRST_YEAR, 1, 1});
    printf("time,pv_mw,load_mw%s\n", with_market ? ",pv_forecast_mw,spot" : "");
    for (int minute = 0; minute < 365 * MINUTES_PER_DAY; minute += site->step_minutes) {
        advance(&sky, true, site, &random);
        advance(&demand, false, site, &random);
        advance(&wind, false, site, &random);
        forecast_error = drift(forecast_error, 12, site, &random);
        double day = (double)minute / MINUTES_PER_DAY;
        bool is_weekend = calendar_weekday(new_year + minute) >= SATURDAY;
        struct weather foreseen = {0.8 * sky.slow + 0.4 * forecast_error, 0};
        char label[TIME_TEXT_BYTES];
        calendar_format_time(label, new_year + minute);
        printf("%s,%.5f,%.5f", label, pv_power(site, day, sky) / 1000,
               load_power(site, day, is_weekend, demand) / 1000);
        if (with_market)
            printf(",%.5f,%.2f", pv_power(site, day, foreseen) / 1000,
                   spot_price(site, day, is_weekend, sky, wind));
        putchar('\n');
    }
}

static bool write_file(const char *name)
{
    static const char *const histories[] = {
        "pv.csv",         "load.csv",         "pv-next.csv",         "load-next.csv",
        "village/pv.csv", "village/load.csv", "village/pv-next.csv", "village/load-next.csv",
    };
    for (size_t i = 0; i < COUNT_OF(histories); i++) {
        if (strcmp(name, histories[i]) == 0) {
            write_year(strstr(name, "village") ? &VILLAGE : &COUNTRY,
                       strstr(name, "pv") ? "pv" : "load",
                       FIRST_YEAR + (strstr(name, "next") != NULL));
            return true;
        }
    }
    struct site hourly_village = VILLAGE;
    hourly_village.step_minutes = MINUTES_PER_HOUR;
    const struct site *site = strcmp(name, "house/site.csv") == 0      ? &HOUSE
                              : strcmp(name, "business/site.csv") == 0 ? &BUSINESS
                              : strcmp(name, "village/site.csv") == 0  ? &hourly_village
                                                                       : NULL;
    if (site)
        write_site_table(site, site == &HOUSE);
    return site;
}

int main(int argc, char **argv)
{
    if (argc == 2 && write_file(argv[1]))
        return fflush(stdout) != 0 || ferror(stdout);
    fputs("Usage: synthetic-year [village/]{pv,load}[-next].csv > FILE\n"
          "       synthetic-year {house,business,village}/site.csv > FILE\n",
          stderr);
    return 2;
}
