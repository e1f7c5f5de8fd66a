#include "support/child.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SIGNALLED = 128,
    CANNOT_START = 127,
};

static void redirect(int descriptor, const char *path)
{
    dup2(open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600), descriptor);
}

static _Noreturn void become(const struct child *child, const char *script, int input, pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent) {
        signal(SIGPIPE, SIG_DFL);
        dup2(input, STDIN_FILENO);
        redirect(STDOUT_FILENO, child->output_path);
        redirect(STDERR_FILENO, child->log_path);
        execl("/bin/sh", "sh", "-c", script, (char *)NULL);
    }
    _exit(CANNOT_START);
}

static void finish(void *thing)
{
    struct child *child = thing;

    if (child->pid != 0) {
        child_stop(child);
    }
    close(child->input);
    free(child);
}

struct child *child_start(const char *name, const char *format, ...)
{
    static unsigned serial;
    FORMATTED(command, format);
    const char *script = textf("PATH=$PATH:/usr/local/sbin:/usr/sbin; exec %s", command);
    struct child *child = memory_new(1, sizeof(*child));
    const pid_t parent = getpid();
    int input[2];

    serial++;
    child->name = textf("%s", name);
    child->output_path = temp_path(textf("%02u-%s.stdout.log", serial, name));
    child->log_path = temp_path(textf("%02u-%s.stderr.log", serial, name));
    child->pid = pipe2(input, O_CLOEXEC) == 0 ? fork() : -1;
    if (child->pid < 0) {
        harness_fail("cannot start %s: %s", name, strerror(errno));
    }
    if (child->pid == 0) {
        become(child, script, input[0], parent);
    }
    close(input[0]);
    child->input = input[1];
    return harness_defer(finish, child);
}

struct child *program_run(const char *format, ...)
{
    FORMATTED(arguments, format);
    struct child *child = child_start("display2mqtt", PROGRAM " %s", arguments);

    child_wait(child);
    return child;
}

const char *child_output(const struct child *child)
{
    return harness_defer(free, file_read(child->output_path));
}

const char *child_log(const struct child *child)
{
    return harness_defer(free, file_read(child->log_path));
}

static bool finds_in_log(struct child *child, const char *text)
{
    const bool was_running = child_is_running(child);
    char *log = file_read(child->log_path);
    const char *found = strstr(log + child->log_seen, text);
    const bool is_there = found != NULL;

    if (is_there) {
        child->log_seen = (size_t)(found - log) + strlen(text);
    }
    free(log);
    if (!is_there && !was_running) {
        harness_fail("%s ended with status %d before it logged '%s'", child->name, child->status,
                     text);
    }
    return is_there;
}

void child_await_log(struct child *child, const char *text)
{
    const char *awaited = textf("%s to log '%s'", child->name, text);

    for (const int64_t deadline_ms = harness_deadline(); !finds_in_log(child, text);) {
        harness_pause(deadline_ms, awaited);
    }
}

bool child_is_running(struct child *child)
{
    int status;

    if (child->pid == 0 || waitpid(child->pid, &status, WNOHANG) <= 0) {
        return child->pid != 0;
    }
    child->pid = 0;
    child->status = WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status);

    const char *log = child_log(child);
    if (strstr(log, "Sanitizer:") || strstr(log, "runtime error:")) {
        harness_fail("a sanitizer found a fault in %s", child->name);
    }
    return false;
}

void children_check(void)
{
    siginfo_t end = {0};

    if (waitid(P_ALL, 0, &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid == 0) {
        return;
    }
    if (end.si_code == CLD_EXITED ? end.si_status == CANNOT_START
                                  : end.si_status == SIGSEGV || end.si_status == SIGABRT) {
        harness_fail("a child has crashed or could not be started (%d)", end.si_status);
    }
}

void child_signal(const struct child *child, int signal_number)
{
    if (child->pid == 0) {
        harness_fail("%s has ended already, with status %d", child->name, child->status);
    }
    kill(child->pid, signal_number);
}

int child_wait(struct child *child)
{
    const char *awaited = textf("%s to end", child->name);

    for (const int64_t deadline_ms = harness_deadline(); child_is_running(child);) {
        harness_pause(deadline_ms, awaited);
    }
    return child->status;
}

void child_stop(struct child *child)
{
    /* SIGCONT goes first: behind SIGTERM it could undo the stop by which a leak check works. */
    child_signal(child, SIGCONT);
    child_signal(child, SIGTERM);
    if (child_wait(child) != 0) {
        harness_fail("%s ended with status %d", child->name, child->status);
    }
}

void child_kill(struct child *child)
{
    child_signal(child, SIGKILL);
    child_wait(child);
}

static long number_after(const char *text, const char *label)
{
    const char *found = strstr(text, label);

    if (!found) {
        harness_fail("the process has no %s", label);
    }
    return strtol(found + strlen(label), NULL, 10);
}

struct child_usage child_usage(const struct child *child)
{
    const char *status = harness_defer(free, file_read(textf("/proc/%d/status", child->pid)));
    struct child_usage usage = {
        .threads = number_after(status, "Threads:"),
        .rss_kib = number_after(status, "VmRSS:"),
        .heap_kib = number_after(status, "RssAnon:"),
    };
    glob_t descriptors = {0};

    glob(textf("/proc/%d/fd/*", child->pid), GLOB_NOSORT, NULL, &descriptors);
    usage.descriptors = (long)descriptors.gl_pathc;
    globfree(&descriptors);
    return usage;
}

const char *probe_sections(const char *arguments)
{
    const struct child *probe = program_run("probe %s", arguments);

    ck_assert_int_eq(probe->status, 0);
    assert_config_loads(child_output(probe));
    return child_output(probe);
}
