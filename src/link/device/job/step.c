#include "link/device/job/step.h"

static bool end_job(const struct step *step)
{
    if (step->job->target.known) {
        step->result->value = step->job->target;
    }
    step->result->attempts = step->job->attempts;
    step->job->stage = STAGE_NONE;
    return true;
}

bool step_end_ok(const struct step *step, enum status status, int16_t code)
{
    result_init(step->result, &step->job->request, status);
    step->result->code = code;
    step->result->verified = status == STATUS_ACK && step->job->stage != STAGE_WRITE;
    return end_job(step);
}

bool step_end_unavailable(const struct step *step, enum reason reason)
{
    *step->result = result_unavailable(&step->job->request, reason);
    return end_job(step);
}

bool step_end_timeout(const struct step *step, bool written)
{
    *step->result = result_timeout(&step->job->request, written);
    return end_job(step);
}

bool step_end_refused(const struct step *step)
{
    *step->result = result_from_display(&step->job->request, step->view->display->profile,
                                        &step->exchange->reply);
    return end_job(step);
}

bool step_end_wrong_value(const struct step *step, enum value_error error,
                          const struct value *current)
{
    *step->result = result_wrong_value(&step->job->request, error, current);
    return end_job(step);
}

bool step_end_unfit(const struct step *step)
{
    *step->result =
        result_refuse(&step->job->request, REASON_BAD_VALUE, "It does not fit into one frame.");
    return end_job(step);
}
