#include "strategy.h"

#include "common/memory.h"

#include <string.h>

static const struct strategy known[MAX_STRATEGIES] = {
    {"sddp", .method = BY_FUTURES},
    {"greedy", BY_RULE, .rule = RULE_GREEDY},
    {"foresight", .method = BY_FORESIGHT},
    {"mpc", .method = BY_FORECAST},
    {"expected-value", .method = BY_MEAN},
    {"cycle-charging", BY_RULE, .rule = RULE_CYCLE_CHARGING},
    {"peak-shaving", .method = BY_THRESHOLD},
    {"no-battery", BY_RULE, .rule = RULE_NO_BATTERY},
    {"greedy-fifo", BY_RULE, .rule = RULE_GREEDY_FIFO},
    {"greedy-lifo", BY_RULE, .rule = RULE_GREEDY_LIFO},
};

static bool add_named(struct strategy_list *list, const char *name, struct error *error)
{
    const char *names[MAX_STRATEGIES];
    for (size_t i = 0; i < list->count; i++)
        if (strcasecmp(list->items[i].name, name) == 0)
            return fail(error, "'%s' is listed twice", name);
    for (size_t i = 0; i < MAX_STRATEGIES; i++) {
        names[i] = known[i].name;
        if (strcasecmp(known[i].name, name) == 0) {
            list->items[list->count++] = known[i];
            return true;
        }
    }
    const char *meant = closest_name(name, names, MAX_STRATEGIES);
    if (meant)
        return fail(error, "unknown policy '%s'; did you mean %s?", name, meant);
    return fail(error, "unknown policy '%s'; choose from " STRATEGY_NAMES, name);
}

bool strategy_list_parse(const char *text, void *list, struct error *error)
{
    struct strategy_list parsed = {0};
    for (text += strspn(text, ", "); *text; text += strspn(text, ", ")) {
        char name[64];
        size_t length = strcspn(text, ", ");
        snprintf(name, sizeof name, "%.*s", (int)length, text);
        if (!add_named(&parsed, name, error))
            return false;
        text += length;
    }
    *(struct strategy_list *)list = parsed;
    return parsed.count > 0 || fail(error, "the list is empty; choose from " STRATEGY_NAMES);
}

bool strategy_list_check(const struct strategy_list *list, const struct storage_model *storage,
                         struct error *error)
{
    for (size_t i = 0; !storage && i < list->count; i++)
        if (list->items[i].method == BY_THRESHOLD ||
            (list->items[i].method == BY_RULE && list->items[i].rule != RULE_GREEDY))
            return fail(error,
                        "%s is a rule for batteries, and this policy was not trained on a system "
                        "file; leave it out of --policies",
                        list->items[i].name);
    return true;
}

const struct storage_model *strategy_system(struct strategy strategy,
                                            const struct storage_model *storage,
                                            const struct lattice *lattice,
                                            struct storage_model **owned, struct error *error)
{
    *owned = NULL;
    if (strategy.method != BY_RULE ||
        (strategy.rule != RULE_GREEDY_FIFO && strategy.rule != RULE_GREEDY_LIFO))
        return storage;
    *owned =
        storage_model_create(storage_model_text(storage), strategy.name, NULL, 0, false, error);
    return *owned && storage_model_bind(*owned, lattice, error) ? *owned : NULL;
}
