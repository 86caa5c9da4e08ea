/* The kernel estimate against a distribution that is known in closed form. */
#include "tests/unit/check.h"

#include "series/kde/conditional.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { COUNT = 20000, DRAWS = 5000 };

static double true_mean(double x)
{
    return 7 + 3 * x + 2 * x * x;
}

static double true_spread(double x)
{
    return 0.3 + 0.4 * x;
}

static struct predictors predictors_at(double x)
{
    /* A constant predictor and a repeated one must do no harm. */
    return (struct predictors){{4.2, x, -2 * x}};
}

static struct conditional fitted(void)
{
    static struct observation observations[COUNT];
    struct random random = random_stream(3, "observations", 0);
    for (size_t i = 0; i < COUNT; i++) {
        double x = 2 * ((double)i + 0.5) / COUNT;
        observations[i] = (struct observation){
            predictors_at(x), true_mean(x) + true_spread(x) * kernel_noise(&random)};
    }
    struct conditional conditional;
    struct error error;
    REQUIRE(conditional_fit(&conditional, observations, COUNT, &error));
    return conditional;
}

static void draws_follow_a_curved_mean_and_a_growing_spread(void)
{
    struct conditional conditional = fitted();
    struct random random = random_stream(3, "draws", 0);
    for (int point = 0; point < 4; point++) {
        double x = 0.13 + 0.57 * point, draws[DRAWS];
        struct predictors given = predictors_at(x);
        for (size_t i = 0; i < DRAWS; i++)
            draws[i] = conditional_draw(&conditional, &given, &random);
        /* About 280 neighbours decide each figure; these are three standard errors. */
        CHECK_NEAR(gsl_stats_mean(draws, 1, DRAWS), true_mean(x), 0.18 * true_spread(x));
        CHECK_NEAR(gsl_stats_sd(draws, 1, DRAWS), true_spread(x), 0.13 * true_spread(x));
    }
    conditional_free(&conditional);
}

static void neighbours_are_near_even_outside_the_observations(void)
{
    struct conditional conditional = fitted();
    struct random random = random_stream(3, "neighbours", 0);
    const double points[] = {-5, 0.7, 9}, nearest[] = {0, 0.35 * COUNT, COUNT - 1};
    for (size_t i = 0; i < 300; i++) {
        struct predictors given = predictors_at(points[i % 3]);
        CHECK_NEAR((double)conditional_draw_neighbour(&conditional, &given, &random),
                   nearest[i % 3], sqrt(COUNT) + 1);
    }
    conditional_free(&conditional);
}

static void a_single_observation_is_drawn_as_it_is(void)
{
    struct observation only = {predictors_at(0.4), 12.5};
    struct predictors given = predictors_at(1.7);
    struct random random = random_stream(3, "single", 0);
    struct conditional conditional;
    struct error error;
    REQUIRE(conditional_fit(&conditional, &only, 1, &error));
    CHECK_NEAR(conditional_draw(&conditional, &given, &random), 12.5, 0);
    conditional_free(&conditional);
}

int main(void)
{
    RUN(draws_follow_a_curved_mean_and_a_growing_spread);
    RUN(neighbours_are_near_even_outside_the_observations);
    RUN(a_single_observation_is_drawn_as_it_is);
    return check_status();
}
