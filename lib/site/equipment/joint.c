#include "site/equipment/joint.h"

#include <string.h>

static double span_mwh(const struct battery_rating *rating)
{
    return rating->max_level_mwh - rating->min_level_mwh;
}

void joint_rate(struct storage_model *model)
{
    struct battery_rating *joint = &model->joint;
    *joint = (struct battery_rating){0};
    for (size_t i = 0; i < model->store_count; i++)
        battery_add_sizes(joint, &model->stores[i].rating, 1);
    joint->charge_efficiency = joint->discharge_efficiency = model->store_count == 0;
    for (size_t i = 0; i < model->store_count; i++) {
        const struct battery_rating *own = &model->stores[i].rating;
        double share = span_mwh(own) / span_mwh(joint);
        joint->charge_efficiency += share * own->charge_efficiency;
        joint->discharge_efficiency += share * own->discharge_efficiency;
        joint->self_discharge += share * own->self_discharge;
        joint->wear_cost += share * own->wear_cost;
        joint->end_value += share * own->end_value;
    }
}

double joint_level_mwh(const struct storage_model *model, const double *state)
{
    double level_mwh = 0;
    for (size_t i = 0; i < model->store_count; i++)
        level_mwh += clamp(state[i], model->stores[i].rating.min_level_mwh,
                           model->stores[i].rating.max_level_mwh);
    return level_mwh;
}

struct range joint_flow_limits(const struct storage_step *step)
{
    if (step->joint.is_narrowed)
        return (struct range){step->joint.least_mw, step->joint.most_mw};
    struct range sum = {0, 0};
    for (size_t i = 0; i < step->model->store_count; i++) {
        struct range own = store_flow_limits(step, i);
        sum = (struct range){sum.low + own.low, sum.high + own.high};
    }
    return sum;
}

static struct joint_step joint_reach(struct storage_step *step)
{
    struct joint_step sum = {.is_narrowed = true};
    batteries_keep_limits(step);
    for (size_t i = 0; i < step->model->store_count; i++) {
        sum.least_mw += step->stores[i].least_mw;
        sum.most_mw += step->stores[i].most_mw;
    }
    return sum;
}

void joint_narrow(struct storage_step *step, const double *incoming)
{
    if (step->model->store_count < 2)
        return;
    /* The step will begin again, and `incoming` may be its own state. */
    double kept[MAX_STATES];
    memcpy(kept, step->state, step->model->state_count * sizeof *kept);
    storage_step_begin(step, incoming);
    step->joint = joint_reach(step);
    memcpy(step->state, kept, step->model->state_count * sizeof *kept);
}

/* In proportion to what each can do. That cost less in replays than keeping their levels, or their
 * hours to empty, alike. */
void joint_share(struct storage_step *step, double mw)
{
    if (step->model->store_count == 1) {
        step->stores->mw = clamp(mw, step->stores->least_mw, step->stores->most_mw);
        return;
    }
    struct joint_step reach = joint_reach(step);
    double share = mw / (mw > 0 ? greater(reach.most_mw, mw) : lesser(reach.least_mw, mw));
    for (size_t i = 0; i < step->model->store_count; i++) {
        struct store_step *store = &step->stores[i];
        store->mw = share * (mw > 0 ? store->most_mw : store->least_mw);
    }
}
