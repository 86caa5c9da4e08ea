#include "request.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"

#include <math.h>

enum { PAPER_FORWARD_PATHS = 25, MOST_ITERATIONS = 1000000000 };
enum cut_selection { SELECT_AUTO, SELECT_NONE };

static const char *conflict(const struct training_request *r)
{
    const struct training_settings *s = &r->settings;
    bool averse = risk_flags_are_averse(&r->risk);
    bool seeded = r->resume_path || r->cuts_path || r->trial_points_path;
    if (!r->model_path && !r->resume_path)
        return "missing argument; expected MODEL [LATTICE]";
    if (!r->model_path && (r->model.overrides.count || r->model.no_pool))
        return "--set and --no-pool need a MODEL";
    if (s->min_iterations > s->max_iterations)
        return "--min-iterations is above --iterations";
    if (s->min_seconds > s->max_seconds)
        return "--min-time is above --time-limit";
    if (s->exact && (s->fixed_paths || s->explore_share > 0))
        return "--exact follows every path, so it takes no --forward or --explore";
    if (r->risk.tail.count && !r->risk.weight.count && !averse && !r->resume_path)
        return "--risk-tail needs --risk-weight";
    if (averse && r->given.rule && s->rule < STOP_STALL)
        return "that stopping rule compares expected costs, which --risk-weight does not minimise; "
               "use --stop stall";
    if (s->rule > STOP_GAP && s->rule < STOP_STALL && s->fixed_paths && s->forward_paths < 2)
        return "that stopping rule needs a standard error, so --forward 2 or more";
    if (s->method == METHOD_SWEEP &&
        (seeded || s->exact || s->fixed_paths || averse || (r->given.rule && s->rule != STOP_GAP)))
        return "--method sweep follows no paths and stops on the gap, so it takes no --forward, "
               "--exact, --risk-weight, other --stop rule or cuts to start from";
    return NULL;
}

