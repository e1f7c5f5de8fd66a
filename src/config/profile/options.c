#include "config/profile/options.h"

#include "base/memory.h"
#include "base/text.h"
#include "codecs/values/value.h"
#include "codecs/words.h"
#include "config/profile/pool.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool option_list_add(struct option_list *list, struct option_code option)
{
    if (list->count == OPTIONS_MAX) {
        return false;
    }
    list->at[list->count++] = option;
    list->at[list->count].name = NULL;
    return true;
}

const char *options_spell(const struct option_code *known, char *name)
{
    for (; known->name != NULL; known++) {
        if (words_alike(known->name, name)) {
            return known->name;
        }
    }
    for (char *gap = name; (gap = strpbrk(gap, " -")) != NULL;) {
        *gap = '_';
    }
    return pool_keep_text(text_lower(name));
}

static size_t count_of(const struct option_code *options)
{
    size_t count = 0;

    while (options != NULL && options[count].name != NULL) {
        count++;
    }
    return count;
}

static const char *keep_optional(const char *text)
{
    return text != NULL ? pool_keep_text(text) : NULL;
}

const struct option_code *options_keep(const struct option_code *options)
{
    const size_t count = count_of(options);
    struct option_code *plain = memory_new(count + 1, sizeof(*plain));

    for (size_t i = 0; i < count; i++) {
        plain[i].name = pool_keep_text(options[i].name);
        plain[i].code = options[i].code;
        plain[i].write_code = options[i].write_code;
        plain[i].read_only = options[i].read_only;
        plain[i].phase = options[i].phase;
        plain[i].word = keep_optional(options[i].word);
        plain[i].sent_word = keep_optional(options[i].sent_word);
    }
    const struct option_code *kept =
        count > 0 ? pool_keep(plain, (count + 1) * sizeof(*plain)) : NULL;

    free(plain);
    return kept;
}

/* A code that was only read goes with the nearest code of its name before it that is now offered.
 */
static const struct option_code *offered_twin(const struct option_code *older,
                                              const struct option_code *offered,
                                              const struct option_code *option)
{
    const struct option_code *twin = NULL;

    for (const struct option_code *other = older;
         option->read_only && other->name != NULL && other < option; other++) {
        if (strcmp(other->name, option->name) == 0 && option_by_code(offered, other->code)) {
            twin = option_by_code(offered, other->code);
        }
    }
    return twin;
}

/* The name under which an older code is still understood, or NULL. */
static const char *reported_name(const struct option_code *older, const struct option_code *offered,
                                 const struct option_code *option)
{
    const struct option_code *twin = offered_twin(older, offered, option);
    const struct option_code *namesake = option_find(offered, option->name);

    if (option_by_code(offered, option->code) != NULL) {
        return NULL;
    }
    if (twin != NULL || namesake == NULL) {
        return twin != NULL ? twin->name : option->name;
    }
    /* The name has another code. Unless that is one of its own, it means another socket. */
    const struct option_code *former = option_by_code(older, namesake->code);
    return former != NULL && strcmp(former->name, option->name) == 0 ? option->name : NULL;
}

const struct option_code *options_offer(const struct option_code *older,
                                        const struct option_code *offered)
{
    const size_t older_count = count_of(older);
    size_t count = count_of(offered);
    struct option_code *all = memory_new(count + older_count + 1, sizeof(*all));

    memcpy(all, offered, count * sizeof(*all));
    for (size_t i = 0; i < older_count; i++) {
        const char *name = reported_name(older, offered, &older[i]);

        if (name != NULL) {
            all[count++] = (struct option_code){.name = name,
                                                .code = older[i].code,
                                                .read_only = true,
                                                .phase = older[i].phase,
                                                .word = older[i].word};
        }
    }
    const struct option_code *kept = options_keep(all);

    free(all);
    return kept;
}

static bool offers_code(const struct option_code *options, uint16_t code)
{
    const struct option_code *option = option_by_code(options, code);

    return option != NULL && !option->read_only;
}

const struct option_code *options_follow(const struct option_code *own,
                                         const struct option_code *older,
                                         const struct option_code *newer)
{
    size_t count = count_of(newer);
    struct option_code *all = memory_new(count + count_of(own) + 1, sizeof(*all));

    for (size_t i = 0; i < count; i++) {
        const uint16_t code = newer[i].code;

        all[i] = newer[i];
        if (option_find(newer, newer[i].name) == NULL) {
            all[i].read_only = !offers_code(own, code);
        } else if (offers_code(older, code) && !offers_code(own, code)) {
            all[i].read_only = true;
        }
    }
    for (; own->name != NULL; own++) {
        if (option_by_code(older, own->code) == NULL && option_by_code(newer, own->code) == NULL &&
            option_find(newer, own->name) == NULL) {
            all[count++] = *own;
        }
    }
    const struct option_code *kept = options_keep(all);

    free(all);
    return kept;
}

struct option_code options_as_sent(const struct option_code *option)
{
    struct option_code sent = *option;

    sent.code = option->write_code != 0 ? option->write_code : option->code;
    sent.word = option->sent_word != NULL ? option->sent_word : option->word;
    return sent;
}

const char *options_code_text(const struct option_code *option, char text[OPTION_CODE_TEXT_SIZE])
{
    size_t used = 0;

    snprintf(text, OPTION_CODE_TEXT_SIZE, "%02X", option->code);
    for (const char *at = option->word; at != NULL && *at != '\0'; at++) {
        const bool is_plain = isgraph((unsigned char)*at) && strchr("<,;#", *at) == NULL;

        used += (size_t)snprintf(text + used, OPTION_CODE_TEXT_SIZE - used,
                                 is_plain ? "%c" : "<%02X>", (unsigned char)*at);
    }
    return text;
}
