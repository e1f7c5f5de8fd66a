#include "bench/bare_polls.h"

#include "base/array.h"
#include "bench/bare_link.h"
#include "bench/rows.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    INTERVAL_MS = 5000,
    STRETCH_MS = 250,
    GAP_MS = 50,
    LINKS_PER_MS = 5,
};

static const uint8_t reads[] = {0x19, 0xAD, 0x45};

struct polled *polled_connect(const char *path, size_t *count)
{
    static struct polled displays[MANY_DISPLAYS];
    FILE *file = fopen(path, "r");
    char line[16];

    if (file == NULL) {
        err(EXIT_FAILURE, "%s", path);
    }
    for (*count = 0; *count < ARRAY_SIZE(displays) && fgets(line, sizeof(line), file); ++*count) {
        displays[*count] = (struct polled){
            .link = bare_link_open((int)strtol(line, NULL, 10)),
            .start_ms = (int)*count / LINKS_PER_MS,
            .rest_ms = INTERVAL_MS - 2 * GAP_MS + (int)(random() % STRETCH_MS),
        };
    }
    fclose(file);
    return displays;
}

void polled_send(const struct polled *display)
{
    bare_link_send(display->link, &reads[display->step], 1);
}

int polled_receive(struct polled *display)
{
    bare_link_receive(display->link);
    display->step = (display->step + 1) % ARRAY_SIZE(reads);
    return display->step > 0 ? GAP_MS : display->rest_ms;
}
