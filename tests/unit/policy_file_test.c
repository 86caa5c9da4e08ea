/* The policy file: what is written comes back, and nothing else gets in. */
#include "tests/unit/check.h"

#include "common/memory.h"
#include "site/load/load.h"
#include "solve/policy/envelope.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

enum { STAGES = 3, VERSION_OFFSET = 12, LENGTH_OFFSET = 16, HEADER_SUM_OFFSET = 24 };

static struct error error;

struct file {
    char *bytes;
    size_t size;
};

static void add_random_lp(struct lp *lp, size_t stage, struct random *random)
{
    size_t columns = 4 + stage;
    lp->constant = random_between(random, -9, 9);
    for (size_t j = 0; j < columns; j++)
        lp_add_column(lp, j % 2 ? -INFINITY : -3, random_below(random, 2) ? 7.25 : INFINITY, 0.3);
    for (size_t i = 0; i < 3 - stage; i++) {
        lp_add_row(lp, -INFINITY, random_between(random, 2, 9));
        for (size_t j = 0; j < columns; j++)
            lp_add_entry(lp, j, (double)random_below(random, 3) / 7);
    }
}

static void add_random_stage(struct policy *policy, size_t t, struct random *random)
{
    struct program *program = &policy->model.program;
    struct lattice_stage *stage = &program->lattice.stages[t];
    size_t origins = t ? program->lattice.stages[t - 1].node_count : 1;
    stage->minute = t == 1 ? NO_TIME : 75;
    stage->hours = 0.25;
    for (size_t i = 0; i < origins * stage->node_count; i++)
        stage->arrival[i] = 1 / (double)stage->node_count;
    for (size_t node = 0; node < stage->node_count; node++) {
        stage->data[node] = random_between(random, -50, 50);
        add_random_lp(&program->stages[t].nodes[node], t, random);
        for (size_t cuts = t + 1 < STAGES ? random_below(random, 4) : 0; cuts > 0; cuts--) {
            double slopes[] = {random_uniform(random), -1e-300 * random_uniform(random)};
            REQUIRE(cut_pool_add(policy_cuts(policy, t, node), random_between(random, -9, 2),
                                 slopes, &error));
        }
    }
    REQUIRE(program_allocate_names(program, t, &error));
    program->stages[t].variable_of_column[t] = 0;
    program->stages[t].constraint_of_row[0] = t ? 0 : NOT_FOUND;
}

static struct policy random_policy(uint64_t seed)
{
    struct random random = random_stream(seed, "policy file", 0);
    struct policy policy = {.model.program.maximise = seed % 2,
                            .risk = {2, duplicate((struct risk_measure[]){{1, 0}, {0.3, 0.2}}, 2,
                                                  sizeof(struct risk_measure), &error)},
                            .season = {0x803, DAY_WEEKEND},
                            .training = {17, UINT64_MAX, -2.5, NAN, NAN, true, "gap reached"}};
    struct program *program = &policy.model.program;
    size_t counts[STAGES] = {1 + random_below(&random, 2), 3, 1 + random_below(&random, 3)};
    names_add(&program->lattice.columns, "rain", &error);
    names_add(&program->states, "x", &error);
    names_add(&program->states, "y[é]", &error);
    names_add(&program->variables, "flow", &error);
    names_add(&program->constraints, "balance", &error);
    REQUIRE(lattice_allocate(&program->lattice, STAGES, counts, &error));
    REQUIRE(program_allocate(program, &error) &&
            policy_allocate_futures(&policy, &CUT_FUTURE, &error));
    program->initial_state[1] = 4.5;
    for (size_t t = 0; t < STAGES; t++)
        add_random_stage(&policy, t, &random);
    return policy;
}

static struct file file_of(const struct policy *policy)
{
    struct file file;
    FILE *stream = open_memstream(&file.bytes, &file.size);
    REQUIRE(stream && policy_write(policy, stream, &error) && fclose(stream) == 0);
    return file;
}

static struct file sample_file(void)
{
    struct policy policy = random_policy(3);
    struct file file = file_of(&policy);
    policy_free(&policy);
    return file;
}

static bool read_file(struct file file, struct policy *policy)
{
    char path[32];
    int descriptor = memfd_create("policy", 0);
    REQUIRE(write(descriptor, file.bytes, file.size) == (ssize_t)file.size);
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    bool read = policy_load(path, policy, &error);
    close(descriptor);
    return read;
}

