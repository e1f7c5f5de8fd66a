/*
 * One step of a job, and the ways in which it can end the job. A result is large and a worker's
 * stack is paid for by the page, so the endings are kept out of the frames of job.c.
 */
#ifndef LINK_DEVICE_JOB_STEP_H
#define LINK_DEVICE_JOB_STEP_H

#include "link/device/job/job.h"

/* Everything that one step looks at. The functions that take it return true if the job ends. */
struct step {
    struct job *job;
    const struct job_view *view;
    const struct exchange *exchange; /* NULL at the start */
    struct result *result;
};

/* These go on with the job, and so return false. */
bool step_enter(const struct step *step, enum stage stage, const struct message *message);
bool step_repeat(const struct step *step);
bool step_write_again(const struct step *step);

/* A display that is starting up is waited for, and that uses up no retry. */
bool step_awaits_start(const struct step *step);
bool step_met_silence(const struct step *step);

/* The value that the present exchange reports for the job's row; it may be unknown. */
struct value step_read_value(const struct step *step);

bool step_end_verified(const struct step *step, int16_t code);
bool step_end_not_applied(const struct step *step, bool took_other);
bool step_end_ok(const struct step *step, enum status status, int16_t code);
bool step_end_unavailable(const struct step *step, enum reason reason);
bool step_end_timeout(const struct step *step, bool written);
bool step_end_refused_as(const struct step *step, enum refusal refusal, int16_t code);
bool step_end_refused(const struct step *step);
bool step_end_wrong_value(const struct step *step, enum value_error error,
                          const struct value *current);
bool step_end_unfit(const struct step *step);

/* ACK, with the job's own acknowledgement and the value as it was found. */
bool step_end_as_found(const struct step *step, bool verified);

#endif
