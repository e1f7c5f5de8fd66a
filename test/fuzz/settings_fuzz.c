/* Any file of saved settings: it is refused with a place, or gives absolute values. */
#include "fuzz/fuzz.h"

#include "base/text.h"
#include "cli/settings/file.h"
#include "mqtt/batch.h"

#include <stdlib.h>
#include <string.h>

static void on_error(void *context, bool is_error, const char *text)
{
    ++*(size_t *)context;
    REQUIRE(is_error && strncmp(text, "f:", 2) == 0 && text[2] >= '1' && text[2] <= '9');
    REQUIRE(text_is_utf8(text, strlen(text)) && strchr(text, '\033') == NULL);
}

static void offer_to_each_profile(const cJSON *setting)
{
    const struct profile *const *profiles = profiles_shipped();

    for (size_t i = 0; profiles[i] != NULL; i++) {
        const struct display_settings settings = display_settings_default(profiles[i]);
        const struct display_config display = {.settings = &settings};
        struct request request = {0};
        struct result refusal;

        if (batch_check(&display, setting->string, &(struct payload){.json = setting}, &request,
                        &refusal)) {
            REQUIRE(!intent_is_relative(&request.intent));
        } else {
            REQUIRE(refusal.reason != REASON_UNKNOWN_PROPERTY && refusal.message[0] != '\0');
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t errors = 0;
    cJSON *settings = settings_file_parse("f", data, size, profiles_shipped(), on_error, &errors);

    REQUIRE((settings == NULL) == (errors > 0));
    for (const cJSON *setting = settings != NULL ? settings->child : NULL; setting != NULL;
         setting = setting->next) {
        offer_to_each_profile(setting);
    }
    cJSON_Delete(settings);
    return 0;
}