static bool refused_as(struct file file, const char *words)
{
    struct policy policy;
    bool read = read_file(file, &policy);
    policy_free(&policy);
    return !read && strstr(error.text, words);
}

static void store(char *at, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        at[i] = (char)(value >> 8 * i);
}

/* As sunkeep-policy(5) defines them. */
static void mend_checksums(struct file file)
{
    const unsigned char *bytes = (const unsigned char *)file.bytes;
    size_t body = file.size - ENVELOPE_HEADER_BYTES - 4;
    store(file.bytes + HEADER_SUM_OFFSET, crc32_z(0, bytes, HEADER_SUM_OFFSET), 4);
    store(file.bytes + file.size - 4, crc32_z(0, bytes + ENVELOPE_HEADER_BYTES, body), 4);
}

static bool same_bytes(const void *a, const void *b, size_t count, size_t size)
{
    return count == 0 || memcmp(a, b, count * size) == 0;
}

static void check_same_node(const struct policy *a, const struct policy *b, size_t t, size_t node)
{
    const struct lp *one = &a->model.program.stages[t].nodes[node];
    const struct lp *other = &b->model.program.stages[t].nodes[node];
    REQUIRE(one->column_count == other->column_count && one->row_count == other->row_count &&
            one->entry_count == other->entry_count);
    CHECK(one->constant == other->constant);
    CHECK(same_bytes(one->columns, other->columns, one->column_count, sizeof *one->columns));
    CHECK(same_bytes(one->rows, other->rows, one->row_count, sizeof *one->rows));
    CHECK(same_bytes(one->entries, other->entries, one->entry_count, sizeof *one->entries));
    CHECK(*lattice_data(&a->model.program.lattice, t, node) ==
          *lattice_data(&b->model.program.lattice, t, node));
    const struct cut_pool *pool = policy_cuts(a, t, node), *copy = policy_cuts(b, t, node);
    REQUIRE(pool->count == copy->count);
    const double state[] = {-1.5, 2.5};
    CHECK(cut_pool_value(pool, state, NULL) == cut_pool_value(copy, state, NULL));
    for (size_t cut = 0; cut < pool->count; cut++)
        CHECK(cut_intercept(pool, cut) == cut_intercept(copy, cut) &&
              cut_slope(pool, cut, 0) == cut_slope(copy, cut, 0) &&
              cut_slope(pool, cut, 1) == cut_slope(copy, cut, 1));
}

static void random_policies_come_back(void)
{
    for (uint64_t seed = 1; seed <= 50; seed++) {
        struct policy policy = random_policy(seed), copy;
        struct file file = file_of(&policy);
        REQUIRE(read_file(file, &copy));
        const struct program *program = &copy.model.program;
        CHECK(program->maximise == seed % 2 && program->initial_state[1] == 4.5);
        CHECK(strcmp(program->states.items[1], "y[é]") == 0);
        CHECK(program->lattice.stages[1].minute == NO_TIME &&
              program->lattice.stages[2].minute == 75);
        CHECK(program->stages[2].variable_of_column[2] == 0);
        CHECK(program->stages[0].constraint_of_row[0] == NOT_FOUND);
        CHECK(risk_at(&copy.risk, 0).tail == 0 && risk_at(&copy.risk, 2).tail == 0.2 &&
              copy.season.months == 0x803);
        CHECK(copy.training.seed == UINT64_MAX && isnan(copy.training.estimate));
        for (size_t t = 0; t < STAGES; t++)
            for (size_t node = 0; node < program->lattice.stages[t].node_count; node++)
                check_same_node(&policy, &copy, t, node);
        struct file again = file_of(&copy);
        CHECK(again.size == file.size && memcmp(again.bytes, file.bytes, file.size) == 0);
        free(again.bytes);
        free(file.bytes);
        policy_free(&policy);
        policy_free(&copy);
    }
}

static void every_prefix_is_cut_off(void)
{
    struct file file = sample_file();
    for (size_t size = 1; size < file.size; size++)
        CHECK(refused_as((struct file){file.bytes, size}, "cut off"));
    free(file.bytes);
}

