#include "support/harness.h"

#include "base/clock.h"
#include "base/memory.h"

#include <errno.h>
#include <ftw.h>
#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    WAIT_LIMIT_MS = 60000,
    PAUSE_MS = 5,
    LOG_TAIL_SIZE = 6000,
    PATH_SIZE = 512,
};

struct deferred {
    struct deferred *next;
    void (*undo)(void *);
    void *thing;
};

/* Each test has a folder under the root and removes it if it passes. Check runs a test in a
 * process of its own, so the parent finds the logs of all that failed, however they did. */
static char root[PATH_SIZE];
static char folder[PATH_SIZE];
static bool under_check;
static struct deferred *deferred;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void remove_tree(const char *path)
{
    nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void make_folder(char path[PATH_SIZE], const char *parent, const char *name)
{
    snprintf(path, PATH_SIZE, "%s/%s-XXXXXX", parent, name);
    if (!mkdtemp(path)) {
        perror(path);
        exit(EXIT_FAILURE);
    }
}

static void make_root(void)
{
    const char *parent = getenv("TMPDIR");

    make_folder(root, parent ? parent : "/tmp", "display2mqtt");
}

static void print_logs_and_remove_root(void)
{
    char pattern[PATH_SIZE];
    glob_t logs = {0};

    snprintf(pattern, sizeof(pattern), "%s/*/*.log", root);
    glob(pattern, 0, NULL, &logs);
    for (size_t i = 0; i < logs.gl_pathc; i++) {
        char *text = file_read(logs.gl_pathv[i]);
        const size_t size = strlen(text);

        if (size > 0) {
            fprintf(stderr, "---- %s\n%s", logs.gl_pathv[i] + strlen(root) + 1,
                    text + (size > LOG_TAIL_SIZE ? size - LOG_TAIL_SIZE : 0));
        }
        free(text);
    }
    globfree(&logs);
    remove_tree(root);
}

static void begin_test(void)
{
    signal(SIGPIPE, SIG_IGN);
    folder[0] = '\0';
}

static void end_test(void)
{
    while (deferred) {
        const struct deferred last = *deferred;

        free(deferred);
        deferred = last.next;
        last.undo(last.thing);
    }
    remove_tree(folder);
}

TCase *e2e_case(Suite *suite, const char *name)
{
    TCase *tcase = suite_case(suite, name);

    under_check = true;
    tcase_add_unchecked_fixture(tcase, make_root, print_logs_and_remove_root);
    tcase_add_checked_fixture(tcase, begin_test, end_test);
    return tcase;
}

void harness_begin(void)
{
    make_root();
    begin_test();
}

void harness_end(void)
{
    end_test();
    remove_tree(root);
}

void harness_fail(const char *format, ...)
{
    FORMATTED(message, format);

    if (under_check) {
        ck_abort_msg("%.3000s", message);
    }
    print_logs_and_remove_root();
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

void *harness_defer(void (*undo)(void *), void *thing)
{
    struct deferred *entry = memory_new(1, sizeof(*entry));

    *entry = (struct deferred){deferred, undo, thing};
    deferred = entry;
    return thing;
}

char *vtextf(const char *format, va_list arguments)
{
    char *text;

    if (vasprintf(&text, format, arguments) < 0) {
        abort();
    }
    return harness_defer(free, text);
}

char *textf(const char *format, ...)
{
    FORMATTED(text, format);
    return text;
}

size_t count_text(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)); text += strlen(part)) {
        count++;
    }
    return count;
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if (!text || (strstr(text, part) != NULL) != wanted) {
        harness_fail("%s:%d: '%s' is %s:\n%s", file, line, part, wanted ? "not in" : "in",
                     text ? text : "(null)");
    }
}

const char *temp_path(const char *name)
{
    /* Made only now, since Check names a test after its fixtures have run. */
    if (folder[0] == '\0') {
        make_folder(folder, root, under_check && tcase_name() ? tcase_name() : "test");
    }
    return textf("%s/%s", folder, name);
}

const char *temp_write(const char *name, const char *text)
{
    const char *path = temp_path(name);
    const char *draft = textf("%s.new", path);
    FILE *file = fopen(draft, "we");

    if (!file || fputs(text, file) < 0 || fclose(file) != 0 || rename(draft, path) != 0) {
        harness_fail("cannot write %s: %s", path, strerror(errno));
    }
    return path;
}

char *file_read(const char *path)
{
    FILE *file = fopen(path, "re");
    char *text = NULL;
    size_t size = 0;

    for (size_t got = BUFSIZ; got == BUFSIZ; size += got) {
        text = memory_resize(text, size + BUFSIZ, 1);
        got = file ? fread(text + size, 1, BUFSIZ, file) : 0;
    }
    text[size] = '\0';
    if (file) {
        fclose(file);
    }
    return text;
}

struct sockaddr_in loopback_address(uint16_t port)
{
    return (struct sockaddr_in){
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
}

/* The socket stays bound but never listens, which keeps the kernel from handing the port out. */
uint16_t port_reserve(void)
{
    const int holder = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const int on = 1;
    struct sockaddr_in address = loopback_address(0);
    socklen_t size = sizeof(address);

    if (bind(holder, (struct sockaddr *)&address, size) != 0 ||
        setsockopt(holder, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) != 0 ||
        getsockname(holder, (struct sockaddr *)&address, &size) != 0) {
        harness_fail("cannot reserve a port: %s", strerror(errno));
    }
    return ntohs(address.sin_port);
}

bool port_accepts(uint16_t port)
{
    const int caller = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const struct sockaddr_in address = loopback_address(port);
    const bool accepted = connect(caller, (const struct sockaddr *)&address, sizeof(address)) == 0;

    close(caller);
    return accepted;
}

int64_t harness_deadline(void)
{
    return clock_now_ms() + WAIT_LIMIT_MS;
}

void harness_pause(int64_t deadline_ms, const char *awaited)
{
    if (clock_now_ms() > deadline_ms) {
        harness_fail("waited in vain for %s", awaited);
    }
    poll(NULL, 0, PAUSE_MS);
}
