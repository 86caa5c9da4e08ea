/* What generators, imports and exports have in common: a price, blocks and a limit. */
#include "site/equipment/equipment.h"

#include <string.h>

/* Reads "100:150, 300:220". */
static bool parse_blocks(const char *list, const struct quantity *price_quantity,
                         struct source *source, struct error *error)
{
    struct quantity power = {.dimension = DIMENSION_POWER};
    for (struct cost_block before = {0}; list; before = source->blocks[source->block_count++]) {
        char item[MAX_ITEM_BYTES];
        if (source->block_count == MAX_COST_BLOCKS)
            return fail(error, "more than %d blocks; merge some", MAX_COST_BLOCKS);
        if (!quantity_list_next(&list, item, error))
            return false;
        char *colon = strchr(item, ':');
        if (!colon)
            return fail(error,
                        "cannot read \"%s\"; blocks are UP_TO:PRICE, such as 100:150, 300:220",
                        item);
        *colon = '\0';
        struct cost_block *block = &source->blocks[source->block_count];
        double price;
        if (!quantity_parse(item, &power, &block->up_to_mw, error) ||
            !quantity_parse(colon + 1, price_quantity, &price, error))
            return false;
        if (source->block_count == 0)
            source->price.usual = price;
        block->surcharge = price - source->price.usual;
        if (source->block_count > 0 && block->up_to_mw <= before.up_to_mw)
            return fail(error,
                        "the block up to %g MW does not end above the one before; give the total "
                        "output at which each ends, rising",
                        block->up_to_mw);
        if (block->surcharge < before.surcharge)
            return fail(
                error,
                "the price falls at %g MW, and a linear program would use the cheaper block "
                "first; give rising prices, or one mean price",
                before.up_to_mw);
        source->max_mw.usual = source->rated_mw = block->up_to_mw;
    }
    return true;
}

static bool parse_price(const char *text, const struct quantity *quantity, void *value,
                        struct error *error)
{
    struct source *source = value;
    bool has_blocks =
        source->kind != SOURCE_EXPORT && strchr(text, ':') && !schedule_has_times(text);
    source->blocks = allocate(has_blocks ? MAX_COST_BLOCKS : 1, sizeof *source->blocks, error);
    if (!source->blocks)
        return false;
    if (has_blocks)
        return parse_blocks(text, quantity, source, error);
    source->blocks[source->block_count++].up_to_mw = INFINITY;
    return schedule_parse(text, quantity, &source->price, error);
}

static void write_price(const void *value, enum dimension dimension, enum unit_style style,
                        FILE *stream)
{
    const struct source *source = value;
    if (isinf(source->blocks->up_to_mw))
        schedule_write(&source->price, dimension, style, stream);
    for (size_t b = 0; b < source->block_count && isfinite(source->blocks->up_to_mw); b++) {
        fputs(b ? ", " : "", stream);
        quantity_write(source->blocks[b].up_to_mw, DIMENSION_POWER, style, stream);
        putc(':', stream);
        quantity_write(source->price.usual + source->blocks[b].surcharge, dimension, style, stream);
    }
}

const struct key_form PRICE_FORM = {parse_price, write_price};

static bool parse_limit(const char *text, const struct quantity *quantity, void *value,
                        struct error *error)
{
    struct source *source = value;
    if (!schedule_parse(text, quantity, &source->max_mw, error))
        return false;
    source->rated_mw = source->max_mw.column ? INFINITY : schedule_highest(&source->max_mw);
    return true;
}

static void write_limit(const void *value, enum dimension dimension, enum unit_style style,
                        FILE *stream)
{
    schedule_write(&((const struct source *)value)->max_mw, dimension, style, stream);
}

const struct key_form LIMIT_FORM = {parse_limit, write_limit};

bool source_check_keys(const struct reading *reading, void *target)
{
    const struct source *source = target;
    double blocks_mw = source->blocks[source->block_count - 1].up_to_mw;
    if (isinf(blocks_mw))
        return key_require(reading, "max_power");
    return schedule_highest(&source->max_mw) <= blocks_mw * (1 + 1e-12) ||
           refuse_key(reading->section, "max_power", reading->error,
                      "the cost blocks end at %g MW, short of it; extend the last block",
                      blocks_mw);
}

double source_highest_price(const struct source *source)
{
    return schedule_highest(&source->price) + source->blocks[source->block_count - 1].surcharge +
           source->fuel_price * source->fuel_litres_per_mwh;
}

