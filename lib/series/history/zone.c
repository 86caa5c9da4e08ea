#include "series/history/zone.h"

#include "common/memory.h"
#include "series/history/stamp.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* UTC+1 is east of Greenwich, as people mean it; in TZ it would be west. */
static bool parse_fixed_offset(const char *name, int *offset)
{
    char text[32];
    struct stamp stamp;
    snprintf(text, sizeof text, "00:00 %s", name);
    bool is_fixed = stamp_parse(text, &stamp) && stamp.has_offset;
    *offset = is_fixed ? stamp.offset_minutes * SECONDS_PER_MINUTE : 0;
    return is_fixed;
}

/* The C library takes a name that it does not know for UTC, so look for the zone's file. */
bool zone_check_name(const char *name, struct error *error)
{
    int offset;
    if (parse_fixed_offset(name, &offset))
        return true;
    const char *folder = getenv("TZDIR");
    char path[PATH_MAX], magic[5] = "";
    snprintf(path, sizeof path, "%s/%s", folder && *folder ? folder : "/usr/share/zoneinfo", name);
    FILE *file = *name == '/' || strchr(name, '.') ? NULL : fopen(path, "rbe");
    bool known = file && fread(magic, 1, 4, file) == 4 && strcmp(magic, "TZif") == 0;
    if (file)
        fclose(file);
    return known || fail(error,
                         "'%s' is not a time zone; give UTC, an offset such as UTC-8, or a name "
                         "such as Europe/Paris (which needs the tzdata package)",
                         name);
}

static int system_offset(int64_t utc)
{
    time_t time = (time_t)utc;
    struct tm local;
    return localtime_r(&time, &local) ? (int)local.tm_gmtoff : 0;
}

bool zone_add_rule(struct zone *zone, int64_t from_utc, int offset, struct error *error)
{
    if (!RESERVE(&zone->rules, &zone->capacity, zone->count + 1, error))
        return false;
    zone->rules[zone->count++] = (struct zone_rule){from_utc, offset};
    return true;
}

/* Steps by days, and finds the second of each change by bisection. */
static bool add_system_rules(struct zone *zone, int64_t first, int64_t last, struct error *error)
{
    if (!zone_add_rule(zone, INT64_MIN, system_offset(first), error))
        return false;
    for (int64_t day = first; day < last; day += SECONDS_PER_DAY) {
        int offset = zone->rules[zone->count - 1].offset;
        int64_t before = day, after = day + SECONDS_PER_DAY;
        if (system_offset(after) == offset)
            continue;
        while (after - before > 1) {
            int64_t middle = before + (after - before) / 2;
            if (system_offset(middle) == offset)
                before = middle;
            else
                after = middle;
        }
        if (!zone_add_rule(zone, after, system_offset(after), error))
            return false;
    }
    return true;
}

bool zone_load(struct zone *zone, const char *name, int64_t first, int64_t last,
               struct error *error)
{
    int offset;
    if (parse_fixed_offset(name, &offset))
        return zone_add_rule(zone, INT64_MIN, offset, error);
    const char *own = getenv("TZ");
    char *saved = own ? duplicate_text(own, error) : NULL;
    if (own && !saved)
        return false;
    bool loaded = setenv("TZ", name, 1) == 0 || fail(error, "out of memory");
    tzset();
    const int64_t margin = (int64_t)2 * SECONDS_PER_DAY;
    loaded = loaded && add_system_rules(zone, first - margin, last + margin, error);
    if (saved)
        setenv("TZ", saved, 1);
    else
        unsetenv("TZ");
    tzset();
    free(saved);
    return loaded;
}

void zone_free(struct zone *zone)
{
    free(zone->rules);
    *zone = (struct zone){.rules = NULL};
}

int zone_offset_at(const struct zone *zone, int64_t utc)
{
    size_t low = 0, high = zone->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(zone->rules[middle].from_utc <= utc ? &low : &high) = middle;
    }
    return zone->rules[low].offset;
}

bool zone_offset_of_local(const struct zone *zone, int64_t local, bool again, int *offset)
{
    int before = zone_offset_at(zone, local - SECONDS_PER_DAY);
    int after = zone_offset_at(zone, local + SECONDS_PER_DAY);
    bool before_fits = zone_offset_at(zone, local - before) == before;
    bool after_fits = zone_offset_at(zone, local - after) == after;
    *offset = after_fits && (again || !before_fits) ? after : before;
    return before_fits || after_fits;
}
