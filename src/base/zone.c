#include "base/zone.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define LOCAL_ZONE "/etc/localtime"
#define ZONE_FOLDER "zoneinfo/"

char *zone_name(void)
{
    char path[PATH_MAX] = "";
    const char *zone = getenv("TZ");

    if (zone == NULL && readlink(LOCAL_ZONE, path, sizeof(path) - 1) > 0) {
        const char *folder = strstr(path, ZONE_FOLDER);

        zone = folder != NULL ? folder + strlen(ZONE_FOLDER) : path;
    }
    tzset();
    char *name = memory_copy_text(zone != NULL && zone[0] != '\0' ? zone : tzname[0]);

    text_sanitise(name);
    return name;
}

static bool is_zone_file(const char *name)
{
    const char *folder = getenv("TZDIR");
    char *path =
        name[0] == '/'
            ? memory_copy_text(name)
            : memory_format("%s/%s", folder != NULL ? folder : "/usr/share/zoneinfo", name);
    FILE *file = fopen(path, "re");
    char magic[4] = "";
    const bool is_zone = file != NULL && fread(magic, sizeof(magic), 1, file) == 1 &&
                         memcmp(magic, "TZif", sizeof(magic)) == 0;

    if (file != NULL) {
        fclose(file);
    }
    free(path);
    return is_zone;
}

/* POSIX's form begins with a name and an offset, as in CET-1CEST or <+0530>-5:30. */
static bool is_rule(const char *zone)
{
    size_t size = 0;

    while (isalpha((unsigned char)zone[size])) {
        size++;
    }
    if (zone[0] == '<' && strchr(zone, '>') != NULL) {
        size = strcspn(zone, ">") + 1;
    }
    return size >= 3 &&
           isdigit((unsigned char)zone[size + (zone[size] == '+' || zone[size] == '-')]);
}

static bool is_known(void)
{
    const char *zone = getenv("TZ");
    char target = 0;

    if (zone == NULL) {
        return readlink(LOCAL_ZONE, &target, 1) < 0 || is_zone_file(LOCAL_ZONE);
    }
    zone += zone[0] == ':';
    return zone[0] == '\0' || strcmp(zone, "UTC") == 0 || strcmp(zone, "Etc/UTC") == 0 ||
           is_zone_file(zone) || is_rule(zone);
}

char *zone_problem(void)
{
    if (is_known()) {
        return NULL;
    }
    char *name = zone_name();
    char *problem = memory_format("the time zone '%.80s' of %s is unknown, so opening hours would "
                                  "run in UTC; name one such as Europe/Berlin, and install tzdata",
                                  name, getenv("TZ") != NULL ? "TZ" : LOCAL_ZONE);

    free(name);
    return problem;
}
