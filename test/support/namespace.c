#include "support/namespace.h"

#include "support/child.h"

#include <fcntl.h>
#include <sched.h>
#include <string.h>
#include <sys/mount.h>
#include <unistd.h>

static bool write_text(const char *path, const char *text)
{
    const int file = open(path, O_WRONLY);
    const bool written = write(file, text, strlen(text)) == (ssize_t)strlen(text);

    close(file);
    return written;
}

static bool become_root_of_a_namespace(void)
{
    const char *user = textf("0 %u 1", getuid());
    const char *group = textf("0 %u 1", getgid());

    return unshare(CLONE_NEWUSER) == 0 && write_text("/proc/self/uid_map", user) &&
           write_text("/proc/self/setgroups", "deny") && write_text("/proc/self/gid_map", group);
}

void namespace_enter(const char *ip_commands)
{
    const int kinds = CLONE_NEWNET | CLONE_NEWNS;

    if (unshare(kinds) != 0 && (!become_root_of_a_namespace() || unshare(kinds) != 0)) {
        SKIP("this machine allows no network namespace");
    }
    ck_assert_int_eq(mount("none", "/", "none", MS_REC | MS_PRIVATE, NULL), 0);
    namespace_change(textf("link set lo up\n%s", ip_commands));
}

void namespace_change(const char *ip_commands)
{
    const char *batch = temp_write("network", ip_commands);

    ck_assert_int_eq(child_wait(child_start("ip", "ip -batch '%s'", batch)), 0);
}
