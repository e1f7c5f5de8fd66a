#include "link/device/job/step.h"

#include "codecs/values/field.h"

bool step_enter(const struct step *step, enum stage stage, const struct message *message)
{
    step->job->stage = stage;
    step->job->message = message;
    step->job->failed_reads = 0;
    step->job->doubts = 0;
    return false;
}

bool step_repeat(const struct step *step)
{
    step->job->retries = true;
    step->job->repeats = true;
    return false;
}

bool step_write_again(const struct step *step)
{
    step->job->retries = true;
    return step_enter(step, STAGE_WRITE, step->job->row->set);
}

struct value step_read_value(const struct step *step)
{
    struct value value = {0};

    if (step->exchange->outcome == OUTCOME_OK) {
        field_read(step->job->row, &step->exchange->reply.data, &value);
    }
    return value;
}

bool step_awaits_start(const struct step *step)
{
    return power_expects_silence(step->view->power, step->view->now_ms) && !step->view->expired;
}

bool step_met_silence(const struct step *step)
{
    return step->exchange->outcome == OUTCOME_SILENT;
}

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
    return end_job(step);
}

bool step_end_verified(const struct step *step, int16_t code)
{
    step_end_ok(step, STATUS_ACK, code);
    step->result->verified = true;
    return true;
}

bool step_end_as_found(const struct step *step, bool verified)
{
    step_end_ok(step, STATUS_ACK, step->job->code);
    step->result->value = step->job->found;
    step->result->verified = verified;
    return true;
}

bool step_end_not_applied(const struct step *step, bool took_other)
{
    *step->result = result_not_applied(&step->job->request, &step->job->found);
    step->result->took_other = took_other;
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

bool step_end_refused_as(const struct step *step, enum refusal refusal, int16_t code)
{
    *step->result =
        result_from_display(&step->job->request, step->view->display->profile, refusal, code);
    return end_job(step);
}

bool step_end_refused(const struct step *step)
{
    return step_end_refused_as(step, step->exchange->reply.refusal, step->exchange->reply.code);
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
