/* The requests that wait for one display. Those that need no exchange to end are ended here. */
#ifndef LINK_DEVICE_NEXT_BACKLOG_H
#define LINK_DEVICE_NEXT_BACKLOG_H

#include "link/device/next/polls.h"
#include "link/device/reporter.h"

struct backlog {
    struct reporter *reporter;
    struct queue commands;
    struct queue joined; /* steps up or down that share the running command's write */
    uint64_t last_serial;
    int64_t waited_ms; /* the clock of command_ttl: it runs while commands cannot go out */

    /* Requests to read everything. The first get_alls_served end with the present PASS_GET_ALL. */
    struct queue get_alls;
    size_t get_alls_served;
};

void backlog_add(struct backlog *backlog, const struct request *request, int64_t now_ms);

/* Takes the first command. If it is a step up or down, those right behind it join it. */
struct request backlog_take_first(struct backlog *backlog);

/* The running command has ended. Those that joined it get the same result, each as its own. */
void backlog_end_joined(struct backlog *backlog, struct result *result, int64_t now_ms);

/* Takes back, without a result, a request that would put this kept setting back. */
void backlog_withdraw_keep(struct backlog *backlog, const struct property *property);

/* These end requests with NAV. */
void backlog_refuse_first(struct backlog *backlog, enum reason reason, int64_t now_ms);
void backlog_refuse_all(struct backlog *backlog, enum reason reason, int64_t now_ms);
void backlog_expire(struct backlog *backlog, int64_t now_ms);

/* Refuses what people have asked for, up to a power ON of their own; and the reads of a scene,
 * whose result a person waits for. */
void backlog_refuse_people(struct backlog *backlog, enum reason reason, int64_t now_ms);

/* Before this time the first command does not want to run; 0 if it names none. */
int64_t backlog_not_before(const struct backlog *backlog);

/* On the clock of command_ttl; CLOCK_NEVER if nothing waits. */
int64_t backlog_first_expiry(const struct backlog *backlog);

/* Requests that come while everything is being read share the next pass. */
void backlog_add_get_all(struct backlog *backlog, const struct request *request, int64_t now_ms);
void backlog_serve_get_alls(struct backlog *backlog, struct polls *polls, const struct power *power,
                            int64_t now_ms);

#endif
