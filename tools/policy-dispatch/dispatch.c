#include "tools/policy-dispatch/dispatch.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"
#include "common/text/format.h"
#include "site/storage_columns.h"
#include "site/storage_state.h"
#include "tools/policy-dispatch/meter_log.h"
#include "tools/policy-dispatch/plant_state.h"

#include <stdlib.h>

struct dispatch {
    struct controller *controller;
    struct meter_log meter;
    struct plant_state plant;
    struct storage_step *step;
    struct storage_columns columns;
    double *values;
    char *text;
    size_t answered, skipped;
    /* The last step observed, the one before it, and the last late line. */
    int64_t last_time, previous_time, late_time;
    int offset_minutes; /* of the last step */
    bool told_of_offset;
};

#define NEVER INT64_MAX

/* One line with a wrong year would make every later line late. So if the last step leapt by more
 * than a day, two successive steps from within the leap take it back. */
static bool follow_clock(struct dispatch *dispatch, struct error *error)
{
    int64_t time = dispatch->meter.time.local, late_time = dispatch->late_time;
    bool within_leap =
        time > dispatch->previous_time && time < dispatch->last_time - MINUTES_PER_DAY;
    dispatch->late_time = within_leap ? time : NEVER;
    if (!within_leap || time - controller_step_minutes(dispatch->controller) != late_time)
        return true;
    notice_error("%s:%zu: the clock has come back from a leap; following it",
                 table_name(dispatch->meter.table), dispatch->meter.line);
    dispatch->last_time = dispatch->previous_time;
    return controller_restart(dispatch->controller, error);
}

/* Policies and tariffs follow the local time as written. When summer time ends it repeats an hour,
 * which is not late if its offset says so. */
static bool follow_offset(struct dispatch *dispatch, struct error *error)
{
    struct written_time time = dispatch->meter.time;
    if (time.has_offset && !dispatch->told_of_offset)
        notice("%s:%zu: the time has a UTC offset; the policy and its tariffs follow the time as "
               "written, so it must be the site's own",
               table_name(dispatch->meter.table), dispatch->meter.line);
    dispatch->told_of_offset |= time.has_offset;
    if (time.offset_minutes == dispatch->offset_minutes || dispatch->previous_time == NEVER)
        return true;
    if (abs(time.offset_minutes - dispatch->offset_minutes) > MINUTES_PER_HOUR)
        return fail(
            error,
            "the UTC offset has changed by more than an hour; keep to the site's local time");
    if (written_time_instant(time) <= dispatch->last_time - dispatch->offset_minutes)
        return fail(error,
                    "the time is late: with its UTC offset, it is not after the step before; "
                    "give each step once, in order");
    return time.local > dispatch->last_time || controller_restart(dispatch->controller, error);
}

static bool decide(struct dispatch *dispatch, struct situation *situation, struct error *error)
{
    const struct meter_log *meter = &dispatch->meter;
    struct storage_step *step = dispatch->step;
    if (!follow_offset(dispatch, error) || !follow_clock(dispatch, error) ||
        !controller_observe(dispatch->controller, meter->time.local, meter->net_load_mw, step,
                            situation, error))
        return false;
    dispatch->previous_time = dispatch->last_time;
    dispatch->last_time = meter->time.local;
    dispatch->offset_minutes = meter->time.offset_minutes;
    if (situation->month_has_turned) /* even if this line is skipped */
        storage_state_reset_peaks(step->model, dispatch->plant.state);
    situation->month_has_turned = false;
    if (!meter_log_apply(meter, situation, step, dispatch->plant.state, error))
        return false;
    plant_state_prepare(&dispatch->plant, meter->levels_mwh, step);
    if (!controller_decide(dispatch->controller, situation, dispatch->plant.state, step, error))
        return false;
    plant_state_advance(&dispatch->plant, step);
    return true;
}

static bool answer(struct dispatch *dispatch, FILE *stream, struct error *error)
{
    struct situation situation;
    if (!decide(dispatch, &situation, error))
        return fail_within(error, "%s:%zu", table_name(dispatch->meter.table),
                           dispatch->meter.line);
    char time[TIME_TEXT_BYTES];
    written_time_format(time, dispatch->meter.time);
    storage_columns_fill(&dispatch->columns, dispatch->step, dispatch->values);
    storage_columns_format(&dispatch->columns, dispatch->values, dispatch->text);
    fprintf(stream, "sddp,1,%zu,%zu,%s%s\n", ++dispatch->answered, situation.nodes[0].node + 1,
            time, dispatch->text);
    return true;
}

static bool answer_all(struct dispatch *dispatch, struct output *output, struct error *error)
{
    fputs("policy,path,stage,node,time", output->stream);
    storage_columns_write_header(&dispatch->columns, output->stream);
    putc('\n', output->stream);
    for (;;) {
        fflush(output->stream);
        if (!output_check(output, error))
            return false;
        enum read_result result = meter_log_next(&dispatch->meter, error);
        if (result == READ_END)
            break;
        if (result == READ_FAILED || !answer(dispatch, output->stream, error)) {
            notice_error("%s (line skipped)", error->text);
            dispatch->skipped++;
        }
    }
    return dispatch->answered > 0 || dispatch->skipped == 0 ||
           fail_at(error, table_name(dispatch->meter.table), 0,
                   "no line could be used; see the messages above");
}

static bool prepare(struct dispatch *dispatch, const struct storage_model *model, bool prices,
                    struct error *error)
{
    if (!plant_state_create(&dispatch->plant, model, error) ||
        !storage_columns_create(&dispatch->columns, model, false, prices, error))
        return false;
    dispatch->step = storage_step_create(model, error);
    dispatch->values = allocate(dispatch->columns.names.count, sizeof(double), error);
    dispatch->text = allocate(dispatch->columns.names.count, NUMBER_BYTES, error);
    return dispatch->step && dispatch->values && dispatch->text;
}

bool dispatch_run(struct controller *controller, const struct storage_model *model, bool prices,
                  struct table *input, struct output *output, struct error *error)
{
    /* The first line is a leap too, from long ago. */
    struct dispatch dispatch = {.controller = controller,
                                .last_time = INT64_MIN / 2,
                                .previous_time = NEVER,
                                .late_time = NEVER};
    bool succeeded = prepare(&dispatch, model, prices, error) &&
                     meter_log_open(&dispatch.meter, input, model, error) &&
                     answer_all(&dispatch, output, error);
    meter_log_free(&dispatch.meter);
    plant_state_free(&dispatch.plant);
    storage_step_free(dispatch.step);
    storage_columns_free(&dispatch.columns);
    free(dispatch.values);
    free(dispatch.text);
    return succeeded;
}