static const char *power_ending(const struct source *source)
{
    return source->kind == SOURCE_EXPORT ? ".export_mw" : ".mw";
}

void source_add_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    const struct source *source = &step->model->system.sources[index];
    const struct source_place *place = &step->model->source_places[index];
    const struct source_step *now = &step->sources[index];
    for (size_t b = 0; b < place->block_count; b++) {
        struct lp_column block = {
            .lower = source->is_switched
                         ? 0
                         : source->count * source_block_mw(source, b, 1, source->min_mw),
            .upper = source->count * source_block_mw(source, b, 1, now->max_mw),
            .cost = source_sign(source) * step->hours * (now->price + source->blocks[b].surcharge)};
        if (place->block_count > 1)
            draft_column(draft, place->first_column + b, block, "%s.block%zu_mw", source->name,
                         b + 1);
        else
            draft_column(draft, place->first_column, block, "%s%s", source->name,
                         power_ending(source));
    }
}

void source_add_entries(const struct storage_model *model, size_t index, double factor,
                        struct lp *lp)
{
    const struct source_place *place = &model->source_places[index];
    for (size_t b = 0; b < place->block_count; b++)
        lp_add_entry(lp, place->first_column + b, factor);
}

/* A ramp limits the output above the least, so that a set can start and stop at its least. */
void source_run(struct storage_step *step, size_t index, double sets)
{
    const struct source *source = &step->model->system.sources[index];
    struct source_step *now = &step->sources[index];
    double least_mw = sets * source->min_mw, most_mw = sets * now->max_mw;
    now->sets = sets;
    now->least_mw = least_mw;
    now->most_mw = most_mw;
    if (step->model->source_places[index].output_state == NOT_FOUND || sets == 0)
        return;
    double level_mw = now->mw_before + (sets - now->sets_before) * source->min_mw;
    if (now->sets_before > 0)
        now->least_mw =
            clamp(level_mw - step->hours * now->sets_before * source->ramp_down_mw_per_hour,
                  least_mw, most_mw);
    now->most_mw =
        clamp(level_mw + step->hours * sets * source->ramp_up_mw_per_hour, now->least_mw, most_mw);
}

void source_begin(struct storage_step *step, size_t index, const double *incoming)
{
    (void)incoming;
    source_run(step, index, 1);
}

static inline double hourly_cost(const struct source *source, const struct source_step *now,
                                 double mw)
{
    double cost = now->price * mw;
    for (size_t b = 1; b < source->block_count; b++)
        cost += source->blocks[b].surcharge * source_block_mw(source, b, now->sets, mw);
    return source->is_switched ? cost + now->sets * source_running_cost(source)
                               : source_sign(source) * cost;
}

void source_offer(struct storage_step *step, size_t index, struct merit_order *order)
{
    const struct source *source = &step->model->system.sources[index];
    struct source_step *now = &step->sources[index];
    bool is_sink = source->kind == SOURCE_EXPORT;
    if (source->kind == SOURCE_GENERATOR) {
        order->forced_mw += now->least_mw;
        order->forced_cost += hourly_cost(source, now, now->least_mw);
    } else if (order->trade == (is_sink ? TRADE_IMPORTING : TRADE_EXPORTING)) {
        return;
    }
    double from_mw = now->least_mw;
    for (size_t b = 0; b < source->block_count && from_mw < now->most_mw; b++) {
        double to_mw = lesser(now->sets * source->blocks[b].up_to_mw, now->most_mw);
        if (to_mw <= from_mw)
            continue;
        merit_order_add(order, now->price + source->blocks[b].surcharge,
                        is_sink ? from_mw - to_mw : to_mw - from_mw, is_sink, &now->mw);
        from_mw = to_mw;
    }
}

void source_report(const struct storage_step *step, size_t index, struct row *row)
{
    const struct source *source = &step->model->system.sources[index];
    row_put(row, source->name, power_ending(source), TOTAL_ENERGY, step->sources[index].mw);
}

void source_bill(const struct storage_step *step, size_t index, struct row *row)
{
    const struct source *source = &step->model->system.sources[index];
    const struct source_step *now = &step->sources[index];
    row_charge(row, source->name,
               step->hours * hourly_cost(source, now, now->mw) + now->starts * source->start_cost);
}
