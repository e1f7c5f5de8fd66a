#include "bench/stage.h"

#include "base/memory.h"

#include <glob.h>
#include <poll.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void unpin(void *cores)
{
    sched_setaffinity(0, sizeof(cpu_set_t), cores);
}

void stage_pin(void)
{
    static cpu_set_t before;
    cpu_set_t one;

    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    if (sched_getaffinity(0, sizeof(before), &before) != 0 ||
        sched_setaffinity(0, sizeof(one), &one) != 0) {
        harness_fail("cannot keep to one core");
    }
    harness_defer(unpin, &before);
}

struct simulator *stage_lan(const struct profile *profile, size_t count)
{
    return simulator_start("--quiet lan=%s,copies=%zu" QUICK_SIM, profile->name, count);
}

const char *stage_ports(const struct simulator *simulator)
{
    static const char host[] = "127.0.0.1:";
    char *ports = harness_defer(free, memory_new(strlen(simulator->sections), 1));
    char *end = ports;

    for (const char *at = simulator->sections; (at = strstr(at, host)) != NULL;) {
        at += strlen(host);
        end = mempcpy(end, at, strcspn(at, "\n") + 1);
    }
    return temp_write("ports", ports);
}

struct bridge_process *stage_bridge(const struct broker *broker, const char *id,
                                    const char *defaults, const char *sections)
{
    return bridge_process_start(broker, "[bridge]\nid = %s\n[defaults]\ngroups = all\n%s%s", id,
                                defaults, sections);
}

struct child *stage_bare(const char *name, const char *format, ...)
{
    FORMATTED(arguments, format);
    struct child *child = child_start(name, BUILD_DIR "/test/bench/bare/%s %s", name, arguments);

    child_await_log(child, "ready");
    return child;
}

void stage_await_quiet(struct simulator *simulator, int quiet_ms)
{
    long before;
    long requests;

    AWAIT((requests = simulator_count(simulator, "requests *")) > 0);
    do {
        before = requests;
        stage_sleep(quiet_ms);
        requests = simulator_count(simulator, "requests *");
    } while (requests != before);
}

void stage_check_offences(struct simulator *simulator)
{
    const char *offences = simulator_ask(simulator, "offences *");

    if (strcmp(offences, "0") != 0) {
        harness_fail("the simulator counts offences: %.500s", offences);
    }
}

const char *stage_input(size_t turn)
{
    return turn % 2 == 0 ? "hdmi2" : "hdmi1";
}

void stage_sleep(int duration_ms)
{
    poll(NULL, 0, duration_ms);
}

double stage_cpu_us(const struct child *child)
{
    clockid_t clock;
    struct timespec used;

    if (clock_getcpuclockid(child->pid, &clock) != 0 || clock_gettime(clock, &used) != 0) {
        harness_fail("cannot read the CPU time of %s", child->name);
    }
    return (double)used.tv_sec * 1e6 + (double)used.tv_nsec / 1e3;
}

double stage_wake_ups(const struct child *child)
{
    static const char label[] = "\nvoluntary_ctxt_switches:";
    glob_t threads = {0};
    double total = 0;

    if (glob(textf("/proc/%d/task/*/status", child->pid), GLOB_NOSORT, NULL, &threads) != 0) {
        harness_fail("cannot list the threads of %s", child->name);
    }
    for (size_t i = 0; i < threads.gl_pathc; i++) {
        char *status = file_read(threads.gl_pathv[i]);

        assert_contains(status, label);
        total += strtod(strstr(status, label) + strlen(label), NULL);
        free(status);
    }
    globfree(&threads);
    return total;
}
