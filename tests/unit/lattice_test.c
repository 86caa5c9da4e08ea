#include "check.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"
#include "solve/lattice/tree.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct error error;

static bool read_bytes(const char *text, size_t length, struct lattice *lattice)
{
    char path[32];
    int file = memfd_create("lattice", 0);
    REQUIRE(file >= 0 && write(file, text, length) == (ssize_t)length);
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    bool read = lattice_read(path, lattice, &error);
    close(file);
    return read;
}

static struct lattice parsed(const char *text)
{
    struct lattice lattice;
    if (!read_bytes(text, strlen(text), &lattice))
        fprintf(stderr, "%s\n", error.text);
    REQUIRE(lattice.stage_count > 0);
    return lattice;
}

static const char RAGGED[] = "stage,node,time,hours,net_load_mw,price,p1,p2,p3\n"
                             "0,1,,,,,0.25,0.75,\n"
                             "1,1,23:45,0.25,331.5,7,0.5,0.125,0.375\n"
                             "1,2,23:45,0.25,-2.5e-07,8,0,0.1,0.9\n"
                             "2,1,00:00,0.5,1,9,1,0,\n"
                             "2,2,00:00,0.5,2,9,0.4,0.6,\n"
                             "2,3,00:00,0.5,3,9,0.2,0.8,\n"
                             "3,1,00:30,2,4,10,,,\n"
                             "3,2,00:30,2,1234567.89012,125,,,\n";

/* Dates across a change of the clocks, noise within Markov nodes, and a cycle. */
static const char ENDLESS[] =
    "stage,node,time,hours,markov.node,noise.probability,inflow,cycle.to,cycle.discount,p1,p2\n"
    "1,1,2024-03-31 01:00+01:00,1,1,0.25,1,,,0.5,0.5\n"
    "1,2,2024-03-31 01:00+01:00,1,1,0.75,2,,,,\n"
    "2,1,2024-03-31 03:00+02:00,1,1,0.2,3,2,0.9,0.1,0.9\n"
    "2,2,2024-03-31 03:00+02:00,1,1,0.8,4,,,,\n"
    "2,3,2024-03-31 03:00+02:00,1,2,1,5,2,0.9,0.7,0.3\n";

static void check_written(const struct lattice *lattice, const char *expected)
{
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    REQUIRE(stream);
    lattice_write(lattice, stream);
    fclose(stream);
    CHECK(strcmp(text, expected) == 0);
    free(text);
}

static void reads_and_writes_the_same_text(void)
{
    struct lattice lattice = parsed(RAGGED);
    CHECK(lattice.stage_count == 3 && lattice_width(&lattice) == 3);
    CHECK(lattice.stages[0].minute == 23 * 60 + 45 && lattice.stages[1].hours == 0.5);
    CHECK(lattice_arrival(&lattice, 0, 0)[1] == 0.75 && lattice_arrival(&lattice, 2, 1)[0] == 0.4);
    CHECK(lattice_data(&lattice, 2, 1)[lattice_column(&lattice, "price")] == 125);
    CHECK(!lattice.stages[0].dated && lattice_next_stage(&lattice, 2) == NOT_FOUND);
    check_written(&lattice, RAGGED);
    lattice_free(&lattice);
}

