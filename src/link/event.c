#include "link/event.h"

#include "codecs/profiles/catalogue.h"

#include <string.h>

const char *event_subject(const struct event *event)
{
    return event->property != NULL ? event->property->name : "online";
}

const char *event_author(const struct event *event)
{
    switch (event->origin) {
    case ORIGIN_COMMAND:
        return "command";
    case ORIGIN_KEEP:
        return "keep";
    case ORIGIN_HOURS:
        return "hours";
    case ORIGIN_SCENE:
    case ORIGIN_HOLD:
        return "scene";
    default:
        return "display";
    }
}

bool property_makes_events(const struct property *property)
{
    switch (property->meaning->use) {
    case USE_MEASUREMENT:
    case USE_IDENTITY:
    case USE_ACTION:
        return false;
    case USE_STATUS:
        return strcmp(property->name, "signal") == 0;
    default:
        return strcmp(property->name, "clock") != 0;
    }
}
