#include "describe.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/notice.h"
#include "common/text/interval.h"
#include "site/load/load.h"

#include <inttypes.h>
#include <math.h>

enum { MONTHS_TEXT_BYTES = 32, STATES_LISTED = 6 };
static const double ROUNDING = 1e-12;

static const char *const DAY_TYPES[] = {
    [DAY_WEEKDAY] = "weekday", [DAY_WEEKEND] = "weekend", [DAY_ALL] = "all"};

/* What both forms show beyond the policy's own fields. */
struct facts {
    double hours, gap_percent;
    char start[TIME_TEXT_BYTES], months[MONTHS_TEXT_BYTES];
    const char *currency;
};

static struct facts gather_facts(const struct policy *policy)
{
    const struct program *program = &policy->model.program;
    const struct training_summary *training = &policy->training;
    struct facts facts = {.currency = ""};
    if (model_storage(&policy->model))
        facts.currency = model_storage(&policy->model)->system.currency;
    for (size_t t = 0; t < program->lattice.stage_count; t++)
        facts.hours += program->lattice.stages[t].hours;
    lattice_format_start(program->lattice.stages, facts.start);
    char *end = facts.months;
    for (size_t month = 1; month <= 12; month++)
        if (policy->season.months >> (month - 1) & 1) {
            if (end > facts.months)
                *end++ = ',';
            end = format_count(end, month);
        }
    /* To the far end of the interval. A risk-averse bound says nothing of the mean cost. */
    double gap =
        program_sign(program) * (training->estimate - training->bound) + training->halfwidth;
    double size = fabs(training->bound);
    facts.gap_percent = gap <= ROUNDING * size ? 0 : 100 * gap / size;
    if (risk_is_averse(&policy->risk))
        facts.gap_percent = NAN;
    return facts;
}

static void put_text_row(FILE *stream, const char *key, const char *value)
{
    fprintf(stream, "%s,", key);
    write_csv_text(stream, value);
    putc('\n', stream);
}

static void put_number_row(FILE *stream, const char *key, double value)
{
    fprintf(stream, "%s,", key);
    write_number(stream, isfinite(value) ? value : NAN, DIGITS_PRECISE);
    putc('\n', stream);
}

static bool risk_changes_at(const struct risk_profile *risk, size_t t)
{
    return t == 0 || risk_at(risk, t).weight != risk_at(risk, t - 1).weight ||
           risk_at(risk, t).tail != risk_at(risk, t - 1).tail;
}

/* As the flags of sddp-train take it. */
static void put_risk_row(FILE *stream, const struct risk_profile *risk, bool tails)
{
    fputs(tails ? "risk_tail," : "risk_weight,", stream);
    for (size_t t = 0; (t == 0 || t < risk->count) && (!tails || risk_is_averse(risk)); t++) {
        if (!risk_changes_at(risk, t))
            continue;
        if (t > 0)
            fprintf(stream, ";%zu:", t + 1);
        write_number(stream, tails ? risk_at(risk, t).tail : risk_at(risk, t).weight,
                     DIGITS_PRECISE);
    }
    putc('\n', stream);
}

void describe_as_csv(const struct policy *policy, FILE *stream)
{
    const struct program *program = &policy->model.program;
    const struct training_summary *training = &policy->training;
    struct facts facts = gather_facts(policy);
    fprintf(stream, "key,value\nmodel,%s\nsense,%s\n",
            model_storage(&policy->model) ? "storage" : "general",
            program->maximise ? "max" : "min");
    put_text_row(stream, "currency", facts.currency);
    fprintf(stream, "stages,%zu\nnodes,%zu\nstart,%s\n", program->lattice.stage_count,
            lattice_width(&program->lattice), facts.start);
    put_number_row(stream, "hours", facts.hours);
    fprintf(stream, "states,%zu\ncuts,%zu\n", program->states.count, policy_cut_count(policy));
    put_text_row(stream, "months", facts.months);
    put_text_row(stream, "day_type", DAY_TYPES[policy->season.day_type]);
    put_risk_row(stream, &policy->risk, false);
    put_risk_row(stream, &policy->risk, true);
    fprintf(stream, "iterations,%zu\nseed,%" PRIu64 "\n", training->iterations, training->seed);
    put_text_row(stream, "stop_reason", training->stop_reason);
    put_number_row(stream, "bound", training->bound);
    put_number_row(stream, "estimate", training->estimate);
    put_number_row(stream, "halfwidth", training->halfwidth);
    put_number_row(stream, "gap_percent", facts.gap_percent);
    fprintf(stream, "certain,%d\nconvex,%d\n", training->certain,
            policy->futures.kind == &CUT_FUTURE);
    fprintf(stream, "feasibility_cuts,%zu\n", policy_feasibility_cut_count(policy));
    bool cyclic = lattice_is_cyclic(&program->lattice);
    put_number_row(stream, "cycle_to", cyclic ? (double)program->lattice.cycle.to + 1 : NAN);
    put_number_row(stream, "cycle_discount", cyclic ? program->lattice.cycle.discount : NAN);
}

