#include "site/planner/site_columns.h"

bool site_columns_add(struct site_columns *columns, const char *owner, const char *what,
                      struct error *error)
{
    char name[2 * MAX_NAME_BYTES];
    snprintf(name, sizeof name, "%s%s%s", owner ? owner : "", owner ? "." : "", what);
    if (names_find(&columns->names, name) != NOT_FOUND)
        return fail(error, "two columns would be called %s; rename that section", name);
    return names_add(&columns->names, name, error) != NOT_FOUND;
}

bool site_columns_create(struct site_columns *columns, const struct storage_model *model,
                         struct error *error)
{
    bool made = storage_columns_create(&columns->storage, model, false, false, error);
    for (size_t i = 0; made && i < model->system.source_count; i++)
        made = site_columns_add(columns, model->system.sources[i].name, "price", error);
    made = made && site_columns_add(columns, NULL, "load_mw", error) &&
           site_columns_add(columns, NULL, "pv_mw", error);
    for (size_t i = 0; made && i < columns->storage.names.count; i++)
        made = site_columns_add(columns, NULL, columns->storage.names.items[i], error);
    columns->count = columns->names.count;
    return made;
}

void site_columns_free(struct site_columns *columns)
{
    names_free(&columns->names);
    storage_columns_free(&columns->storage);
}

void site_columns_fill(const struct site_columns *columns, const struct storage_step *step,
                       double *values)
{
    for (size_t i = 0; i < step->model->system.source_count; i++)
        *values++ = step->sources[i].price;
    *values++ = step->net_load_mw + step->pv_mw;
    *values++ = step->pv_mw;
    storage_columns_fill(&columns->storage, step, values);
}
