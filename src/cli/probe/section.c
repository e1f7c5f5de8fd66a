#include "cli/probe/section.h"

#include "base/memory.h"
#include "base/text.h"
#include "config/config.h"
#include "config/ini.h"
#include "config/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void print_comments(const struct finding *finding)
{
    const struct profile *profile = finding->display->profile;

    if (finding->is_guess) {
        puts("; The profile is a guess: the display did not name a known model.");
        puts(finding->in_standby ? "; It is in standby. Switch it on and probe again."
                                 : "; Compare its label with 'display2mqtt profiles'.");
    }
    for (size_t i = 0; i < profile->property_count; i++) {
        if (profile->properties[i].identity && finding->values[i].known) {
            char text[VALUE_TEXT_SIZE];

            value_format(&profile->properties[i], &finding->values[i], text);
            text_sanitise(text);
            printf("; %s: %s\n", profile->properties[i].name, text);
        }
    }
}

/* In a config file a relative path would start from that file's folder. */
static void print_link(const struct link_settings *link)
{
    const bool is_relative = link->kind == LINK_SERIAL && link->address[0] != '/';
    char *folder = is_relative ? getcwd(NULL, 0) : NULL;
    char *address = memory_format("%s%s%s", folder ? folder : "", folder ? "/" : "", link->address);
    const char *quote = ini_needs_quotes(address) ? "\"" : "";

    printf("link = %s%s%s\n", quote, address, quote);
    free(address);
    free(folder);
}

/* After the link, so that the sections from several links can share a file. The caller frees it. */
static char *section_name(const struct finding *finding)
{
    const struct link_settings *link = finding->link;
    const struct display_settings *display = finding->display;
    char port[sizeof("-65535")] = "";

    if (link->kind == LINK_TCP && link->port != display->profile->tcp_port) {
        snprintf(port, sizeof(port), "-%u", link->port);
    }
    char *text = memory_format(
        "%s%s-%u", link->kind == LINK_TCP ? link->host : strrchr(link->address, '/') + 1, port,
        display->id);
    char *name = name_from(text);

    free(text);
    return name;
}

void probe_print_section(const struct finding *finding)
{
    const struct display_settings *display = finding->display;
    const struct profile *profile = display->profile;
    char *name = section_name(finding);

    /* The blank line comes first, as the file that this is added to may lack its last line end. */
    printf("\n[display %s]\n", name);
    free(name);
    print_comments(finding);
    printf("profile = %s\n", profile->name);
    print_link(finding->link);
    if (profile->max_id > 0) {
        printf("id = %u\n", display->id);
    }
    if (finding->link->baud != DEFAULT_BAUD) {
        printf("baud = %u\n", finding->link->baud);
    }
    if (profile->start_bytes.size > 0 && display->start_byte != profile->start_bytes.at[0]) {
        printf("start_byte = %02X\n", display->start_byte);
    }
    fflush(stdout);
}
