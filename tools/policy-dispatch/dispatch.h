/* The loop of live dispatch. */
#ifndef POLICY_DISPATCH_DISPATCH_H
#define POLICY_DISPATCH_DISPATCH_H

#include "common/output.h"
#include "common/text/table.h"
#include "site/control/controller.h"

/* Answers the input's lines until it ends; `model` is that of any of the controller's policies.
 * A bad line is reported and skipped. It fails on a bad header, a failed write, or an input of
 * which no line could be used. */
bool dispatch_run(struct controller *controller, const struct storage_model *model, bool prices,
                  struct table *input, struct output *output, struct error *error);

#endif
