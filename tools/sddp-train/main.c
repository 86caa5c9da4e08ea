/* sddp-train: from a model and a lattice to a policy. */
#include "common/output.h"
#include "solve/sddp/train.h"
#include "starting_point.h"

int main(int argc, char **argv)
{
    struct training_settings settings;
    int status;
    if (!training_settings_parse(argc, argv, &settings, &status))
        return status;

    struct error error;
    struct policy policy = {0};
    struct output output = {0};
    struct run run = {.settings = &settings, .policy = &policy};
    bool succeeded = output_open(&output, settings.output_path, OUTPUT_BINARY, &error) &&
                     read_starting_point(&settings, &policy, &error) &&
                     training_settings_complete(&settings, &policy, &error) &&
                     train(&run, &error) && policy_write(&policy, output.stream, &error);
    succeeded = output_close(&output, succeeded, &error);
    if (succeeded)
        run_report(&run);
    policy_free(&policy);
    return command_finish(succeeded, &error);
}
