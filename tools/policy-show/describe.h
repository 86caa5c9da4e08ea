/* What a policy is and how its training went. */
#ifndef POLICY_SHOW_DESCRIBE_H
#define POLICY_SHOW_DESCRIBE_H

#include "solve/policy/policy.h"

void describe_for_people(const struct policy *policy, FILE *stream);
/* As key,value. */
void describe_as_csv(const struct policy *policy, FILE *stream);

#endif