static void put_printable(FILE *stream, const char *before, const char *text)
{
    char shown[MAX_NAME_BYTES + 1];
    snprintf(shown, sizeof shown, "%s", text);
    text_make_printable(shown);
    if (*shown)
        fprintf(stream, "%s%s", before, shown);
}

static void put_counted(FILE *stream, const char *before, double count, const char *noun)
{
    char text[NUMBER_BYTES];
    fprintf(stream, "%s%s %s%s", before, format_readable(text, count), noun, count == 1 ? "" : "s");
}

static void describe_risk(const struct risk_profile *risk, FILE *stream)
{
    for (size_t t = 0; t < risk->count; t++) {
        struct risk_measure measure = risk->stages[t];
        if (!risk_changes_at(risk, t))
            continue;
        fprintf(stream, "\n%-12s", t ? "" : "Risk");
        if (risk->count > 1)
            fprintf(stream, "from stage %zu, ", t + 1);
        if (measure.weight == 0)
            fputs("neutral", stream);
        else if (measure.tail == 0)
            fprintf(stream, "a weight of %g on the worst outcome", measure.weight);
        else
            fprintf(stream, "a weight of %g on the worst %g %% of outcomes", measure.weight,
                    100 * measure.tail);
    }
}

static void describe_model(const struct policy *policy, const struct facts *facts, FILE *stream)
{
    const struct program *program = &policy->model.program;
    if (model_storage(&policy->model)) {
        fputs("Model       a storage system", stream);
    } else {
        fprintf(stream, "Model       %s", program->maximise ? "maximises" : "minimises");
        put_counted(stream, " over ", (double)program->variables.count, "variable");
    }
    fputs(program->states.count ? "\nStates      " : "\nStates      none", stream);
    for (size_t i = 0; i < program->states.count && i < STATES_LISTED; i++)
        put_printable(stream, i ? ", " : "", program->states.items[i]);
    if (program->states.count > STATES_LISTED)
        fprintf(stream, " and %zu more", program->states.count - STATES_LISTED);
    put_counted(stream, "\nLattice     ", (double)program->lattice.stage_count, "stage");
    put_counted(stream, " of up to ", (double)lattice_width(&program->lattice), "node");
    if (*facts->start) {
        put_counted(stream, ", ", facts->hours, "hour");
        fprintf(stream, " from %s", facts->start);
    }
    if (lattice_is_cyclic(&program->lattice))
        fprintf(stream, "\nCycle       back to stage %zu, with a discount of %g",
                program->lattice.cycle.to + 1, program->lattice.cycle.discount);
    if (policy->season.months != ALL_MONTHS || policy->season.day_type != DAY_ALL)
        fprintf(stream, "\nServes      %s days in months %s", DAY_TYPES[policy->season.day_type],
                facts->months);
    if (risk_is_averse(&policy->risk))
        describe_risk(&policy->risk, stream);
    putc('\n', stream);
}

static void describe_training(const struct policy *policy, const struct facts *facts, FILE *stream)
{
    const struct training_summary *training = &policy->training;
    char text[NUMBER_BYTES];
    put_counted(stream, "Training    ", (double)training->iterations, "iteration");
    put_counted(stream, ", ", (double)policy_cut_count(policy),
                policy->futures.kind == &CUT_FUTURE ? "cut" : "piece");
    if (policy_feasibility_cut_count(policy))
        put_counted(stream, ", ", (double)policy_feasibility_cut_count(policy), "feasibility cut");
    fprintf(stream, ", seed %" PRIu64, training->seed);
    put_printable(stream, "\nStopped by  ", training->stop_reason);
    if (isfinite(training->bound)) {
        fprintf(stream, "\nBound       %s",
                format_within(text, training->bound, training->halfwidth));
        put_printable(stream, " ", facts->currency);
    }
    if (isfinite(training->estimate)) {
        fprintf(stream, "\nPolicy      %s",
                format_within(text, training->estimate, training->halfwidth));
        put_printable(stream, " ", facts->currency);
        if (isfinite(training->halfwidth))
            fprintf(stream, " ± %s (%s)", format_readable(text, training->halfwidth),
                    training->certain ? "certain" : "95 % interval");
    }
    if (isfinite(facts->gap_percent))
        fprintf(stream, "\nGap         at most %s %%%s", format_readable(text, facts->gap_percent),
                training->certain ? "" : " (by that interval)");
    putc('\n', stream);
}

void describe_for_people(const struct policy *policy, FILE *stream)
{
    struct facts facts = gather_facts(policy);
    describe_model(policy, &facts, stream);
    describe_training(policy, &facts, stream);
}
