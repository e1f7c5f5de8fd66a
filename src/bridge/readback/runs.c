#include "bridge/readback/runs.h"

#include "base/random.h"
#include "base/text.h"
#include "mqtt/json.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

struct runs runs_new(void)
{
    struct runs runs = {0};

    snprintf(runs.own, sizeof(runs.own), "%016" PRIx64, random_number());
    return runs;
}

void runs_add_to_list(struct runs *runs, cJSON *list, bool stopped, bool clashes)
{
    runs->has_published = true;
    json_add(list, "run", json_text(runs->own));
    json_add(list, "session", json_integer(runs->session));
    json_add(list, "stopped", cJSON_CreateBool(stopped));
    json_add(list, "id_is_shared", cJSON_CreateBool(clashes));
}

enum author runs_author(struct runs *runs, const cJSON *list, bool retained)
{
    const char *run = json_text_at(list, "run");
    const cJSON *session = json_at(list, "session");

    if (run != NULL && strcmp(run, runs->own) == 0) {
        return AUTHOR_THIS_RUN;
    }
    const uint64_t hash = text_hash(TEXT_HASH_START, run != NULL ? run : "");
    const int64_t number = cJSON_IsNumber(session) ? session->valueint : 0;

    if (hash != runs->other_hash) {
        runs->other_hash = hash;
        runs->other_session = number;
    }
    /* An unknown retained list proves nothing: a broker that crashed restores an old one. */
    runs->clashes |= number > runs->other_session || (!retained && runs->has_published);
    return runs->clashes ? AUTHOR_CLASH : AUTHOR_EARLIER_RUN;
}

int64_t runs_cleanup_delay_ms(const cJSON *list)
{
    if (cJSON_IsTrue(json_at(list, "stopped"))) {
        return 0;
    }
    return cJSON_IsTrue(json_at(list, "id_is_shared")) ? SLOW_CLASH_SHOWS_MS : CLASH_SHOWS_MS;
}
