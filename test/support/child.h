/*
 * Child processes, which die with the test. One that is still there at the end gets SIGTERM and
 * must exit 0. A sanitizer's report in any log fails the test.
 */
#ifndef SUPPORT_CHILD_H
#define SUPPORT_CHILD_H

#include "support/harness.h"

#include <sys/types.h>

#define PROGRAM BUILD_DIR "/display2mqtt"

struct child {
    const char *name;
    pid_t pid;  /* 0 once it has been waited for */
    int status; /* then: its exit status, or 128 and the signal */
    int input;  /* its stdin */
    const char *output_path;
    const char *log_path;
    size_t log_seen;
};

/* The command is one line for sh; set variables with env. /usr/sbin is searched too. */
struct child *child_start(const char *name, const char *format, ...) PRINTF_LIKE(2);

/* Runs display2mqtt with these arguments, to its end. */
struct child *program_run(const char *format, ...) PRINTF_LIKE(1);

#define assert_config_loads(text) \
    ck_assert_int_eq(program_run("check -c %s", temp_write("checked.ini", text))->status, 0)

/* Runs `probe`, and returns what it printed once `check` has accepted that. */
const char *probe_sections(const char *arguments);

/* All of its stdout, and of its stderr, so far. */
const char *child_output(const struct child *child);
const char *child_log(const struct child *child);

/* Waits for text on stderr, behind the last one that was waited for. */
void child_await_log(struct child *child, const char *text);

bool child_is_running(struct child *child);
void child_signal(const struct child *child, int signal_number);

/* Fails the test if one has crashed, so that a wait for its work need not run out. */
void children_check(void);

/* Waits for its end, and returns its status. */
int child_wait(struct child *child);

/* SIGTERM, after which it must exit 0; and SIGKILL. Both wait. */
void child_stop(struct child *child);
void child_kill(struct child *child);

struct child_usage {
    long descriptors;
    long threads;
    long rss_kib;
    long heap_kib; /* the part of it that is not code or files */
};

struct child_usage child_usage(const struct child *child);

#endif
