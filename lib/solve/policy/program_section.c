/* Nodes mostly repeat each other, so an LP is flattened into words and only those that differ
 * from the LP before it are stored, with one bit for each word to say which. That bit also keeps
 * the memory that a file can ask for in proportion to its size. */
#include "solve/policy/sections.h"

#include "common/limits.h"
#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

static void flatten_lp(struct encoder *flat, const struct lp *lp)
{
    flat->size = 0;
    put_word(flat, lp->column_count);
    put_word(flat, lp->row_count);
    put_double(flat, lp->constant);
    for (size_t j = 0; j < lp->column_count; j++) {
        put_double(flat, lp->columns[j].lower);
        put_double(flat, lp->columns[j].upper);
        put_double(flat, lp->columns[j].cost);
    }
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        put_double(flat, row->lower);
        put_double(flat, row->upper);
        put_word(flat, row->count);
        for (size_t k = row->first; k < row->first + row->count; k++) {
            put_word(flat, lp->entries[k].column);
            put_double(flat, lp->entries[k].value);
        }
    }
    for (size_t j = 0; j < lp->column_count; j++)
        if (lp->columns[j].integer)
            put_word(flat, j);
}

/* A mask byte stands before each group of eight words; bit i is set if word i follows. */
static void put_changes(struct encoder *out, const struct encoder *flat,
                        const struct encoder *before)
{
    size_t mask_offset = 0;
    put_count(out, flat->size / WORD_BYTES);
    for (size_t i = 0, at = 0; at < flat->size; i++, at += WORD_BYTES) {
        if (i % 8 == 0) {
            mask_offset = out->size;
            put_bytes(out, "", 1);
        }
        if (at < before->size && memcmp(flat->bytes + at, before->bytes + at, WORD_BYTES) == 0)
            continue;
        put_bytes(out, flat->bytes + at, WORD_BYTES);
        if (!out->out_of_memory)
            out->bytes[mask_offset] |= (unsigned char)(1U << i % 8);
    }
}

static void put_name_maps(struct encoder *out, const struct program_stage *stage)
{
    for (size_t j = 0; j < stage->nodes[0].column_count; j++)
        put_count(out, stage->variable_of_column[j]);
    for (size_t i = 0; i < stage->nodes[0].row_count; i++)
        put_count(out, stage->constraint_of_row[i]);
}

void put_program(struct encoder *out, const struct program *program)
{
    put_count(out, program->maximise);
    put_names(out, &program->states);
    put_names(out, &program->variables);
    put_names(out, &program->constraints);
    put_doubles(out, program->initial_state, program->states.count);
    struct encoder flat[2] = {{0}, {0}};
    size_t current = 0;
    for (size_t t = 0; t < program->lattice.stage_count; t++) {
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++) {
            flatten_lp(&flat[current], &program->stages[t].nodes[node]);
            put_changes(out, &flat[current], &flat[1 - current]);
            current = 1 - current;
        }
        put_name_maps(out, &program->stages[t]);
    }
    out->out_of_memory |= flat[0].out_of_memory || flat[1].out_of_memory;
    free(flat[0].bytes);
    free(flat[1].bytes);
}

/* Turns the words of the LP before into those of the next. */
static bool take_changes(struct decoder *in, struct encoder *flat, struct error *error)
{
    size_t word_count = take_count(in, UINT32_MAX), known = flat->size / WORD_BYTES;
    if (!expect(in, word_count / 8 <= in->size && word_count <= known + in->size / WORD_BYTES) ||
        !RESERVE(&flat->bytes, &flat->capacity, word_count * WORD_BYTES, error))
        return false;
    flat->size = word_count * WORD_BYTES;
    const unsigned char *mask = NULL;
    for (size_t i = 0; i < word_count && !in->invalid; i++) {
        if (i % 8 == 0)
            mask = take_bytes(in, 1);
        if (mask && (*mask >> i % 8 & 1))
            patch_word(flat, i * WORD_BYTES, take_word(in));
        else
            expect(in, i < known);
    }
    return !in->invalid;
}

static size_t take_size(struct decoder *words, size_t max)
{
    uint64_t size = take_word(words);
    return expect(words, size <= max) ? (size_t)size : 0;
}

static bool unflatten_lp(const struct encoder *flat, struct lp *lp)
{
    struct decoder words = {.bytes = flat->bytes, .size = flat->size};
    size_t column_count = take_size(&words, flat->size), row_count = take_size(&words, flat->size);
    lp->constant = take_double(&words);
    for (size_t j = 0; j < column_count && !words.invalid; j++) {
        double lower = take_double(&words), upper = take_double(&words);
        lp_add_column(lp, lower, upper, take_double(&words));
    }
    for (size_t i = 0; i < row_count && !words.invalid; i++) {
        double lower = take_double(&words);
        lp_add_row(lp, lower, take_double(&words));
        for (size_t left = take_size(&words, column_count); left > 0 && !words.invalid; left--) {
            size_t column = take_size(&words, column_count - 1);
            lp_add_entry(lp, column, take_double(&words));
        }
    }
    while (words.size > 0 && expect(&words, column_count > 0) && !lp->out_of_memory)
        lp->columns[take_size(&words, column_count - 1)].integer = true;
    return !words.invalid;
}

static bool take_stage(struct decoder *in, struct encoder *flat, struct program *program, size_t t,
                       struct error *error)
{
    struct program_stage *stage = &program->stages[t];
    for (size_t node = 0; node < program->lattice.stages[t].node_count; node++) {
        if (!take_changes(in, flat, error) ||
            !expect(in, unflatten_lp(flat, &stage->nodes[node])) ||
            !lp_check(&stage->nodes[node], error))
            return false;
        program_share_node(program, t, node);
    }
    if (!program_allocate_names(program, t, error))
        return false;
    for (size_t j = 0; j < stage->nodes[0].column_count; j++)
        stage->variable_of_column[j] = take_index(in, program->variables.count);
    for (size_t i = 0; i < stage->nodes[0].row_count; i++)
        stage->constraint_of_row[i] = take_index(in, program->constraints.count);
    return !in->invalid;
}

bool take_program(struct decoder *in, struct program *program, struct error *error)
{
    program->maximise = take_count(in, 1);
    if (!take_names(in, MAX_STATES, &program->states, error) ||
        !take_names(in, UINT32_MAX, &program->variables, error) ||
        !take_names(in, UINT32_MAX, &program->constraints, error) ||
        !program_allocate(program, error))
        return false;
    take_numbers(in, program->initial_state, program->states.count);
    struct encoder flat = {0};
    bool taken = true;
    for (size_t t = 0; taken && t < program->lattice.stage_count; t++)
        taken = take_stage(in, &flat, program, t, error);
    free(flat.bytes);
    return taken && program_check(program, error);
}