static void every_changed_byte_is_damage(void)
{
    struct file file = sample_file();
    for (size_t at = 0; at < file.size; at++) {
        file.bytes[at] ^= 0x10;
        CHECK(refused_as(file, at < 8 ? "not a sunkeep policy" : "damaged"));
        file.bytes[at] ^= 0x10;
    }
    free(file.bytes);
}

static void a_newer_version_is_named(void)
{
    struct file file = sample_file();
    store(file.bytes + VERSION_OFFSET, POLICY_FORMAT_VERSION + 1, 4);
    mend_checksums(file);
    CHECK(refused_as(file, "newer than this release") && !strstr(error.text, "damaged"));
    free(file.bytes);
}

static void a_claimed_length_is_not_believed(void)
{
    struct file file = sample_file();
    store(file.bytes + LENGTH_OFFSET, UINT64_C(1) << 30, 8);
    mend_checksums(file);
    CHECK(refused_as(file, "cut off"));
    store(file.bytes + LENGTH_OFFSET, UINT64_MAX, 8);
    mend_checksums(file);
    CHECK(refused_as(file, "past the limit"));
    free(file.bytes);
}

static void only_optional_sections_are_skipped(void)
{
    static const char section[15] = "note\3\0\0\0\0\0\0\0abc";
    struct file file = sample_file();
    size_t end = file.size - 4, capacity = file.size;
    file.size += sizeof section;
    REQUIRE(RESERVE(&file.bytes, &capacity, file.size, &error));
    memcpy(file.bytes + end, section, sizeof section);
    store(file.bytes + LENGTH_OFFSET, file.size - ENVELOPE_HEADER_BYTES - 4, 8);
    mend_checksums(file);
    struct policy policy;
    CHECK(read_file(file, &policy));
    policy_free(&policy);
    file.bytes[end] = 'N';
    mend_checksums(file);
    CHECK(refused_as(file, "unknown section"));
    free(file.bytes);
}

static void check_refused(const struct policy *policy, double *field, double nonsense,
                          const char *words)
{
    double kept = *field;
    *field = nonsense;
    struct file file = file_of(policy);
    CHECK(refused_as(file, words));
    free(file.bytes);
    *field = kept;
}

static void nonsense_under_a_right_checksum_is_refused(void)
{
    struct policy policy = random_policy(4);
    struct program *program = &policy.model.program;
    REQUIRE(cut_pool_add(policy_cuts(&policy, 0, 0), 2, (double[]){3, 4}, &error));
    check_refused(&policy, policy_cuts(&policy, 0, 0)->coefficients, NAN, "no valid cuts");
    check_refused(&policy, policy_cuts(&policy, 0, 0)->coefficients, 1e300, "no valid cuts");
    check_refused(&policy, program->lattice.stages[1].arrival, 0.9, "no valid lattice");
    check_refused(&policy, program->lattice.stages[1].data, INFINITY, "no valid lattice");
    check_refused(&policy, &program->lattice.stages[1].hours, 0, "no valid lattice");
    check_refused(&policy, &program->stages[1].nodes[2].rows[0].upper, NAN, "policy's model");
    check_refused(&policy, program->initial_state, NAN, "no valid model");
    check_refused(&policy, &policy.risk.stages[1].tail, -0.1, "no valid risk measure");
    policy_free(&policy);
}

static void any_byte_under_a_right_checksum_is_safe(void)
{
    struct file file = sample_file();
    for (size_t at = ENVELOPE_HEADER_BYTES; at + 4 < file.size; at++) {
        struct policy policy;
        file.bytes[at] ^= 0x41;
        mend_checksums(file);
        CHECK(read_file(file, &policy) ? program_check(&policy.model.program, &error)
                                       : strstr(error.text, "policy") != NULL);
        policy_free(&policy);
        file.bytes[at] ^= 0x41;
    }
    free(file.bytes);
}

int main(void)
{
    RUN(random_policies_come_back);
    RUN(every_prefix_is_cut_off);
    RUN(every_changed_byte_is_damage);
    RUN(a_newer_version_is_named);
    RUN(a_claimed_length_is_not_believed);
    RUN(only_optional_sections_are_skipped);
    RUN(nonsense_under_a_right_checksum_is_refused);
    RUN(any_byte_under_a_right_checksum_is_safe);
    return check_status();
}