bool training_request_parse(int argc, char **argv, struct training_request *request, int *status)
{
    struct training_request *r = request;
    struct training_settings *s = &r->settings;
    *r = (struct training_request){.season = {ALL_MONTHS, DAY_ALL}, .settings = TRAINING_DEFAULTS};
    int rule = STOP_GAP, method = METHOD_AUTO, solver = SOLVER_AUTO, selection = SELECT_AUTO,
        day_type = DAY_ALL;
    /* clang-format off */
    const struct flag flags[] = {
        {"stop", "gap|pereira|std|pereira+std|stall|never", "the stopping rule (gap)",
         .choice = &rule, .given = &r->given.rule},
        {"gap", "PERCENT", "stop once the policy is this close to optimal (0.1)",
         .number = &s->gap_percent, .max = 100, .given = &r->given.gap},
        {"iterations", "N", "at most N iterations; exactly N without --gap or --stop "
         "(2000, or any number under --time-limit)",
         .count = &s->max_iterations, .max = MOST_ITERATIONS, .given = &r->given.iterations},
        {"time-limit", "S", "write the policy, with its gap, S seconds after the start",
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
        {"check-paths", "N", "the gap is estimated as well as by N paths; 0 skips the last estimate "
         "(200 under the gap rule, else 100)",
         .count = &s->check_paths, .max = 1e7, .given = &r->given.check_paths},
        {"method", "auto|sddp|sweep", "sweep covers the whole range of a single state (auto)",
         .choice = &method},
        {"forward", "K", "paths in each iteration (rising to at most 32; 25 under the paper's "
         "rules)",
         .count = &s->forward_paths, .min = 1, .max = 1e5, .given = &s->fixed_paths},
        {"exact", NULL, "follow every path of a small tree instead of a sample", .on = &s->exact},
        {"explore", "SHARE", "further paths, as a share of K, that jump to random states "
         "(0.1 for a system file with cut selection, else 0)",
         .number = &s->explore_share, .max = 10, .given = &r->given.explore},
        {"solver", SOLVER_CHOICES, "glpk does without the dense solver (auto)", .choice = &solver},
        {"cut-selection", "auto|none", "none keeps every cut and trial point (auto)",
         .choice = &selection},
        {"risk-weight", "W", "weigh a stage's outcomes by (1 - W) x mean + W x CVaR; by stage, "
         "as '0;0.2;13:0.5' (0)",
         .parse = parse_shares_by_stage, .target = &r->risk.weight},
        {"risk-tail", "A", "CVaR is the mean of the worst share A of outcomes, and 0 is the "
         "worst case; also by stage (0.1)",
         .parse = parse_shares_by_stage, .target = &r->risk.tail},
        {"months", "LIST", "the months that the policy serves in a set, as 11,12,1 (all)",
         .parse = season_parse_months, .target = &r->season.months, .given = &r->given.months},
        {"day-type", DAY_TYPE_CHOICES, "the days that the policy serves in a set (all)",
         .choice = &day_type, .given = &r->given.day_type},
        {"resume", "POLICY", "go on training this policy; MODEL may be left out",
         .text = &r->resume_path},
        {"cuts", "FILE", "start from the cuts in this CSV file", .text = &r->cuts_path},
        {"trial-points", "FILE", "first make cuts at the states in these trajectories",
         .text = &r->trial_points_path},
        {"checkpoint", "FILE", "save the policy here as training goes", .text = &r->checkpoint_path},
        {"log", "FILE", "write a CSV row for each iteration", .text = &r->log_path},
        {"dump-lp", "FILE", "write a stage that is infeasible or unbounded as an LP file",
         .text = &r->dump_path},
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
        {{flags, COUNT_OF(flags)}, model_flags(&r->model, model)},
        .max_operands = 2};
    struct arguments arguments;
    if (!command_parse(&command, argc, argv, &arguments, status))
        return false;
    r->model_path = operand(&arguments, 0);
    r->lattice_path = operand(&arguments, 1);
    r->output_path = arguments.output;
    s->rule = (enum stop_rule)rule;
    s->method = (enum method)method;
    s->solver = (enum solver_choice)solver;
    s->select_cuts = selection == SELECT_AUTO;
    r->season.day_type = (enum day_type)day_type;
    if (r->given.months || r->given.day_type)
        r->model.season = &r->season;
    if (conflict(r))
        *status = command_misused(&command, "%s", conflict(r));
    return !conflict(r);
}

static bool complete_risk(struct training_request *r, struct policy *policy, struct error *error)
{
    struct training_settings *s = &r->settings;
    if (!risk_flags_apply(&r->risk, r->resume_path != NULL, policy, error))
        return false;
    if (risk_is_averse(&policy->risk) && s->rule < STOP_STALL) {
        notice("the gap rule holds only for expected cost, so with risk aversion training stops "
               "when the bound stalls");
        s->rule = STOP_STALL;
    }
    return true;
}

bool training_request_complete(struct training_request *request, struct policy *policy,
                               struct error *error)
{
    struct training_request *r = request;
    struct training_settings *s = &r->settings;
    if (r->given.iterations && !r->given.rule && !r->given.gap && s->method != METHOD_SWEEP)
        s->rule = STOP_NEVER;
    if (!complete_risk(r, policy, error))
        return false;
    bool has_limit = r->given.iterations || isfinite(s->max_seconds) || s->rule == STOP_NEVER;
    s->patience = has_limit ? SIZE_MAX : s->min_iterations + s->patience;
    if (!s->fixed_paths && s->rule > STOP_GAP && s->rule < STOP_STALL) {
        s->forward_paths = PAPER_FORWARD_PATHS;
        s->fixed_paths = true;
    }
    if (!r->given.check_paths && s->rule != STOP_GAP)
        s->check_paths /= 2;
    if (s->method == METHOD_AUTO && (r->resume_path || r->cuts_path) &&
        policy->futures.kind == &CUT_FUTURE)
        s->method = METHOD_SDDP;
    s->always_samples = s->fixed_paths || r->given.explore;
    s->exact_if_small = !r->given.gap;
    if (!r->given.explore && s->select_cuts && !s->exact && policy->model.source)
        s->explore_share = 0.1;
    if (r->given.months || !r->resume_path)
        policy->season.months = r->season.months;
    if (r->given.day_type || !r->resume_path)
        policy->season.day_type = r->season.day_type;

    size_t paths = s->forward_paths + (size_t)ceil(s->explore_share * (double)s->forward_paths);
    const struct program *program = &policy->model.program;
    if (s->fixed_paths &&
        (double)paths * (double)program->lattice.stage_count * (double)(program->states.count + 5) >
            MAX_SCENARIO_CELLS)
        return fail(
            error,
            "%zu paths of %zu stages are too many for one iteration; use a smaller --forward",
            paths, program->lattice.stage_count);
    return true;
}
