/* What the rest of the device, and the steps themselves, ask about a job. */
#include "link/device/job/job.h"

bool job_is_command(const struct job *job)
{
    return job->stage != STAGE_NONE && job->request.origin != ORIGIN_POLL;
}

bool job_is_for_power(const struct job *job)
{
    return job->request.property == job->power;
}

bool job_reads_power(const struct job *job)
{
    return job->message == job->power->get;
}

bool job_writes_power(const struct job *job, bool on)
{
    return job->request.kind == REQUEST_SET && job_is_for_power(job) && job->target.known &&
           value_is_on(job->power, &job->target) == on;
}

bool job_is_owed_on(const struct job *job)
{
    return job_is_command(job) && job->request.origin != ORIGIN_COMMAND &&
           job_writes_power(job, true);
}

bool job_doubts_refusal(const struct job *job, bool may_be_late)
{
    return job->row->get != NULL && job->proof == PROOF_NONE &&
           (job->may_have_applied || may_be_late);
}

bool job_only_verifies(const struct job *job)
{
    return job->stage == STAGE_VERIFY && job->proof == PROOF_ACKNOWLEDGED;
}

struct job_read job_present_read(const struct job *job)
{
    return (struct job_read){job->stage, job->row, job->message, job->request.origin == ORIGIN_POLL,
                             job_reads_power(job)};
}

size_t job_index(const struct job *job, const struct job_view *view)
{
    return property_index(view->display->profile, job->request.property);
}

struct value job_stored_value(const struct job *job, const struct job_view *view)
{
    return value_store_get(view->values, job_index(job, view));
}
