#include "support/simulator.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Waits for this mark on stdout, and returns what came before it. */
static const char *read_up_to(struct simulator *simulator, const char *mark)
{
    for (const int64_t deadline_ms = harness_deadline();;) {
        const bool was_running = child_is_running(simulator->child);
        char *output = file_read(simulator->child->output_path);
        const char *start = output + simulator->output_seen;
        const char *end = strstr(start, mark);
        const char *text = end ? textf("%.*s", (int)(end - start), start) : NULL;

        free(output);
        if (text) {
            simulator->output_seen += strlen(text) + strlen(mark);
            return text;
        }
        if (!was_running) {
            harness_fail("the simulator ended with status %d", simulator->child->status);
        }
        harness_pause(deadline_ms, "the simulator");
    }
}

struct simulator *simulator_start(const char *format, ...)
{
    FORMATTED(arguments, format);
    struct simulator *simulator = harness_defer(free, memory_new(1, sizeof(*simulator)));

    simulator->child = child_start("simulator", BUILD_DIR "/display2mqtt-sim %s", arguments);
    simulator->sections = read_up_to(simulator, "; ready\n");
    return simulator;
}

const char *simulator_section(const struct simulator *simulator, const char *name)
{
    const char *start = strstr(simulator->sections, textf("[display %s]\n", name));
    const char *end = start ? strstr(start, "\n\n") : NULL;

    if (!end) {
        harness_fail("the simulator has no display %s", name);
    }
    return textf("%.*s\n", (int)(end - start), start);
}

const char *simulator_link(const struct simulator *simulator, const char *name)
{
    static const char key[] = "\nlink = ";
    const char *link = strstr(simulator_section(simulator, name), key) + strlen(key);

    return textf("%.*s", (int)strcspn(link, "\n"), link);
}

const char *simulator_ask(struct simulator *simulator, const char *format, ...)
{
    FORMATTED(command, format);

    dprintf(simulator->child->input, "%s\n", command);
    const char *answer = read_up_to(simulator, "\n");
    if (strncmp(answer, "ok", 2) != 0) {
        harness_fail("the simulator answered '%s' with '%s'", command, answer);
    }
    return answer + (answer[2] == ' ' ? 3 : 2);
}

long simulator_count(struct simulator *simulator, const char *format, ...)
{
    FORMATTED(command, format);
    return strtol(simulator_ask(simulator, "%s", command), NULL, 10);
}

void simulator_await(struct simulator *simulator, const char *setting, const char *value)
{
    AWAIT(strcmp(simulator_ask(simulator, "get %s", setting), value) == 0);
}

long simulator_connections(struct simulator *simulator, const char *name, const char *figure)
{
    const char *found = strstr(simulator_ask(simulator, "connections %s", name), figure);

    if (!found) {
        harness_fail("the simulator counts no connections as %s", figure);
    }
    return strtol(found + strlen(figure) + 1, NULL, 10);
}
