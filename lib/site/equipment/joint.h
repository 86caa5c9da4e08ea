/* All the stores of a site taken as one, which is what the recursion plans for. For a single store
 * that is exact. Unlike stores get their mean losses, and then share each real flow. */
#ifndef SUNKEEP_SITE_EQUIPMENT_JOINT_H
#define SUNKEEP_SITE_EQUIPMENT_JOINT_H

#include "site/equipment/battery_limits.h"

/* Sets model->joint from the stores. */
void joint_rate(struct storage_model *model);
/* The sum of the stores' levels, each within its limits. */
double joint_level_mwh(const struct storage_model *model, const double *state);

/* The flows from any level, or after joint_narrow from that state. */
struct range joint_flow_limits(const struct storage_step *step);
/* One store may be empty while the others are not, so a real step is held to what they can do. It
 * lasts until the step's conditions are set again. */
void joint_narrow(struct storage_step *step, const double *incoming);
/* Sets the flows of the stores of a step that has begun, so that they add up to `mw`, which is not
 * 0, or as near as they can. */
void joint_share(struct storage_step *step, double mw);

#endif
