/* The read that follows every write, and the result that rests on it. */
#ifndef LINK_DEVICE_JOB_VERIFY_H
#define LINK_DEVICE_JOB_VERIFY_H

#include "link/device/job/step.h"

/* The job has made its write, with whatever proof. Returns true if no read can tell more. */
bool verify_begin(const struct step *step);

/* The write was refused, but may have been carried out. Returns true if no read can tell. */
bool verify_refusal(const struct step *step);

/* For an exchange of STAGE_VERIFY. */
bool verify_step(const struct step *step);

/* Ends the job on its proof alone. */
bool verify_give_up(const struct step *step);

#endif
