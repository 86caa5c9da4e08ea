/* The numeric columns of the trajectories, and how a decision becomes their values. */
#ifndef SUNKEEP_POLICY_SIM_COLUMNS_H
#define SUNKEEP_POLICY_SIM_COLUMNS_H

#include "site/load/load.h"
#include "site/storage_columns.h"
#include "solve/lp/stage_solver.h"

/* A storage system has those of storage_columns.h. Any other model has the cost, then unless
 * there are only totals its variables, then on request its named constraints' duals. */
struct columns {
    const struct model *model;
    bool totals, duals;
    const double *discounts; /* by stage: the factor on its costs; NULL for none */
    size_t count;
    struct storage_columns storage;
};

bool columns_create(struct columns *columns, const struct model *model, bool totals, bool duals,
                    struct error *error);
void columns_free(struct columns *columns);
/* Writes ",NAME" for each. */
void columns_write_header(const struct columns *columns, FILE *stream);
/* Writes ",VALUE" for each at `text`, which has NUMBER_BYTES for each, and returns the end. */
char *columns_format(const struct columns *columns, const double *values, char *text);

/* One thread's means of recording decisions. They go to `path`: a row of values for each stage,
 * or one row of totals that starts as zeros. */
struct recorder {
    const struct columns *columns;
    struct storage_step *step; /* NULL unless the model is a storage system */
    double *row;
};

/* `system` is NULL for other models. Close it even if this fails. */
bool recorder_open(struct recorder *recorder, const struct columns *columns,
                   const struct storage_model *system, struct error *error);
void recorder_close(struct recorder *recorder);

/* Records the recorder's step, once it is decided. */
void record_step(const struct recorder *recorder, size_t stage, double *path);
/* Records the solution of a node's LP, and moves `state` from the incoming to the outgoing one.
 * The recorder's step, if it has one, is set to that node. */
void record_solution(const struct recorder *recorder, size_t stage, size_t node,
                     const struct stage_solution *solution, double *state, double *path);

#endif
