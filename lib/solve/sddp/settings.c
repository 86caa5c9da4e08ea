#include "solve/sddp/settings.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"

#include <math.h>

enum { DEFAULT_ITERATION_LIMIT = 2000, PAPER_FORWARD_PATHS = 25, MOST_ITERATIONS = 1000000000 };
enum cut_selection { SELECT_AUTO, SELECT_NONE };

static const char *conflict(const struct training_settings *s)
{
    bool seeded = s->resume_path || s->cuts_path || s->trial_points_path;
    if (!s->model_path && !s->resume_path)
        return "missing argument; expected MODEL [LATTICE]";
    if (!s->model_path && (s->model.overrides.count || s->model.no_pool))
        return "--set and --no-pool need a MODEL";
    if (s->min_iterations > s->max_iterations)
        return "--min-iterations is above --iterations";
    if (s->min_seconds > s->max_seconds)
        return "--min-time is above --time-limit";
    if (s->exact && (s->given.forward || s->explore_share > 0))
        return "--exact follows every path, so it takes no --forward or --explore";
    if (s->given.risk_tail && !s->given.risk_weight && !s->resume_path)
        return "--risk-tail needs --risk-weight";
    if (s->risk.weight > 0 && s->given.rule && s->rule < STOP_STALL)
        return "that stopping rule compares expected costs, which --risk-weight does not minimise; "
               "use --stop stall";
    if (s->rule > STOP_GAP && s->rule < STOP_STALL && s->given.forward && s->forward_paths < 2)
        return "that stopping rule needs a standard error, so --forward 2 or more";
    if (s->method == METHOD_SWEEP && (seeded || s->exact || s->given.forward ||
                                      s->risk.weight > 0 || (s->given.rule && s->rule != STOP_GAP)))
        return "--method sweep follows no paths and stops on the gap, so it takes no --forward, "
               "--exact, --risk-weight, other --stop rule or cuts to start from";
    return NULL;
}

static const struct training_settings defaults = {
    .forward_paths = 32,
    .check_paths = 100,
    .risk = {.weight = 0, .tail = 0.1},
    .season = {ALL_MONTHS, DAY_ALL},
    .gap_percent = 0.1,
    .std_percent = 10,
    .pereira_factor = 2,
    .stall_iterations = 20,
    .max_iterations = SIZE_MAX,
    .max_seconds = INFINITY,
};

