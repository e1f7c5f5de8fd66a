#include "sim/serve/command.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A command runs once for each display that its pattern names, or once for each link. */
struct call {
    struct sim_port *port;
    struct sim_display *display;
    char *arguments;

    /* The result: a sum, then text. */
    unsigned long sum;
    FILE *text;
    char error[SIM_ERROR_SIZE];
};

struct command {
    const char *name;
    const char *arguments;
    const char *help;
    bool (*run)(struct call *call);
    bool once_a_link;
    bool sums;
};

static const char *separator(const struct call *call)
{
    return ftell(call->text) == 0 ? " " : "; ";
}

static bool fail_on_name(struct call *call)
{
    return sim_fail(call->error, "%s has no '%s'", sim_profile(call->display), call->arguments);
}

static bool run_get(struct call *call)
{
    const char *value = sim_get(call->display, call->arguments);

    if (value == NULL) {
        return fail_on_name(call);
    }
    fprintf(call->text, "%s%s", separator(call), value);
    return true;
}

static bool run_dump(struct call *call)
{
    const char *name = NULL;

    for (size_t i = 0; (name = sim_setting_name(call->display, i)) != NULL; i++) {
        fprintf(call->text, "%s%s=%s", separator(call), name, sim_get(call->display, name));
    }
    return true;
}

static bool refresh(struct call *call)
{
    sim_port_expect_output(call->port);
    return sim_port_refresh(call->port) ||
           sim_fail(call->error, "cannot open %s again", call->port->name);
}

static bool run_set(struct call *call)
{
    const char *key = sim_next_word(&call->arguments);

    return sim_apply_key(call->port, call->display, key, call->arguments, call->error) &&
           refresh(call);
}

static bool run_fault(struct call *call)
{
    struct sim_fault fault;

    return sim_parse_fault(call->arguments, &fault, call->error) &&
           (sim_add_fault(call->display, fault) ||
            sim_fail(call->error,
                     "a property, other or value is unknown or missing, or bytes are not hex"));
}

static bool run_clear(struct call *call)
{
    sim_clear_faults(call->display);
    return true;
}

static bool add_count(struct call *call, long count)
{
    call->sum += (unsigned long)count;
    return count >= 0 || fail_on_name(call);
}

static bool run_writes(struct call *call)
{
    return add_count(call, sim_writes(call->display, call->arguments));
}

static bool run_reads(struct call *call)
{
    return add_count(call, sim_reads(call->display, call->arguments));
}

static bool run_requests(struct call *call)
{
    call->sum += sim_requests(call->display);
    return true;
}

static bool run_struck(struct call *call)
{
    call->sum += sim_faults_struck(call->display);
    return true;
}

static bool run_offences(struct call *call)
{
    const unsigned long count = sim_bus_offences(call->port->bus);

    if (count > 0 && call->sum == 0) {
        fprintf(call->text, " %s: %s", call->port->name, sim_bus_last_offence(call->port->bus));
    }
    call->sum += count;
    return true;
}

static bool run_connections(struct call *call)
{
    const struct sim_tcp *tcp = &call->port->tcp;

    fprintf(call->text, "%stotal=%lu open=%lu most=%lu", separator(call), tcp->accepted, tcp->open,
            tcp->most_open);
    return true;
}

static bool run_refused_logins(struct call *call)
{
    call->sum += sim_bus_refused_logins(call->port->bus);
    return true;
}

static bool run_wakes(struct call *call)
{
    call->sum += call->port->wake.packets;
    return true;
}

static bool run_unplug(struct call *call)
{
    call->port->unplugged = true;
    return refresh(call);
}

static bool run_plug(struct call *call)
{
    call->port->unplugged = false;
    return refresh(call);
}

static const struct command commands[] = {
    {"get", "SETTING", "its value", .run = run_get},
    {"dump", "", "every setting", .run = run_dump},
    {"set", "KEY [VALUE]", "change a setting at the display, or any other key", .run = run_set},
    {"fault", "KIND [KEY=VALUE...]", "misbehave; as in: lose_reply times=2", .run = run_fault},
    {"clear", "", "end all faults", .run = run_clear},
    {"writes", "SETTING", "how often it was written; also key/menu", .run = run_writes,
     .sums = true},
    {"reads", "SETTING", "how often it was reported", .run = run_reads, .sums = true},
    {"requests", "", "how many were addressed to it", .run = run_requests, .sums = true},
    {"struck", "", "how often faults have struck", .run = run_struck, .sums = true},
    {"offences", "", "how many, and the link's last", .run = run_offences, .once_a_link = true,
     .sums = true},
    {"connections", "", "TCP clients: in all, now, and most at once", .run = run_connections,
     .once_a_link = true},
    {"refused_logins", "", "wrong passwords and PINs so far", .run = run_refused_logins,
     .once_a_link = true, .sums = true},
    {"wakes", "", "Wake-on-LAN packets so far", .run = run_wakes, .once_a_link = true,
     .sums = true},
    {"unplug", "", "remove the pty, or shut the TCP port", .run = run_unplug, .once_a_link = true},
    {"plug", "", "bring it back", .run = run_plug, .once_a_link = true},
};

void sim_print_commands(void)
{
    for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
        char usage[64];

        snprintf(usage, sizeof usage, "%s NAME %s", commands[i].name, commands[i].arguments);
        printf("  %-32s%s\n", usage, commands[i].help);
    }
}

static const struct command *find_command(const char *name, char error[SIM_ERROR_SIZE])
{
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
        if (strcmp(name, commands[i].name) == 0) {
            return &commands[i];
        }
        nearest_offer(&nearest, commands[i].name);
    }
    sim_fail(error, "no command '%s'%s", name,
             nearest.best != NULL ? nearest.hint : "; --help lists them");
    return NULL;
}

static bool run_once(const struct command *command, const char *arguments, struct call *call)
{
    char *copy = memory_copy_text(arguments);

    call->arguments = copy;
    sim_bus_advance_us(call->port->bus, clock_now_us());
    const bool done = command->run(call);
    free(copy);
    return done;
}

static bool run_on_matches(const struct sim_site *site, const struct command *command, char *line,
                           struct call *call)
{
    const char *pattern = sim_next_word(&line);
    bool matched = false;

    if (*pattern == '\0' || (*line == '\0') != (*command->arguments == '\0')) {
        return sim_fail(call->error, "usage: %s NAME %s", command->name, command->arguments);
    }
    for (struct sim_port *port = site->first; port != NULL; port = port->next) {
        for (size_t i = 0; i < port->display_count; i++) {
            if (fnmatch(pattern, port->displays[i].name, 0) != 0 &&
                strcmp(pattern, port->name) != 0) {
                continue;
            }
            matched = true;
            call->port = port;
            call->display = port->displays[i].display;
            if (!run_once(command, line, call)) {
                return false;
            }
            if (command->once_a_link) {
                break;
            }
        }
    }
    return matched || sim_fail(call->error, "no display '%s'", pattern);
}

void sim_run_command(const struct sim_site *site, char *line)
{
    char *text = NULL;
    size_t size = 0;
    struct call call = {.text = open_memstream(&text, &size)};

    if (call.text == NULL) {
        abort(); /* out of memory */
    }
    const struct command *command = find_command(sim_next_word(&line), call.error);
    const bool done = command != NULL && run_on_matches(site, command, line, &call);

    fclose(call.text);
    text_sanitise(done ? text : call.error);
    if (!done) {
        printf("error %s\n", call.error);
    } else if (command->sums) {
        printf("ok %lu%s\n", call.sum, text);
    } else {
        printf("ok%s\n", text);
    }
    free(text);
}
