/* What the user sees of a run: the progress line, the log, checkpoints and the closing line. */
#ifndef SDDP_TRAIN_PROGRESS_H
#define SDDP_TRAIN_PROGRESS_H

#include "request.h"

struct progress {
    const struct training_request *request;
    FILE *log;
    double checkpoint_due_s;
};

/* Makes itself the observer of the request's settings. */
bool progress_begin(struct progress *progress, struct training_request *request,
                    struct error *error);
/* Closes the log, and returns the overall success. */
bool progress_end(struct progress *progress, bool succeeded, struct error *error);
void report_run(const struct run *run);

#endif