bool training_settings_parse(int argc, char **argv, struct training_settings *settings, int *status)
{
    struct training_settings *s = settings;
    *s = defaults;
    int rule = STOP_GAP, method = METHOD_AUTO, solver = SOLVER_AUTO, selection = SELECT_AUTO,
        day_type = DAY_ALL;
    /* clang-format off */
    const struct flag flags[] = {
        {"stop", "gap|pereira|std|pereira+std|stall|never", "the stopping rule (gap)",
         .choice = &rule, .given = &s->given.rule},
        {"gap", "PERCENT", "stop once the policy is this close to optimal (0.1)",
         .number = &s->gap_percent, .max = 100, .given = &s->given.gap},
        {"iterations", "N", "at most N iterations; exactly N without --gap or --stop (2000)",
         .count = &s->max_iterations, .max = MOST_ITERATIONS, .given = &s->given.iterations},
        {"time-limit", "S", "begin no iteration after S seconds",
         .number = &s->max_seconds, .max = INFINITY},
        {"min-iterations", "N", "let no rule stop before N iterations",
         .count = &s->min_iterations, .max = MOST_ITERATIONS},
        {"min-time", "S", "let no rule stop before S seconds",
         .number = &s->min_seconds, .max = INFINITY},
        {"pereira-factor", "X", "pereira: standard errors allowed between bound and mean (2)",
         .number = &s->pereira_factor, .max = INFINITY},
        {"std-limit", "PERCENT", "std: the standard error allowed, of the bound (10)",
         .number = &s->std_percent, .max = INFINITY},
        {"stall-iterations", "N", "stall: N iterations that gain under a tenth of --gap (20)",
         .count = &s->stall_iterations, .min = 1, .max = 1e6},
        {"check-paths", "N", "paths on which the gap is estimated; 0 skips the last estimate "
         "(200 under the gap rule, else 100)",
         .count = &s->check_paths, .max = 1e7, .given = &s->given.check_paths},
        {"method", "auto|sddp|sweep", "sweep covers the whole range of a single state (auto)",
         .choice = &method},
        {"forward", "K", "paths in each iteration (rising to 32; 25 under the paper's rules)",
         .count = &s->forward_paths, .min = 1, .max = 1e5, .given = &s->given.forward},
        {"exact", NULL, "follow every path of a small tree instead of a sample", .on = &s->exact},
        {"explore", "SHARE", "further paths, as a share of K, that jump to random states "
         "(0.1 for a system file with cut selection, else 0)",
         .number = &s->explore_share, .max = 10, .given = &s->given.explore},
        {"solver", SOLVER_CHOICES, "glpk does without the dense solver (auto)", .choice = &solver},
        {"cut-selection", "auto|none", "none keeps every cut and trial point (auto)",
         .choice = &selection},
        {"risk-weight", "W", "weigh each next stage by (1 - W) x mean + W x CVaR (0)",
         .number = &s->risk.weight, .max = 1, .given = &s->given.risk_weight},
        {"risk-tail", "A", "CVaR is the mean of the worst share A of outcomes (0.1)",
         .number = &s->risk.tail, .min = 1e-9, .max = 1, .given = &s->given.risk_tail},
        {"months", "LIST", "the months that the policy serves in a set, as 11,12,1 (all)",
         .parse = season_parse_months, .target = &s->season.months, .given = &s->given.months},
        {"day-type", DAY_TYPE_CHOICES, "the days that the policy serves in a set (all)",
         .choice = &day_type, .given = &s->given.day_type},
        {"resume", "POLICY", "go on training this policy; MODEL may be left out",
         .text = &s->resume_path},
        {"cuts", "FILE", "start from the cuts in this CSV file", .text = &s->cuts_path},
        {"trial-points", "FILE", "first make cuts at the states in these trajectories",
         .text = &s->trial_points_path},
        {"checkpoint", "FILE", "save the policy here as training goes", .text = &s->checkpoint_path},
        {"log", "FILE", "write a CSV row for each iteration", .text = &s->log_path},
        {"dump-lp", "FILE", "write a stage that is infeasible or unbounded as an LP file",
         .text = &s->dump_path},
        flag_seed(&s->seed),
        flag_threads(&s->threads),
    };
    /* clang-format on */
    struct flag model[MODEL_FLAG_COUNT];
    const struct command command = {
        "sddp-train",
        "MODEL [LATTICE]",
        "Train a policy for a system file, a MathProg model (.mod) or a StochOptFormat problem "
        "(.json), and say how far from optimal it is.",
        "sddp-train system.ini lattice.csv -o site.policy",
        {{flags, COUNT_OF(flags)}, model_flags(&s->model, model)},
        .max_operands = 2};
    struct arguments arguments;
    if (!command_parse(&command, argc, argv, &arguments, status))
        return false;
    s->model_path = operand(&arguments, 0);
    s->lattice_path = operand(&arguments, 1);
    s->output_path = arguments.output;
    s->rule = (enum stop_rule)rule;
    s->method = (enum method)method;
    s->solver = (enum solver_choice)solver;
    s->select_cuts = selection == SELECT_AUTO;
    s->season.day_type = (enum day_type)day_type;
    if (conflict(s))
        *status = command_misused(&command, "%s", conflict(s));
    return !conflict(s);
}

static bool complete_risk(struct training_settings *s, struct policy *policy, struct error *error)
{
    if (s->resume_path) {
        bool differs = (s->given.risk_weight && s->risk.weight != policy->risk.weight) ||
                       (s->given.risk_tail && s->risk.tail != policy->risk.tail);
        if (differs)
            return fail_at(error, s->resume_path, 0,
                           "its cuts hold for another risk measure; leave out the risk flags, or "
                           "train afresh");
        s->risk = policy->risk;
    }
    policy->risk = s->risk;
    if (s->risk.weight > 0 && s->rule < STOP_STALL) {
        notice("the gap rule holds only for expected cost, so with risk aversion training stops "
               "when the bound stalls");
        s->rule = STOP_STALL;
    }
    return true;
}

bool training_settings_complete(struct training_settings *settings, struct policy *policy,
                                struct error *error)
{
    struct training_settings *s = settings;
    if (s->given.iterations && !s->given.rule && !s->given.gap && s->method != METHOD_SWEEP)
        s->rule = STOP_NEVER;
    if (!complete_risk(s, policy, error))
        return false;
    if (!s->given.iterations && s->rule != STOP_NEVER)
        s->max_iterations = s->min_iterations + DEFAULT_ITERATION_LIMIT;
    if (!s->given.forward && s->rule > STOP_GAP && s->rule < STOP_STALL) {
        s->forward_paths = PAPER_FORWARD_PATHS;
        s->given.forward = true;
    }
    if (!s->given.check_paths && s->rule == STOP_GAP)
        s->check_paths *= 2;
    if (!s->given.explore && s->select_cuts && !s->exact && policy->model.source)
        s->explore_share = 0.1;
    if (s->given.months || !s->resume_path)
        policy->season.months = s->season.months;
    if (s->given.day_type || !s->resume_path)
        policy->season.day_type = s->season.day_type;
    policy->training.seed = s->seed;

    size_t paths = s->forward_paths + (size_t)ceil(s->explore_share * (double)s->forward_paths);
    const struct program *program = &policy->model.program;
    if ((double)paths * (double)program->lattice.stage_count * (double)(program->states.count + 5) >
        MAX_SCENARIO_CELLS)
        return fail(
            error,
            "%zu paths of %zu stages are too many for one iteration; use a smaller --forward",
            paths, program->lattice.stage_count);
    return true;
}
