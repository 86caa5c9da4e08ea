/* The lines that a site sends. */
#ifndef POLICY_DISPATCH_METER_LOG_H
#define POLICY_DISPATCH_METER_LOG_H

#include "common/text/table.h"
#include "common/written_time.h"
#include "site/control/controller.h"

enum input_kind { INPUT_LEVEL, INPUT_SETS, INPUT_PEAK, INPUT_PV, INPUT_COLUMN };

/* An optional column that the log has. */
struct log_input {
    enum input_kind kind;
    size_t index; /* of the battery section, the source, or among the model's columns */
    size_t column;
    char name[MAX_NAME_BYTES + 1];
    double value; /* in the last line; NaN if left empty */
};

struct meter_log {
    struct table *table;
    const struct storage_model *model;
    size_t column_count, time_column, net_load_column;
    size_t input_count;
    struct log_input *inputs;
    /* The last line read. */
    size_t line;
    struct written_time time;
    double net_load_mw;
    double *levels_mwh; /* by battery section; NaN where not measured */
};

/* Reads the header. The log must be freed whether or not this succeeds. */
bool meter_log_open(struct meter_log *meter, struct table *table, const struct storage_model *model,
                    struct error *error);
void meter_log_free(struct meter_log *meter);

/* READ_FAILED is one bad line, after which the next can be read. */
enum read_result meter_log_next(struct meter_log *meter, struct error *error);
/* Puts the last line's prices, limits and PV in place of the lattice's, and its running sets and
 * peaks in the state. */
bool meter_log_apply(const struct meter_log *meter, const struct situation *situation,
                     struct storage_step *step, double *state, struct error *error);

#endif
