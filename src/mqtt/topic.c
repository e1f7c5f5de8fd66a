#include "mqtt/topic.h"

#include "base/memory.h"

#include <string.h>

char *topic_display(const char *base, const char *name, const char *tail)
{
    /* Every message and entity needs one, and a format takes ten times as long. */
    char *topic = memory_new(strlen(base) + strlen(name) + strlen(tail) + sizeof("//"), 1);

    stpcpy(stpcpy(stpcpy(stpcpy(stpcpy(topic, base), "/"), name), "/"), tail);
    return topic;
}

char *topic_set(const char *base, const char *name, const char *property)
{
    return memory_format("%s/%s/" TOPIC_SET "/%s", base, name, property);
}

char *topic_bridge(const char *base, const char *id, const char *tail)
{
    return memory_format("%s/" TOPIC_BRIDGE "/%s/%s", base, id, tail);
}

char *topic_bridge_page(const char *base, const char *id, size_t page)
{
    return memory_format("%s/" TOPIC_BRIDGE "/%s/" TOPIC_INFO "/%zu", base, id, page);
}

char *topic_birth(const char *discovery_prefix)
{
    return memory_format("%s/" TOPIC_BIRTH, discovery_prefix);
}

/* Returns the slash that follows the base in the topic, or NULL. */
static const char *skip_base(const char *base, const char *topic)
{
    for (; *base != '\0'; base++) {
        if (*base == '+') {
            topic += strcspn(topic, "/");
        } else if (*topic++ != *base) {
            return NULL;
        }
    }
    return *topic == '/' ? topic : NULL;
}

bool topic_split(const char *base, const char *topic, struct topic_parts *parts)
{
    const char *slash = skip_base(base, topic);
    if (slash == NULL) {
        return false;
    }
    const char *id = topic_below(slash + 1, TOPIC_BRIDGE);
    const char *name = id != NULL ? id : slash + 1;
    const size_t size = strcspn(name, "/");
    if (size == 0 || size >= sizeof(parts->name) || name[size] != '/') {
        return false;
    }
    parts->base_size = (size_t)(slash - topic);
    parts->of_bridge = id != NULL;
    memcpy(parts->name, name, size);
    parts->name[size] = '\0';
    parts->tail = name + size + 1;
    return true;
}

const char *topic_below(const char *tail, const char *level)
{
    const size_t size = strlen(level);

    if (strncmp(tail, level, size) != 0) {
        return NULL;
    }
    return tail[size] == '\0' ? tail + size : tail[size] == '/' ? tail + size + 1 : NULL;
}
