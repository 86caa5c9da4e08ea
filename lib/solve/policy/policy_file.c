/* The body of a policy file: tagged sections in a fixed order. A later release may add others,
 * which this one skips if the tag starts with a small letter. */
#include "solve/policy/policy.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/input.h"
#include "solve/policy/envelope.h"
#include "solve/policy/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TAG_BYTES = 4 };
enum model_form { MODEL_AS_PROGRAM, MODEL_AS_SOURCE };

static void put_goal(struct encoder *out, const struct policy *policy)
{
    put_count(out, policy->risk.count);
    for (size_t t = 0; t < policy->risk.count; t++) {
        put_double(out, policy->risk.stages[t].weight);
        put_double(out, policy->risk.stages[t].tail);
    }
    put_count(out, policy->season.months);
    put_count(out, policy->season.day_type);
}

static bool take_goal(struct decoder *in, struct policy *policy, struct error *error)
{
    size_t count = in->version > 1 ? take_count(in, MAX_STAGES) : 1;
    if (!(policy->risk.stages = allocate(count, sizeof *policy->risk.stages, error)))
        return false;
    while (policy->risk.count < count) {
        struct risk_measure *risk = &policy->risk.stages[policy->risk.count++];
        risk->weight = take_double(in);
        risk->tail = take_double(in);
        expect(in, risk->weight >= 0 && risk->weight <= 1 && risk->tail >= 0 && risk->tail <= 1);
    }
    policy->season.months = (unsigned)take_count(in, ALL_MONTHS);
    policy->season.day_type = (enum day_type)take_count(in, DAY_ALL);
    return !in->invalid;
}

/* NaN has many bit patterns, and processors differ in which they make. */
static void put_figure(struct encoder *out, double value)
{
    put_double(out, isnan(value) ? NAN : value);
}

static void put_training(struct encoder *out, const struct policy *policy)
{
    const struct training_summary *training = &policy->training;
    put_word(out, training->iterations);
    put_word(out, training->seed);
    put_figure(out, training->bound);
    put_figure(out, training->estimate);
    put_figure(out, training->halfwidth);
    put_count(out, training->certain);
    put_text(out, training->stop_reason);
}

static bool take_training(struct decoder *in, struct policy *policy, struct error *error)
{
    struct training_summary *training = &policy->training;
    training->iterations = (size_t)take_word(in);
    training->seed = take_word(in);
    training->bound = take_double(in);
    training->estimate = take_double(in);
    training->halfwidth = take_double(in);
    training->certain = take_count(in, 1);
    char *reason;
    if (!take_text(in, MAX_NAME_BYTES, &reason, error))
        return false;
    snprintf(training->stop_reason, sizeof training->stop_reason, "%s", reason);
    free(reason);
    return true;
}

static void put_nodes(struct encoder *out, const struct policy *policy)
{
    put_lattice(out, &policy->model.program.lattice);
}

static bool take_nodes(struct decoder *in, struct policy *policy, struct error *error)
{
    return take_lattice(in, &policy->model.program.lattice, error);
}

static void put_model(struct encoder *out, const struct policy *policy)
{
    const struct model *model = &policy->model;
    put_count(out, model->source ? MODEL_AS_SOURCE : MODEL_AS_PROGRAM);
    if (!model->source) {
        put_program(out, &model->program);
        return;
    }
    model->source_format->put(out, model->source);
    put_names(out, &model->program.states);
}

/* The cuts mean something only if the rebuilt model has the states that they were made for. */
static bool take_same_states(struct decoder *in, const struct names *states, struct error *error)
{
    struct names stored = {0};
    bool same =
        take_names(in, MAX_STATES, &stored, error) && expect(in, stored.count == states->count);
    for (size_t i = 0; same && i < stored.count; i++)
        same = expect(in, strcmp(stored.items[i], states->items[i]) == 0);
    names_free(&stored);
    return same;
}

