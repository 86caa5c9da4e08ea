/* Makes the example histories. Nothing in them is measured; see README.md in this folder. */
#include "common/calendar.h"
#include "common/random.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SEED = 1, FIRST_YEAR = 2022 };

static const double DEGREE = M_PI / 180;
/* Ouagadougou, whose clocks show UTC. */
static const double LATITUDE_DEGREES = 12.37, LONGITUDE_DEGREES = -1.52;

struct site {
    const char *name, *unit;
    int step_minutes;
    double pv_capacity;
    double passing_cloud; /* one array feels it more than a country's plants together */
    double weekday_load[24], weekend_load[24];
    double load_jitter; /* relative */
};

static const struct site COUNTRY = {
    .name = "country",
    .unit = "mw",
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
    .step_minutes = 15,
    .pv_capacity = 120,
    .passing_cloud = 1.1,
    .weekday_load = {11, 10, 9,  9,  10, 14, 18, 20, 24, 27, 28, 27,
                     24, 22, 24, 26, 25, 25, 35, 43, 41, 33, 22, 14},
    .weekend_load = {13, 11, 10, 9,  10, 12, 15, 17, 19, 20, 21, 21,
                     20, 19, 19, 20, 21, 23, 35, 45, 44, 38, 27, 17},
    .load_jitter = 0.1,
};

/* A standard normal variable that forgets its past over `memory_hours` (Ornstein-Uhlenbeck). */
static double drift(double value, double memory_hours, const struct site *site,
                    struct random *random)
{
    double kept = exp(-site->step_minutes / (memory_hours * MINUTES_PER_HOUR));
    return kept * value + sqrt(1 - kept * kept) * gsl_cdf_ugaussian_Pinv(random_uniform(random));
}

/* 1 on `peak_day` of the year, and falling off over `width_days`. */
static double season(double day, double peak_day, double width_days)
{
    return exp(-0.5 * pow(remainder(day - peak_day, 365) / width_days, 2));
}

/* Output under a clear sky, as a share of the capacity. */
static double clear_sky(double day)
{
    double declination = 23.45 * DEGREE * sin(2 * M_PI * (day - 80) / 365);
    double hour_angle = (360 * fmod(day, 1) - 180 + LONGITUDE_DEGREES) * DEGREE;
    double latitude = LATITUDE_DEGREES * DEGREE;
    double height =
        sin(latitude) * sin(declination) + cos(latitude) * cos(declination) * cos(hour_angle);
    return height > 0 ? 0.9 * pow(height, 1.2) : 0;
}

/* `slow` lasts for days and `fast` for hours. */
struct weather {
    double slow, fast;
};

static double pv_power(const struct site *site, double day, struct weather weather)
{
    double sky = 0;
    for (int minute = 0; minute < site->step_minutes; minute++)
        sky += clear_sky(day + (minute + 0.5) / MINUTES_PER_DAY) / site->step_minutes;
    double rains = season(day, 222, 40);
    double clearness = 2.1 - 1.3 * rains + weather.slow + site->passing_cloud * weather.fast;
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
    double heat = 0.25 * season(day, 110, 35) + 0.12 * season(day, 295, 22);
    return usual * (0.92 + heat) * exp(0.08 * weather.slow + site->load_jitter * weather.fast);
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
        weather.slow = drift(weather.slow, is_pv ? 36 : 72, site, &random);
        weather.fast = drift(weather.fast, is_pv ? 2 : 3, site, &random);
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

int main(int argc, char **argv)
{
    static const char *const files[] = {
        "pv.csv",         "load.csv",         "pv-next.csv",         "load-next.csv",
        "village/pv.csv", "village/load.csv", "village/pv-next.csv", "village/load-next.csv",
    };
    for (size_t i = 0; argc == 2 && i < sizeof files / sizeof *files; i++) {
        if (strcmp(argv[1], files[i]) == 0) {
            write_year(strstr(files[i], "village") ? &VILLAGE : &COUNTRY,
                       strstr(files[i], "pv") ? "pv" : "load",
                       FIRST_YEAR + (strstr(files[i], "next") != NULL));
            return fflush(stdout) != 0 || ferror(stdout);
        }
    }
    fputs("Usage: synthetic-year [village/]{pv,load}[-next].csv > FILE\n", stderr);
    return 2;
}
