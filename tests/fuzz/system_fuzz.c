// Seeds: data/*.ini data/*/*.ini tests/fuzz/seeds/system/*
#include "tests/fuzz/fuzz.h"

#include "site/storage_columns.h"
#include "site/storage_moves.h"
#include "site/storage_rules.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void make_lattice(struct lattice *lattice)
{
    static const double ROWS[][3] = {{3, 1, 40}, {-5, 0, -2}}; /* net_load_mw, limit, price */
    struct error error;
    names_add(&lattice->columns, "net_load_mw", &error);
    names_add(&lattice->columns, "limit", &error);
    names_add(&lattice->columns, "price", &error);
    FUZZ_ASSERT(lattice_allocate(lattice, 2, (size_t[]){1, 1}, &error));
    for (size_t t = 0; t < 2; t++) {
        lattice->stages[t].minute = 60 * (int)t;
        *lattice_arrival(lattice, t, 0) = 1;
        memcpy(lattice_data(lattice, t, 0), ROWS[t], sizeof ROWS[t]);
    }
}

static void follow_rules(const struct storage_model *model, const struct lattice *lattice)
{
    struct error error;
    struct storage_columns columns;
    if (!storage_columns_create(&columns, model, false, false, &error)) {
        storage_columns_free(&columns);
        return;
    }
    struct storage_step *step = storage_step_create(model, &error);
    double *values = calloc(columns.names.count, sizeof *values);
    FUZZ_ASSERT(step && values);
    for (int rule = RULE_GREEDY; rule <= RULE_NO_BATTERY; rule++)
        for (size_t t = 0; t < lattice->stage_count; t++) {
            storage_step_set_node(step, lattice, t, 0);
            storage_step_follow(step, (enum storage_rule)rule,
                                t ? step->state : model->initial_state);
            /* Two columns of one name would overrun the values. */
            storage_columns_fill(&columns, step, values);
            for (size_t i = 0; i < columns.names.count; i++)
                FUZZ_ASSERT(isfinite(values[i]));
        }
    free(values);
    storage_step_free(step);
    storage_columns_free(&columns);
}

static void list_moves(const struct storage_model *model, const struct lattice *lattice)
{
    struct error error;
    struct moves moves = {0};
    struct storage_step *step = storage_step_create(model, &error);
    FUZZ_ASSERT(step);
    storage_step_set_node(step, lattice, 1, 0);
    for (size_t mode = 0; mode < model->mode_count; mode++) {
        storage_step_moves(step, mode, NULL, &moves);
        for (size_t i = 0; i < moves.option_count; i++)
            FUZZ_ASSERT(isfinite(moves.options[i].cost));
        FUZZ_ASSERT(storage_switch_cost(model, 1, 0, mode) >= 0);
    }
    moves_free(&moves);
    storage_step_free(step);
}

/* What system-show prints of it. */
static void write_keys(const struct system *system)
{
    char text[256];
    FILE *stream = fmemopen(text, sizeof text, "w");
    FUZZ_ASSERT(stream);
    for (size_t i = 0; i < system->settings.count; i++) {
        const struct section *section = &system->settings.sections[i];
        for (size_t k = 0; k < section->kind->key_count; k++)
            key_write(&section->kind->keys[k], system_values(system, section), UNITS_KILO, stream);
    }
    fclose(stream);
}

/* A policy holds only the model's text, which must give the same model again. */
static void check_model(struct storage_model *model)
{
    struct error error;
    struct storage_model *again =
        storage_model_create(model->text, "again", NULL, 0, model->pools, &error);
    FUZZ_ASSERT(again && strcmp(again->text, model->text) == 0 &&
                storage_model_alike(again, model));
    storage_model_free(again);
    write_keys(&model->system);
    struct program program = {0};
    make_lattice(&program.lattice);
    if (storage_model_build(model, &program, &error)) {
        FUZZ_ASSERT(program_check(&program, &error));
        storage_model_warn(model, &program.lattice);
        follow_rules(model, &program.lattice);
        if (storage_model_has_moves(model))
            list_moves(model, &program.lattice);
    }
    program_free(&program);
}

/* What follows a NUL is a --set. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    fuzz_file(data, 0);
    char *text = calloc(size + 2, 1);
    FUZZ_ASSERT(text);
    memcpy(text, data, size);
    const char *override = text + strlen(text) + 1;
    struct storage_model *model =
        storage_model_create(text, "fuzz", &override, *override != '\0', size % 2, &error);
    if (model)
        check_model(model);
    storage_model_free(model);
    free(text);
    return 0;
}