static void reads_and_writes_dates_noise_and_a_cycle(void)
{
    struct lattice lattice = parsed(ENDLESS);
    const struct lattice_stage *last = &lattice.stages[1];
    CHECK(last->dated && last->start == calendar_midnight((struct date){2024, 3, 31}) + 180);
    CHECK(last->minute == 180 && last->has_offset && last->offset_minutes == 120);
    CHECK(lattice_arrival(&lattice, 0, 0)[1] == 0.75);
    CHECK(lattice_arrival(&lattice, 1, 0) == lattice_arrival(&lattice, 1, 1));
    CHECK(lattice_next_stage(&lattice, 1) == 1 && lattice_discount(&lattice, 1) == 0.9);
    CHECK(lattice_discount(&lattice, 0) == 1);
    CHECK_NEAR(lattice_departure(&lattice, 1, 1)[1], 0.1 * 0.8, 1e-15);
    CHECK_NEAR(lattice_departure(&lattice, 1, 2)[2], 0.3, 1e-15);
    double reached[3];
    lattice_propagate(&lattice, 1, lattice_arrival(&lattice, 0, 0), reached);
    CHECK_NEAR(reached[1], 0.5 * 0.8, 1e-15);
    struct tree tree;
    CHECK(!tree_unfold(&lattice, &tree, &error) && strstr(error.text, "cycle"));
    check_written(&lattice, ENDLESS);
    lattice_free(&lattice);
}

