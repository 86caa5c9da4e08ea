// Seeds: tests/feeds/*.json
/* Whatever reply is accepted keeps the promises of feed.h. */
#include "tests/fuzz/fuzz.h"

#include "common/notice.h"
#include "series/feeds/feed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_readings(const struct feed *feed)
{
    FUZZ_ASSERT(feed->count > 0);
    int seconds = feed->readings->seconds;
    FUZZ_ASSERT(feed->form != FEED_INTERVALS || (seconds >= 60 && 3600 % seconds == 0));
    for (size_t i = 0; i < feed->count; i++) {
        const struct feed_reading *at = &feed->readings[i];
        FUZZ_ASSERT(!isinf(at->value) && at->seconds == seconds);
        FUZZ_ASSERT(i == 0 || (at->time > at[-1].time && at->time >= at[-1].time + seconds));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {NULL, "SE3", "sensor.house_power"};
    char *text = strndup((const char *)data, size);
    notice_setup("fuzz", true);
    for (size_t i = 0; text && i < sizeof columns / sizeof *columns; i++) {
        struct error error;
        struct feed feed;
        if (feed_read(text, "reply", &(struct feed_request){.column = columns[i]}, &feed, &error))
            check_readings(&feed);
        feed_free(&feed);
    }
    free(text);
    return 0;
}
