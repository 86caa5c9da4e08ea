#include "common/limits.h"
#include "common/memory.h"
#include "common/options.h"
#include "common/text/input.h"
#include "known_run.h"
#include "lattice_run.h"
#include "replay.h"
#include "site/load/load.h"
#include "solve/lp/glpk_session.h"

#include <stdlib.h>

struct job {
    struct sim_settings settings;
    struct arguments arguments;
    struct policy_set set;
};

static bool is_replay(const struct sim_settings *settings)
{
    return settings->pv || settings->load || settings->netload;
}

/* What is wrong with the combination of flags, or NULL. */
static const char *conflict(const struct job *job)
{
    const struct sim_settings *settings = &job->settings;
    if (settings->netload && (settings->pv || settings->load))
        return "--netload takes the place of --pv and --load; give one or the other";
    if (!settings->pv != !settings->load)
        return "--pv and --load go together; for a single file use --netload";
    if (is_replay(settings) + settings->exact + (settings->node_paths != NULL) > 1)
        return "--exact, --node-paths and given net load each choose the paths; use only one";
    if (settings->exact && settings->paths_given)
        return "--exact runs every path; leave out --paths";
    if (settings->stages && is_replay(settings))
        return "a replay is as long as its files; leave out --stages";
    if (settings->duals && settings->totals)
        return "--duals belong to single stages; leave out --totals";
    if (job->arguments.operand_count > 1 && !is_replay(settings))
        return "several policies are chosen by date, so they need histories in --pv and --load, "
               "or --netload";
    return NULL;
}

static bool read_policy(void *context, size_t index, struct error *error)
{
    const struct job *job = context;
    const char *path = operand(&job->arguments, index);
    job->set.names[index] = input_name(path);
    return policy_load(path, &job->set.policies[index], error);
}

static bool simulate(struct team *team, void *context, struct error *error)
{
    struct job *job = context;
    struct policy_set *set = &job->set;
    struct output output = {0};
    set->count = job->arguments.operand_count ? job->arguments.operand_count : 1;
    set->policies = allocate(set->count, sizeof *set->policies, error);
    set->names = allocate(set->count, sizeof *set->names, error);
    bool succeeded = set->policies && set->names &&
                     team_for(team, TEAM_ANYWHERE, set->count, read_policy, job, error) &&
                     find_first_threshold(&job->settings.strategies, &set->policies->model,
                                          job->settings.seed, error) &&
                     output_open(&output, job->arguments.output, OUTPUT_TEXT, error) &&
                     (is_replay(&job->settings)
                          ? replay_run(team, set, &job->settings, &output, error)
                          : lattice_run(team, set->policies, &job->settings, &output, error));
    succeeded = output_close(&output, succeeded, error);
    for (size_t p = 0; set->policies && p < set->count; p++)
        policy_free(&set->policies[p]);
    free(set->policies);
    free(set->names);
    return succeeded;
}

int main(int argc, char **argv)
{
    struct job job = {.settings.paths = 1000};
    struct sim_settings *settings = &job.settings;
    size_t threads;
    const struct flag flags[] = {
        {"policies", "LIST", "any of " STRATEGY_NAMES " (sddp,greedy)",
         .parse = strategy_list_parse, .target = &settings->strategies},
        {"paths", "N", "paths to draw from the lattice (1000), or to take from a file (all)",
         .count = &settings->paths, .min = 1, .max = MAX_PATHS, .given = &settings->paths_given},
        {"stages", "N",
         "length of the paths on a lattice with a cycle (until the discount is 1/10,000)",
         .count = &settings->stages, .min = 1, .max = MAX_STAGES},
        {"exact", NULL, "run every path of a small lattice, each with its probability",
         .on = &settings->exact},
        {"node-paths", "FILE", "run these paths of the lattice, a row of node numbers for each",
         .text = &settings->node_paths},
        {"pv", "FILE", "replay this PV history or scenario table, with --load",
         .text = &settings->pv},
        {"load", "FILE", "replay this load history or scenario table, with --pv",
         .text = &settings->load},
        {"netload", "FILE", "replay this net load, in place of --pv and --load",
         .text = &settings->netload},
        {"totals", NULL, "write a row per policy and path instead of one per stage",
         .on = &settings->totals},
        {"duals", NULL, "add the constraints' duals, or the prices of power and stored energy",
         .on = &settings->duals},
        flag_seed(&settings->seed),
        flag_threads(&threads),
    };
    const struct command command = {
        .name = "policy-sim",
        .operands = "[POLICY...]",
        .summary = "Runs a trained policy and its rivals on the same paths, from its lattice or "
                   "from measured net load, and writes their trajectories.",
        .example = "policy-sim system.policy --policies sddp,greedy,foresight | summarize",
        .groups = {{flags, COUNT_OF(flags)}},
        .max_operands = MAX_REPEATS,
    };
    struct error error;
    int status;
    strategy_list_parse("sddp,greedy", &settings->strategies, &error);
    if (!command_parse(&command, argc, argv, &job.arguments, &status))
        return status;
    if (conflict(&job))
        return command_misused(&command, "%s", conflict(&job));
    return command_finish(team_run(threads, simulate, &job, glpk_release_thread, &error), &error);
}