static bool take_model(struct decoder *in, struct policy *policy, struct error *error)
{
    struct model *model = &policy->model;
    if (take_count(in, MODEL_AS_SOURCE) == MODEL_AS_PROGRAM)
        return take_program(in, &model->program, error);
    if (!model->source_format)
        return expect(in, false);
    return !in->invalid && model->source_format->take(in, model, error) &&
           take_same_states(in, &model->program.states, error);
}

static void put_futures(struct encoder *out, const struct policy *policy)
{
    put_count(out, policy->futures.kind != &CUT_FUTURE);
    futures_put(out, &policy->futures, &policy->model.program.lattice);
}

static bool take_futures(struct decoder *in, struct policy *policy, struct error *error)
{
    const struct model *model = &policy->model;
    const struct future_kind *kind = &CUT_FUTURE;
    if (in->version > 1 && take_count(in, 1))
        kind = model->source ? model->source_format->future_kind : NULL;
    return expect(in, kind != NULL) &&
           futures_take(in, &policy->futures, kind, &model->program, error);
}

static const struct file_section {
    const char *tag, *subject;
    void (*put)(struct encoder *out, const struct policy *policy);
    bool (*take)(struct decoder *in, struct policy *policy, struct error *error);
} SECTIONS[] = {
    {"GOAL", "risk measure and season", put_goal, take_goal},
    {"TRNG", "training summary", put_training, take_training},
    {"LATT", "lattice", put_nodes, take_nodes},
    {"MODL", "model", put_model, take_model},
    {"CUTS", "cuts", put_futures, take_futures},
};

bool policy_write(const struct policy *policy, FILE *stream, struct error *error)
{
    struct encoder body = {0};
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        put_bytes(&body, SECTIONS[i].tag, TAG_BYTES);
        put_word(&body, 0);
        size_t start = body.size;
        SECTIONS[i].put(&body, policy);
        patch_word(&body, start - WORD_BYTES, body.size - start);
    }
    bool written = body.out_of_memory ? fail(error, "out of memory while writing the policy")
                                      : envelope_write(body.bytes, body.size, POLICY_FORMAT_VERSION,
                                                       stream, error);
    free(body.bytes);
    return written;
}

/* The tag of the next section that may not be skipped; NULL at the end or on a bad length. */
static const unsigned char *next_section(struct decoder *body, struct decoder *content)
{
    while (body->size > 0) {
        const unsigned char *tag = take_bytes(body, TAG_BYTES);
        uint64_t size = take_word(body);
        if (!tag || !expect(body, size <= body->size))
            return NULL;
        *content = (struct decoder){.bytes = take_bytes(body, (size_t)size),
                                    .size = (size_t)size,
                                    .version = body->version};
        if (tag[0] < 'a' || tag[0] > 'z')
            return tag;
    }
    return NULL;
}

static bool take_section(struct decoder *body, const struct file_section *section,
                         struct policy *policy, struct error *error)
{
    struct decoder in = {0};
    const unsigned char *tag = next_section(body, &in);
    if (expect(&in, tag && memcmp(tag, section->tag, TAG_BYTES) == 0) &&
        section->take(&in, policy, error) && expect(&in, in.size == 0))
        return true;
    if (in.invalid)
        return fail(error, "the policy is damaged: no valid %s in it; train it again",
                    section->subject);
    return fail_within(error, "cannot load the policy's %s", section->subject);
}

static bool take_body(struct decoder body, struct policy *policy, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        if (!take_section(&body, &SECTIONS[i], policy, error))
            return false;
    struct decoder surplus;
    return (!next_section(&body, &surplus) && !body.invalid) ||
           fail(error, "the policy is damaged: it has an unknown section; train it again");
}

bool policy_read(const char *path, const struct source_format *source_format, struct policy *policy,
                 struct error *error)
{
    *policy = (struct policy){.model.source_format = source_format};
    struct decoder in;
    unsigned char *body = envelope_read(path, &in, error);
    if (!body)
        return false;
    bool taken = take_body(in, policy, error);
    free(body);
    if (taken)
        return true;
    policy_free(policy);
    return fail_within(error, "%s", input_name(path));
}
