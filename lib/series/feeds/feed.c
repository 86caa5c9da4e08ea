/* Tells which service a reply is from, and whether it holds values at all. */
#include "series/feeds/service.h"

#include "common/memory.h"
#include "common/notice.h"

#include <math.h>
#include <string.h>

static const struct service *const SERVICES[] = {
    &SOLCAST, &FORECAST_SOLAR, &NORD_POOL, &AWATTAR, &OCTOPUS, &HOME_ASSISTANT, &TIBBER,
};

/* The words of an error, which may be a string, an object or a list of them. */
static const char *words_of(const json_t *complaint)
{
    static const char *const keys[] = {"message", "text", "detail", "title", "error_code"};
    if (json_is_array(complaint))
        return words_of(json_array_get(complaint, 0));
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (*entry_text(complaint, keys[i]))
            return entry_text(complaint, keys[i]);
    return json_is_string(complaint) ? json_string_value(complaint) : "";
}

/* What the service says went wrong, or "". */
static const char *complaint_in(const json_t *reply, bool is_recognised)
{
    static const char *const keys[] = {"response_status", "errors", "error"};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (*words_of(json_object_get(reply, keys[i])))
            return words_of(json_object_get(reply, keys[i]));
    const json_t *message = json_object_get(reply, "message");
    if (strcmp(entry_text(message, "type"), "error") == 0 ||
        json_number_value(json_object_get(message, "code")) >= 400)
        return words_of(message);
    return is_recognised || !json_is_object(reply) ? "" : words_of(reply);
}

static bool read_reply(struct feed_reader *reader, json_t *reply, const struct service **service)
{
    const struct service *found = NULL;
    for (size_t i = 0; !found && i < COUNT_OF(SERVICES); i++)
        found = SERVICES[i]->recognises(reply) ? SERVICES[i] : NULL;
    const char *complaint = complaint_in(reply, found);
    if (*complaint)
        return fail(reader->error, "this is an error reply, not data; the service says: %.300s",
                    complaint);
    if (!found && json_object_size(reply) + json_array_size(reply) == 0)
        return true;
    if (!found)
        return fail(
            reader->error,
            "this is JSON, but no reply of Solcast, Forecast.Solar, Nord Pool, Tibber, aWATTar, "
            "Octopus or Home Assistant's history; convert it to CSV, as with jq's @csv");
    if (*service && *service != found)
        return fail(reader->error, "it has replies of both %s and %s; give each a file of its own",
                    (*service)->name, found->name);
    *service = found;
    reader->feed->service = found->name;
    return found->read(reader, reply) || fail_within(reader->error, "%s", found->name);
}

/* A cut may also fall within the last word or number. */
static bool refuse_syntax(const json_error_t *failure, const char *text, struct error *error)
{
    const char *rest = text + failure->position;
    if (json_error_code(failure) == json_error_premature_end_of_input ||
        (rest > text && !strchr("]}", rest[-1]) && !rest[strspn(rest, " \r\n")]))
        return fail(error, "this is JSON that is cut off; fetch it again");
    return fail(error, "this is JSON that is broken on line %d of a reply (%s); fetch it again",
                failure->line, failure->text);
}

static bool read_replies(struct feed_reader *reader, const char *text,
                         const struct service **service)
{
    const char *end = text + strlen(text);
    while (*(text += strspn(text, " \t\r\n"))) {
        json_error_t failure;
        json_t *reply = json_loadb(text, (size_t)(end - text),
                                   JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, &failure);
        if (!reply)
            return refuse_syntax(&failure, text, reader->error);
        bool was_read = read_reply(reader, reply, service);
        json_decref(reply);
        if (!was_read)
            return false;
        text += failure.position;
    }
    return true;
}

static bool check_content(const struct feed_reader *reader, const struct service *service)
{
    const struct feed *feed = reader->feed;
    if (!feed->count)
        return fail(reader->error, "the reply is empty; %s",
                    service ? service->advice_if_empty : "check what was asked for");
    size_t unknown = 0;
    while (unknown < feed->count && isnan(feed->readings[unknown].value))
        unknown++;
    if (unknown == feed->count)
        return fail(reader->error, "the reply is empty: '%s' is unavailable throughout",
                    feed->column);
    if (*feed->unit && reader->request->quantity == (feed->is_price ? FEED_POWER : FEED_PRICE))
        return fail(reader->error, "this reply of %s holds %s; is it the right file?",
                    feed->service, feed->is_price ? "prices, not power" : "no prices");
    if (reader->request->percentile && !reader->request->column && !reader->has_percentile)
        return fail(reader->error, "this reply of %s has no P%d; leave that series out",
                    feed->service, reader->request->percentile);
    return true;
}

bool feed_read(const char *text, const char *file, const struct feed_request *request,
               struct feed *feed, struct error *error)
{
    *feed = (struct feed){.form = FEED_INTERVALS};
    struct feed_reader reader = {request, feed, error, .entries_offered = 0};
    const struct service *service = NULL;
    if (!read_replies(&reader, text, &service) || !check_content(&reader, service))
        return fail_within(error, "%s", file);
    if (reader.entries_offered ? feed->count < reader.entries_offered : reader.has_more_pages)
        notice("%s: warning: this is one page of several, with %zu of the entries; ask for a "
               "shorter period or a larger page, or append the other pages to the file",
               file, feed->count);
    return feed_put_in_order(&reader) || fail_within(error, "%s: %s", file, feed->service);
}
