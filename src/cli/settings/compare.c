#include "cli/settings/compare.h"

#include "base/memory.h"
#include "cli/settings/file.h"
#include "codecs/profiles/catalogue.h"
#include "mqtt/batch.h"
#include "mqtt/json_parser.h"
#include "mqtt/render.h"

#include <stdlib.h>
#include <string.h>

static bool is_broadcast(const struct recipient *recipient)
{
    return recipient->display.settings->broadcast;
}

static bool belongs_to_one_unit(const struct recipients *recipients, const char *name)
{
    const struct catalogue_entry *meaning = catalogue_find(name);

    for (size_t i = 0; meaning == NULL && i < recipients->count; i++) {
        const struct property *row =
            profile_property(recipients->list[i].display.settings->profile, name);

        meaning = row != NULL ? row->meaning : NULL;
    }
    return meaning != NULL && meaning->use == USE_UNIT;
}

static void drop_unit_settings(const struct recipients *recipients, cJSON *settings)
{
    const bool is_shared = recipients->is_group || is_broadcast(recipients->list);

    for (cJSON *setting = settings->child, *next = NULL; setting != NULL; setting = next) {
        next = setting->next;
        if (is_shared && belongs_to_one_unit(recipients, setting->string)) {
            output_error("%s skipped: it belongs to one unit", setting->string);
            cJSON_Delete(cJSON_DetachItemViaPointer(settings, setting));
        }
    }
}

/* A broadcast cannot be read, and would overwrite the members that are right already. */
void compare_begin(struct comparison *comparison, cJSON *settings)
{
    const struct recipients *recipients = comparison->recipients;

    drop_unit_settings(recipients, settings);
    comparison->settings = settings;
    for (size_t i = 0; i < recipients->count; i++) {
        comparison->skips_broadcasts |= !is_broadcast(&recipients->list[i]);
    }
    for (size_t i = 0; comparison->skips_broadcasts && i < recipients->count; i++) {
        if (is_broadcast(&recipients->list[i])) {
            output_error("%s skipped: it is a broadcast", recipients->list[i].name);
        }
    }
}

static void skip(struct comparison *comparison, const struct recipient *recipient,
                 const char *property, const char *cause)
{
    output_error("%s %s skipped: %s", recipient->name, property, cause);
    comparison->skipped++;
}

static void pass_unverified(const struct comparison *comparison, const struct recipient *recipient,
                            const cJSON *setting, const char *cause)
{
    output_error("%s %s cannot be verified: %s", recipient->name, setting->string, cause);
    comparison->differs(comparison->context,
                        &(struct difference){.recipient = recipient, .setting = setting});
}

static bool parse_setting(const struct recipient *recipient, const cJSON *setting,
                          struct request *request, struct result *refusal)
{
    *request = (struct request){0};
    return batch_check(&recipient->display, setting->string, &(struct payload){.json = setting},
                       request, refusal);
}

/* A file that was written by hand may hold more than save prints, such as power. */
static bool can_be_applied(const struct property *property)
{
    return property->meaning->use != USE_ACTION && !property->destructive &&
           strcmp(property->name, "clock") != 0;
}

/* Adds the setting to the recipient's gets, if it fits and can be compared. */
static void plan(struct comparison *comparison, struct recipient *recipient, const cJSON *setting)
{
    struct request request;
    struct result refusal;

    if (!parse_setting(recipient, setting, &request, &refusal)) {
        skip(comparison, recipient, setting->string, refusal.message);
    } else if (!can_be_applied(request.property)) {
        skip(comparison, recipient, setting->string, "Only 'display2mqtt set' sends it.");
    } else if (!(property_access(request.property, is_broadcast(recipient)) & ACCESS_READ)) {
        pass_unverified(comparison, recipient, setting, "It cannot be read.");
    } else if (request.intent.kind != INTENT_VALUE) {
        pass_unverified(comparison, recipient, setting, "Only the display knows its range.");
    } else {
        recipient->command = recipient->command != NULL ? recipient->command : cJSON_CreateArray();
        cJSON_AddItemToArray(recipient->command, json_text(setting->string));
    }
}

/* A schedule in a file may give only some of its keys. */
static bool agrees(const cJSON *wanted, const cJSON *found)
{
    if (!cJSON_IsObject(wanted)) {
        return cJSON_Compare(wanted, found, true);
    }
    for (const cJSON *key = wanted->child; key != NULL; key = key->next) {
        if (!cJSON_Compare(key, json_at(found, key->string), true)) {
            return false;
        }
    }
    return true;
}

