/* A job's write: what goes out, and whether it goes out again. */
#ifndef LINK_DEVICE_JOB_WRITE_H
#define LINK_DEVICE_JOB_WRITE_H

#include "link/device/job/step.h"

/* Works out the target. job->data holds the report just read, where there was one. */
bool write_prepare(const struct step *step);

/* The data to send now, with a clock's time as of this moment. */
void write_fill(struct job *job, const struct job_view *view, struct record *data);

/* For an exchange of STAGE_WRITE. */
bool write_step(const struct step *step);
bool write_step_raw(const struct step *step);

/* Counts a write that has failed, and tells whether another may follow. */
bool write_may_retry(const struct step *step);

#endif
