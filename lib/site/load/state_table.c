#include "site/load/state_table.h"

#include "solve/sddp/binary_digits.h"

#include <string.h>

enum { MAX_TITLE_ROWS = 100 };

/* Trajectories put "var." before a variable that is called like one of their own columns. */
static size_t column_of_state(const struct table_row *header, const char *name)
{
    char renamed[MAX_NAME_BYTES + sizeof "var."];
    snprintf(renamed, sizeof renamed, "var.%s", name);
    size_t column = column_named(header, renamed);
    return column != NOT_FOUND ? column : column_named(header, name);
}

/* Trajectories give levels by battery section. A pool is the sum of its sections, and separate
 * batteries share their section's level evenly. Returns false if a section has no column. */
static bool map_sections(struct state_table *file, const struct table_row *header,
                         const struct storage_model *storage, size_t store)
{
    size_t before = file->part_count;
    for (size_t i = 0; i < storage->system.battery_count; i++) {
        const struct battery_place *place = &storage->battery_places[i];
        if (store < place->first_store || store >= place->first_store + place->store_count)
            continue;
        char name[MAX_NAME_BYTES + sizeof ".stored_mwh"];
        snprintf(name, sizeof name, "%s.stored_mwh", storage->system.batteries[i].name);
        size_t column = column_named(header, name);
        if (column == NOT_FOUND) {
            file->part_count = before;
            return false;
        }
        file->parts[file->part_count++] =
            (struct state_part){store, column, 1 / (double)place->store_count};
    }
    return true;
}

static bool map_state(struct state_table *file, const struct table_row *header,
                      const struct model *model, size_t state, struct error *error)
{
    const char *name = model->program.states.items[state];
    size_t own = column_of_state(header, name);
    const struct storage_model *storage = model_storage(model);
    if (storage && state < storage->store_count && own == NOT_FOUND &&
        map_sections(file, header, storage, state))
        return true;
    file->parts[file->part_count++] = (struct state_part){state, own, 1};
    return own != NOT_FOUND ||
           fail_at(error, table_name(file->table), header->line,
                   "there is no column '%s'; give one for each state of the model", name);
}

/* The header is the first row that names the first state. */
static bool find_header(struct state_table *file, const struct model *model,
                        struct table_row *header, struct error *error)
{
    struct error complaint, later;
    error_format(&complaint, table_name(file->table), 0, "is empty; it needs a header and states");
    for (size_t rows = 0; rows < MAX_TITLE_ROWS; rows++) {
        enum read_result result = table_next(file->table, header, error);
        if (result == READ_FAILED)
            return false;
        if (result == READ_END)
            break;
        file->part_count = 0;
        if (!file->program->states.count ||
            map_state(file, header, model, 0, rows ? &later : &complaint))
            return true;
    }
    *error = complaint;
    return false;
}

bool state_table_open(struct state_table *file, const char *path, const struct model *model,
                      struct error *error)
{
    struct table_row header;
    file->table = table_open(path, error);
    file->program = &model->program;
    if (!file->table || !find_header(file, model, &header, error))
        return false;
    file->guard = row_guard_of(&header);
    file->stage = column_named(&header, "stage");
    file->node = column_named(&header, "node");
    file->policy = column_named(&header, "policy");
    file->path = column_named(&header, "path");
    for (size_t state = 1; state < own_state_count(&model->program); state++)
        if (!map_state(file, &header, model, state, error))
            return false;
    return true;
}

bool state_table_read(const struct state_table *file, const struct table_row *row, double *state,
                      struct error *error)
{
    memset(state, 0, file->program->states.count * sizeof *state);
    for (size_t i = 0; i < file->part_count; i++) {
        const struct state_part *part = &file->parts[i];
        double value;
        if (!cell_number(file->table, row, part->column, file->program->states.items[part->state],
                         &value, error))
            return false;
        state[part->state] += part->factor * value;
    }
    set_binary_digits(file->program, state);
    return true;
}
