#include "replay.h"

#include "common/memory.h"
#include "common/notice.h"
#include "common/text/format.h"
#include "site/storage_state.h"

#include <stdlib.h>
#include <string.h>

static const char *const BAND_COLUMNS[] = {"net_load_expected_mw", "net_load_p10_mw",
                                           "net_load_p90_mw"};

enum { LABEL_BYTES = 128, STEPS_BETWEEN_CHECKS = 256 };

bool replay_open(struct replay *replay, struct error *error)
{
    const struct storage_model *model = replay->site->model;
    const struct names *names = &replay->columns.names;
    bool made = site_columns_create(&replay->columns, model, error);
    for (size_t i = 0; made && i < COUNT_OF(BAND_COLUMNS); i++)
        made = site_columns_add(&replay->columns, NULL, BAND_COLUMNS[i], error);
    made = made && (replay->state = allocate(model->state_count, sizeof(double), error)) &&
           (replay->step = storage_step_create(model, error)) &&
           (replay->values = allocate(names->count, sizeof(double), error)) &&
           (replay->text = allocate(LABEL_BYTES + names->count * NUMBER_BYTES, 1, error));
    if (!made)
        return false;
    FILE *stream = replay->output->stream;
    fputs("policy,path,stage,time,", stream);
    for (size_t column = 0; column < names->count; column++) {
        write_csv_text(stream, names->items[column]);
        fputc(',', stream);
    }
    fputs("final\n", stream);
    return true;
}

void replay_free(struct replay *replay)
{
    site_columns_free(&replay->columns);
    storage_step_free(replay->step);
    free(replay->state);
    free(replay->values);
    free(replay->text);
}

void replay_restart(struct replay *replay, const char *policy)
{
    const struct storage_model *model = replay->site->model;
    replay->policy = policy;
    replay->done = 0;
    memcpy(replay->state, model->initial_state, model->state_count * sizeof *replay->state);
}

int64_t replay_next(const struct replay *replay)
{
    return replay->done < replay->period->count ? replay->period->steps[replay->done] : INT64_MAX;
}

bool replay_starts_month(const struct replay *replay)
{
    const struct site_table *table = &replay->site->table;
    if (replay->done == 0)
        return false;
    const int64_t *at = &replay->period->steps[replay->done];
    struct date now = calendar_date(site_table_local_time(table, at[0]));
    struct date before = calendar_date(site_table_local_time(table, at[-1]));
    return now.month != before.month || now.year != before.year;
}

void replay_begin_step(struct replay *replay)
{
    int64_t at = replay_next(replay);
    site_row(replay->site, at, replay->row);
    struct conditions conditions = site_conditions(replay->site, at, replay->row);
    storage_step_set_real(replay->step, &conditions);
    if (replay->site->model->peak_count > 0 && replay_starts_month(replay))
        storage_state_reset_peaks(replay->site->model, replay->state);
}

static void write_row(const struct replay *replay, int64_t at)
{
    char *end = stpcpy(stpcpy(replay->text, replay->policy), ",1,");
    end = stpcpy(format_count(end, replay->done), ",");
    end = site_table_format_time(end, &replay->site->table, at);
    for (size_t column = 0; column < replay->columns.names.count; column++) {
        *end++ = ',';
        end = format_number(end, replay->values[column], DIGITS_PLAIN);
    }
    end = stpcpy(end, replay->step->last ? ",1\n" : ",0\n");
    fwrite(replay->text, 1, (size_t)(end - replay->text), replay->output->stream);
}

bool replay_record(struct replay *replay, const struct net_load_band *foreseen, struct error *error)
{
    int64_t at = replay_next(replay);
    /* Only now, so that the end value is counted but not foreseen. */
    replay->step->last = ++replay->done == replay->period->count;
    site_columns_fill(&replay->columns, replay->step, replay->values);
    struct net_load_band band = foreseen ? *foreseen : (struct net_load_band){NAN, NAN, NAN};
    memcpy(replay->values + replay->columns.count,
           (double[]){band.mean_mw, band.p10_mw, band.p90_mw},
           COUNT_OF(BAND_COLUMNS) * sizeof(double));
    write_row(replay, at);
    memcpy(replay->state, replay->step->state, replay->site->model->state_count * sizeof(double));
    if (replay->done % STEPS_BETWEEN_CHECKS != 0)
        return true;
    char time[TIME_TEXT_BYTES];
    site_table_format_time(time, &replay->site->table, at);
    notice_progress("%s: %.10s, %zu %%", replay->policy, time,
                    100 * replay->done / replay->period->count);
    return output_check(replay->output, error);
}