static void compare_value(struct comparison *comparison, const struct recipient *recipient,
                          const cJSON *setting, const cJSON *found)
{
    struct request request;
    struct result refusal;

    parse_setting(recipient, setting, &request, &refusal);
    cJSON *wanted = json_make_readable(render_value(request.property, &request.intent.value));

    const struct difference difference = {recipient, setting, wanted, found};

    if (!agrees(wanted, found)) {
        comparison->differs(comparison->context, &difference);
    } else if (comparison->agrees != NULL) {
        comparison->agrees(comparison->context, &difference);
    }
    cJSON_Delete(wanted);
}

bool compare_excuses(const struct comparison *comparison, const struct recipient *recipient,
                     const cJSON *result)
{
    const cJSON *setting = json_at(comparison->settings, json_text_at(result, "property"));
    const bool is_refused = result_has_reason(result, REASON_REFUSED) ||
                            result_has_reason(result, REASON_UNSUPPORTED) ||
                            result_has_reason(result, REASON_NOT_APPLIED);

    if (!is_refused || setting == NULL ||
        !setting_is_dormant(comparison->settings, setting, recipient->display.settings->profile)) {
        return false;
    }
    output_note("%s %s left as it is: it has no effect with this tiling.", recipient->name,
                setting->string);
    return true;
}

static void on_read(void *context, struct recipient *recipient, const cJSON *result)
{
    struct comparison *comparison = context;
    const cJSON *setting = json_at(comparison->settings, json_text_at(result, "property"));
    const cJSON *value = json_at(result, "value");
    const char *message = json_text_at(result, "message");
    const char *cause = message != NULL ? message : "The display does not report it.";

    if (recipient->dropped || setting == NULL) {
        return;
    }
    /* Some displays are silent in standby, and power ON still reaches them. */
    if ((recipient->offline && strcmp(setting->string, "power") != 0) ||
        result_has_reason(result, REASON_STANDBY)) {
        output_error("%s is %s, so its settings cannot be verified or written", recipient->name,
                     recipient->offline ? "offline" : "in standby");
        recipient->dropped = true;
    } else if (compare_excuses(comparison, recipient, result)) {
        return;
    } else if (result_has_reason(result, REASON_UNSUPPORTED)) {
        skip(comparison, recipient, setting->string, cause);
    } else if (!cJSON_IsTrue(json_at(result, "ok")) || value == NULL || cJSON_IsNull(value)) {
        comparison->unread++;
        pass_unverified(comparison, recipient, setting, cause);
    } else {
        compare_value(comparison, recipient, setting, value);
    }
}

void compare_add(struct comparison *comparison, struct recipient *recipient, const cJSON *setting)
{
    if (!recipient->dropped && !(comparison->skips_broadcasts && is_broadcast(recipient))) {
        plan(comparison, recipient, setting);
    }
}

void compare_run(struct comparison *comparison)
{
    recipients_run(comparison->recipients, NULL, &(struct result_listener){comparison, on_read});
}

struct file_work {
    int (*work)(struct recipients *recipients, void *settings);
};

/* The file may name properties that only the recipients' profiles have. */
static int work_on_file(struct recipients *recipients, void *context)
{
    const struct profile **profiles =
        memory_new(recipients->count + 1, sizeof(const struct profile *));
    size_t count = 0;

    for (size_t i = 0; i < recipients->count; i++) {
        const struct profile *profile = recipients->list[i].display.settings->profile;

        if (count == 0 || profile != profiles[count - 1]) {
            profiles[count++] = profile;
        }
    }
    cJSON *settings = settings_file_read(recipients->arguments.operands[0], profiles);
    const int status =
        settings != NULL ? ((struct file_work *)context)->work(recipients, settings) : EXIT_USAGE;

    cJSON_Delete(settings);
    free(profiles);
    return status;
}

int compare_command(const char *help, int (*work)(struct recipients *, void *), int argc,
                    char **argv)
{
    const struct recipients_syntax syntax = {
        .help = help,
        .max_operands = 1,
        .if_no_operand = "name a file from 'display2mqtt save', or - for stdin",
    };
    struct recipients recipients;

    recipients_parse(&recipients, &syntax, argc, argv);
    return recipients_work(&recipients, work_on_file, &(struct file_work){work});
}
