/* display2mqtt-sim: simulated displays on pseudo-terminals and loopback TCP ports. */
#include "base/file_limit.h"
#include "base/log.h"
#include "sim/serve/command.h"
#include "sim/serve/control.h"

#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    EXIT_USAGE = 2,
    GO_ON = -1,
};

static const char help_head[] =
    "Usage: display2mqtt-sim [--quiet | --trace] LINK...\n"
    "Simulates displays, and prints the bridge's config sections for them on stdout.\n"
    "\n"
    "LINK is [NAME=]PROFILE[:ID[-ID]][+PROFILE:ID...][,KEY[=VALUE]...]\n"
    "\n"
    "Examples:\n"
    "  display2mqtt-sim agneovo-qm                     one display on a free TCP port\n"
    "  display2mqtt-sim lobby=agneovo-va,pty=/tmp/va   on a serial port\n"
    "  display2mqtt-sim wall=agneovo-vw:1-4,baud=9600  a daisy chain at wire speed\n"
    "  display2mqtt-sim shop=agneovo-qm,copies=5000    a fleet\n"
    "\n"
    "Options:\n"
    "  -q, --quiet    log offences only, not each change\n"
    "      --trace    log every frame in hex\n"
    "  -h, --help, --version\n"
    "\n"
    "Keys:\n"
    "  tcp[=PORT], tcp6[=PORT]    on 127.0.0.1 (the default) or ::1\n"
    "  pty[=SYMLINK]              on a pseudo-terminal\n"
    "  copies=N                   N such links, NAME_1 to NAME_N\n"
    "  SETTING=VALUE              as in power=OFF; also max_volume=60\n"
    "  quick                      no gaps, waits, warming or cooling\n"
    "  The line:  baud=N gap_ms=N waive_waits seed=N\n"
    "  TCP:       one_client newest_client close_after_reply close_idle_ms=N\n"
    "             wake_ms=N on_ends_session gateway\n"
    "  Rows:      sparse lacks=SETTING ignores_lacking mode_locks\n"
    "  Displays:  dead silent_in_standby off_wakes answers_broadcast boot_ms=N\n"
    "             switching_ms=N work_ms=N reply_delay_ms=N reads_in_standby\n"
    "             warm_ms=N cool_ms=N\n"
    "  AG Neovo:  status_before_report generic_ack\n"
    "  iiyama:    header=id|zero_id|id_zero start_byte_01 low_page_2 hex_text x4071\n"
    "  Samsung:   pc_mode mute_lock_ms=N no_status secured password=PIN old_tls\n"
    "             blocked wall_needs_tiling\n"
    "  LG:        pc_mode other_case long_id id_0_in_standby\n"
    "  Philips:   reply_group=N nack_for_lacking untagged_schedules\n"
    "  NEC:       busy_ms=N old_key_reply no_minutes\n"
    "  PJLink:    password=TEXT md5_only sha256_only challenge=HEX class_1_inputs\n"
    "             other_case erra_as_value loose_texts\n"
    "  Sony:      chatty\n"
    "  Sharp:     username=TEXT password=TEXT prompt_ends_line reply_id=N av_inputs\n"
    "  ViewSonic: chatty padding=none|nul|space|line\n"
    "  BenQ:      padding second_off steps_only mx613st w700 w1100 w1110 x3000i\n"
    "  Epson:     password=TEXT blocked chatty\n"
    "  Optoma:    password=PIN prompt telnet ignores_id_0 status_before_report\n"
    "             other_case chatty padding\n"
    "\n"
    "Commands on stdin (NAME is a display, a link, or a pattern such as *):\n";

static const char help_tail[] =
    "\n"
    "Faults: lose_request parse_error refuse ignore_write apply_late round clamp\n"
    "  substitute disturb other_code short_report wrong_id lose_reply replace_reply\n"
    "  corrupt_reply flip_bit late_reply double_reply trickle noise echo; with\n"
    "  times=N skip=N per_mille=N amount=N bytes=HEX property=SETTING\n"
    "  access=reads|writes other=SETTING value=VALUE\n"
    "\n"
    "Profiles:\n";

static void print_help(void)
{
    fputs(help_head, stdout);
    sim_print_commands();
    fputs(help_tail, stdout);
    for (size_t i = 0; sim_profile_name(i) != NULL; i++) {
        printf("  %s\n", sim_profile_name(i));
    }
}

static int wrong_usage(const char *link, const char *cause)
{
    if (cause != NULL) {
        fprintf(stderr, "display2mqtt-sim: %s%s%s\n", link, *link == '\0' ? "" : ": ", cause);
    }
    fputs("Try 'display2mqtt-sim --help'.\n", stderr);
    return EXIT_USAGE;
}

/* An exit status, or GO_ON. */
static int read_options(int argc, char **argv)
{
    static const struct option options[] = {
        {"quiet", no_argument, NULL, 'q'},
        {"trace", no_argument, NULL, 't'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},
        {0},
    };

    for (;;) {
        switch (getopt_long(argc, argv, "qh", options, NULL)) {
        case -1:
            return GO_ON;
        case 'q':
            log_set_level(LOG_LEVEL_WARNING);
            break;
        case 't':
            log_set_level(LOG_LEVEL_DEBUG);
            break;
        case 'h':
            print_help();
            return EXIT_SUCCESS;
        case 'V':
            puts("display2mqtt-sim " VERSION);
            return EXIT_SUCCESS;
        default:
            return wrong_usage("", NULL);
        }
    }
}

static int read_links(struct sim_site *site, int count, char *const *links)
{
    char error[SIM_ERROR_SIZE];

    if (count == 0) {
        return wrong_usage("", "name a profile, as in: display2mqtt-sim agneovo-qm");
    }
    for (int i = 0; i < count; i++) {
        if (!sim_site_add(site, links[i], error)) {
            return wrong_usage(links[i], error);
        }
    }
    return sim_site_check(site, error) ? GO_ON : wrong_usage("", error);
}

static int serve(const struct sim_site *site, bool has_stdin)
{
    if (!sim_site_start(site)) {
        return EXIT_FAILURE;
    }
    sim_site_print_config(site);
    puts("; ready");
    fflush(stdout);
    if (has_stdin) {
        sim_control_start(site);
    }
    return sim_loop_run();
}

int main(int argc, char **argv)
{
    const bool has_stdin = fcntl(STDIN_FILENO, F_GETFD) >= 0;
    struct sim_site site = {0};
    int status = read_options(argc, argv);

    if (status != GO_ON) {
        return status;
    }
    file_limit_raise(); /* each link takes two descriptors */
    if (!sim_loop_open()) {
        log_error("cannot start: %s", strerror(errno));
        return EXIT_FAILURE;
    }
    status = read_links(&site, argc - optind, argv + optind);
    if (status == GO_ON) {
        status = serve(&site, has_stdin);
    }
    sim_site_free(&site);
    sim_loop_close();
    return status;
}