static void refuses_faulty_dates_noise_and_cycles(void)
{
#define CYCLE "stage,node,cycle.to,cycle.discount,p1,p2\n"
#define NOISE "stage,node,markov.node,noise.probability,p1,p2\n"
    static const char *const cases[][2] = {
        {"stage,node,time,p1\n1,1,2024-01-01 06:00,1\n2,1,07:00,\n",
         "only some stages have a date"},
        {"stage,node,time,p1\n1,1,2024-01-01 06:00,1\n2,1,2024-01-01 07:00Z,\n", "a UTC offset"},
        {"stage,node,time,p1\n1,1,2024-02-30 06:00,\n", "is not a time"},
        {CYCLE "1,1,1,1,1,\n", "discount is 1; make it above 0 and below 1"},
        {CYCLE "1,1,1,0,1,\n", "discount is 0;"},
        {CYCLE "1,1,2,0.9,1,\n", "leads to stage 2, but the last is 1"},
        {CYCLE "1,1,0,0.9,1,\n", "cycle.to is 0"},
        {CYCLE "1,1,1,,1,\n", "needs both"},
        {CYCLE "1,1,1,0.9,,\n", "no probabilities"},
        {CYCLE "1,1,1,0.9,0.5,0.5\n", "stage 1 has no node 2"},
        {CYCLE "1,1,1,0.9,1,\n2,1,,,,\n", ":2: only the last stage"},
        {CYCLE "1,1,,,0.5,0.5\n2,1,1,0.9,1,\n2,2,1,0.8,1,\n", "cycle.discount differs"},
        {NOISE "1,1,1,0.5,,\n", "noise.probability in this Markov node sum to 0.5"},
        {NOISE "1,1,2,1,,\n", "markov.node 2 is out of order"},
        {NOISE "1,1,1,1.5,,\n", "lies between 0 and 1"},
        {NOISE "1,1,1,0.5,1,0\n1,2,1,0.5,0,1\n", "differ from those of line 2"},
        {NOISE "1,1,1,1,0.5,0.5\n2,1,1,0.5,,\n2,2,1,0.5,,\n", "has no Markov node 2"},
        {"stage,node,markov.node,p1\n1,1,1,\n", "no noise.probability"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct lattice lattice;
        if (!CHECK(!read_bytes(cases[i][0], strlen(cases[i][0]), &lattice) &&
                   strstr(error.text, cases[i][1])))
            fprintf(stderr, "case %zu: %s\n", i, error.text);
        lattice_free(&lattice);
    }
}

static void passes_over_a_column_of_remarks(void)
{
    struct lattice lattice = parsed("stage,node,inflow,p1,Remarks\n1,1,6,1,checked\n2,1,2.5,,\n");
    CHECK(lattice.columns.count == 1 && lattice_data(&lattice, 1, 0)[0] == 2.5);
    lattice_free(&lattice);
}

static void refuses_a_file_cut_at_any_byte(void)
{
    /* Only the last line end can go, and the header alone is refused like the rest. */
    for (size_t length = 0; length < sizeof RAGGED; length++) {
        struct lattice lattice;
        CHECK(read_bytes(RAGGED, length, &lattice) == (length >= sizeof RAGGED - 2));
        lattice_free(&lattice);
    }
}

static void reads_what_spreadsheets_and_r_write(void)
{
    struct lattice lattice = parsed("My lattice\r\n;P2;Stage;NODE;Net Load MW;p1;p3\r\n"
                                    "1;0,33;1;1;3,5;0,33;0,33\r\n\r\n"
                                    "2;NA;2;1;4;NA;NA\r\n3;;2;2;5;;\r\n4;;2;3;6\r\n");
    CHECK(lattice.columns.count == 1 && lattice_column(&lattice, "net_load_mw") == 0);
    CHECK(lattice_column(&lattice, "net_load") == NOT_FOUND);
    CHECK(lattice.stages[1].minute == NO_TIME && lattice.stages[1].hours == 1);
    CHECK(lattice_data(&lattice, 0, 0)[0] == 3.5);
    CHECK_NEAR(lattice_arrival(&lattice, 1, 0)[2], 1.0 / 3, 1e-15);
    lattice_free(&lattice);
}

#define HEADER "stage,node,x,p1,p2\n"
#define LAST "2,1,3,,\n2,2,4,,\n"

static void names_the_line_and_the_fault(void)
{
    static const char *const cases[][2] = {
        {HEADER "1,1,2,0.5,0.4\n" LAST, ":2: the probabilities sum to 0.9"},
        {HEADER "1,1,2,0.505,0.499\n" LAST, ":2: the probabilities sum to 1.004"},
        {HEADER "1,1,2,50,50\n" LAST, ":2: p1 is 50"},
        {HEADER "1,1,2,-0.5,1.5\n" LAST, ":2: p1 is -0.5"},
        {HEADER "1,1,2,,\n" LAST, ":2: this node has no probabilities"},
        {HEADER "1,1,2,0.5,0.5\n2,1,3,,\n", ":2: p2 is 0.5, but stage 2 has no node 2"},
        {HEADER "1,1,2,0.5,0.5\n", ":2: stage 1 has probabilities but no stage follows"},
        {HEADER "1,1,2,1,\n3,1,3,,\n", ":3: stage 3, node 1 is out of order"},
        {HEADER "1,1,2,1,\n2,1,3,,\n2,1,3,,\n", ":4: stage 2, node 1 is out of order"},
        {HEADER "1,1,2,,\n1,2,2,,\n", ":3: stage 1 has several nodes"},
        {HEADER "0,1,,1,\n0,2,,1,\n", ":3: stage 0 is a single row"},
        {HEADER "1.5,1,2,,\n", ":2: stage 1.5 is not a whole number"},
        {HEADER "1,1001,2,,\n", ":2: node 1001 is past the limit"},
        {HEADER "1,1,nan,,\n", ":2: "},
        {HEADER "1,1,1e999,,\n", ":2: "},
        {HEADER "1,1,,1,\n2,1,3,,\n", ":2: "},
        {HEADER "1,1,2,5,0.5,0.5\n" LAST, ":2: this row has 6 cells"},
        {"stage,node,x,x\n", ":1: there are two columns called 'x'"},
        {"stage,node,p1,p3\n", ":1: there is a column p3 but no p2"},
        {"stage,node,p99999999999999999999999\n", "past the limit"},
        {"stage,x\n1,2\n", ":1: there is no column 'node'"},
        {"stage,node,hours\n1,1,0\n", ":2: hours is 0"},
        {"stage,node,time\n1,1,noon\n", ":2: time 'noon'"},
        {"stage,node,hours,p1,p2\n1,1,1,0.5,0.5\n2,1,1,,\n2,2,2,,\n", ":4: time or hours differ"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct lattice lattice;
        if (!CHECK(!read_bytes(cases[i][0], strlen(cases[i][0]), &lattice) &&
                   strstr(error.text, cases[i][1])))
            fprintf(stderr, "expected '%s', got '%s'\n", cases[i][1], error.text);
        lattice_free(&lattice);
    }
}

static void tree_draws_and_propagation_agree(void)
{
    enum { DRAWS = 40000 };
    /* Stage 2 has 0.125, 0.10625 and 0.76875. */
    const double expected = 0.125 + 0.4 * 0.10625 + 0.2 * 0.76875;
    struct lattice lattice = parsed(RAGGED);
    double odds[4][3] = {{1}}, by_tree = 0, by_draws = 0;
    for (size_t stage = 0; stage < 3; stage++)
        lattice_propagate(&lattice, stage, odds[stage], odds[stage + 1]);
    CHECK_NEAR(odds[3][0], expected, 1e-15);

    struct tree tree;
    REQUIRE(tree_unfold(&lattice, &tree, &error));
    CHECK(tree.count == 2 + 5 + 9 && tree.stage_start[2] == 7 && tree.stage_start[3] == 16);
    for (size_t i = tree.stage_start[2]; i < tree.count; i++) {
        CHECK(tree.nodes[tree.nodes[i].parent].stage == 1);
        by_tree += tree.nodes[i].node == 0 ? tree.nodes[i].probability : 0;
    }
    CHECK_NEAR(by_tree, expected, 1e-15);

    struct random random = random_stream(7, "test", 0);
    for (size_t draw = 0, nodes[3]; draw < DRAWS; draw++) {
        lattice_sample_path(&lattice, &random, nodes);
        by_draws += nodes[2] == 0;
    }
    CHECK_NEAR(by_draws / DRAWS, expected, 0.01);
    tree_free(&tree);
    lattice_free(&lattice);
}

static void propagates_through_a_wide_stage(void)
{
    enum { WIDE = 19 };
    struct lattice lattice = {0};
    REQUIRE(lattice_allocate(&lattice, 2, (size_t[]){2, WIDE}, &error));
    for (size_t node = 0; node < WIDE; node++) {
        lattice_arrival(&lattice, 1, 0)[node] = (double)(node + 1) / 190;
        lattice_arrival(&lattice, 1, 1)[node] = 1.0 / WIDE;
    }
    double after[WIDE];
    lattice_propagate(&lattice, 1, (double[]){0.3, 0.7}, after);
    for (size_t node = 0; node < WIDE; node++)
        CHECK_NEAR(after[node], (0.3 * (double)(node + 1) + 7) / 190, 1e-15);
    lattice_free(&lattice);
}

static void refuses_what_is_too_large(void)
{
    enum { STAGES = 200 };
    size_t counts[STAGES];
    struct lattice lattice = {0};
    for (size_t stage = 0; stage < STAGES; stage++)
        counts[stage] = MAX_NODES;
    CHECK(!lattice_allocate(&lattice, STAGES, counts, &error) && strstr(error.text, "transitions"));
    for (size_t stage = 0; stage < STAGES; stage++)
        counts[stage] = 2;
    REQUIRE(lattice_allocate(&lattice, STAGES, counts, &error));
    for (size_t stage = 0; stage < STAGES; stage++)
        for (size_t i = 0; i < (stage == 0 ? 2 : 4); i++)
            lattice.stages[stage].arrival[i] = 0.5;
    struct tree tree;
    CHECK(!tree_unfold(&lattice, &tree, &error) && strstr(error.text, "at stage 17 of 200"));
    lattice_free(&lattice);
}

int main(void)
{
    RUN(reads_and_writes_the_same_text);
    RUN(reads_and_writes_dates_noise_and_a_cycle);
    RUN(refuses_faulty_dates_noise_and_cycles);
    RUN(passes_over_a_column_of_remarks);
    RUN(refuses_a_file_cut_at_any_byte);
    RUN(reads_what_spreadsheets_and_r_write);
    RUN(names_the_line_and_the_fault);
    RUN(tree_draws_and_propagation_agree);
    RUN(propagates_through_a_wide_stage);
    RUN(refuses_what_is_too_large);
    return check_status();
}
