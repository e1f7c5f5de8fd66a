#include "sim/serve/keys.h"

#include "base/array.h"
#include "base/nearest.h"
#include "sim/value.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define MAX_PREFIX "max_"

/* One of the places is set. */
struct field {
    const char *key;
    bool *flag;
    int *number;
    char *secret; /* of SIM_SECRET_SIZE */
};

static const char *const header_names[] = {
    [SIM_HEADER_ID] = "id",
    [SIM_HEADER_ZERO_ID] = "zero_id",
    [SIM_HEADER_ID_ZERO] = "id_zero",
};

static const char *const padding_names[] = {
    [SIM_USUAL_PADDING] = "usual", [SIM_NO_PADDING] = "none",   [SIM_NUL_PADDING] = "nul",
    [SIM_SPACE_PADDING] = "space", [SIM_LINE_PADDING] = "line",
};

static const char *const access_names[] = {
    [SIM_ANY_ACCESS] = "any",
    [SIM_READS] = "reads",
    [SIM_WRITES] = "writes",
};

static const char *const fault_names[SIM_FAULT_KINDS] = {
    [SIM_LOSE_REQUEST] = "lose_request",
    [SIM_PARSE_ERROR] = "parse_error",
    [SIM_REFUSE] = "refuse",
    [SIM_IGNORE_WRITE] = "ignore_write",
    [SIM_APPLY_LATE] = "apply_late",
    [SIM_ROUND] = "round",
    [SIM_CLAMP] = "clamp",
    [SIM_SUBSTITUTE] = "substitute",
    [SIM_DISTURB] = "disturb",
    [SIM_OTHER_CODE] = "other_code",
    [SIM_SHORT_REPORT] = "short_report",
    [SIM_WRONG_ID] = "wrong_id",
    [SIM_LOSE_REPLY] = "lose_reply",
    [SIM_REPLACE_REPLY] = "replace_reply",
    [SIM_CORRUPT_REPLY] = "corrupt_reply",
    [SIM_FLIP_BIT] = "flip_bit",
    [SIM_LATE_REPLY] = "late_reply",
    [SIM_DOUBLE_REPLY] = "double_reply",
    [SIM_TRICKLE] = "trickle",
    [SIM_NOISE] = "noise",
    [SIM_ECHO] = "echo",
};

bool sim_fail(char error[SIM_ERROR_SIZE], const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(error, SIM_ERROR_SIZE, format, arguments);
    va_end(arguments);
    return false;
}

char *sim_next_word(char **text)
{
    char *word = *text + strspn(*text, " \t");
    char *end = word + strcspn(word, " \t");

    *text = end + strspn(end, " \t");
    *end = '\0';
    return word;
}

/* Its index, or -1 and an error that lists the valid words. */
static int find_word(const char *word, const char *const *words, size_t count,
                     char error[SIM_ERROR_SIZE])
{
    sim_fail(error, "'%.20s' is not one of", word);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(word, words[i]) == 0) {
            return (int)i;
        }
        snprintf(error + strlen(error), SIM_ERROR_SIZE - strlen(error), " %s", words[i]);
    }
    return -1;
}

static const struct field *find_field(const struct field *fields, size_t count, struct nearest *key)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(key->word, fields[i].key) == 0) {
            return &fields[i];
        }
        nearest_offer(key, fields[i].key);
    }
    return NULL;
}

static bool set_field(const struct field *field, const char *value, char error[SIM_ERROR_SIZE])
{
    if (field->number != NULL) {
        return sim_parse_int(value, 0, INT_MAX, field->number) ||
               sim_fail(error, "%s takes a whole number, not '%s'", field->key, value);
    }
    if (field->secret != NULL) {
        if (strlen(value) >= SIM_SECRET_SIZE) {
            return sim_fail(error, "%s takes at most %d characters", field->key,
                            SIM_SECRET_SIZE - 1);
        }
        snprintf(field->secret, SIM_SECRET_SIZE, "%s", value);
        return true;
    }
    const bool off = strcmp(value, "0") == 0 || strcasecmp(value, "false") == 0;
    if (!off && *value != '\0' && strcmp(value, "1") != 0 && strcasecmp(value, "true") != 0) {
        return sim_fail(error, "%s takes true or false, not '%s'", field->key, value);
    }
    *field->flag = !off;
    return true;
}

static bool apply_setting(struct sim_display *display, struct nearest *key, const char *value,
                          char error[SIM_ERROR_SIZE])
{
    const bool is_max = strncmp(key->word, MAX_PREFIX, strlen(MAX_PREFIX)) == 0;
    const char *name = key->word + (is_max ? strlen(MAX_PREFIX) : 0);
    int max = 0;

    if (sim_get(display, name) == NULL) {
        for (size_t i = 0; sim_setting_name(display, i) != NULL; i++) {
            nearest_offer(key, sim_setting_name(display, i));
        }
        return sim_fail(error, "%s has no key '%s'%s", sim_profile(display), key->word, key->hint);
    }
    const bool done =
        is_max ? sim_parse_int(value, 0, INT_MAX, &max) && sim_set_max(display, name, max)
               : sim_set(display, name, value);
    return done || sim_fail(error, "%s cannot be '%s'", key->word, value);
}

bool sim_apply_key(struct sim_port *port, struct sim_display *display, const char *key,
                   const char *value, char error[SIM_ERROR_SIZE])
{
    struct sim_traits *traits = sim_traits(display);
    struct sim_line *line = sim_bus_line(port->bus);
    int seed = 0;
    const struct field fields[] = {
        {"dead", .flag = &traits->dead},
        {"silent_in_standby", .flag = &traits->silent_in_standby},
        {"off_wakes", .flag = &traits->off_wakes},
        {"boot_ms", .number = &traits->boot_ms},
        {"reply_delay_ms", .number = &traits->reply_delay_ms},
        {"status_before_report", .flag = &traits->status_before_report},
        {"generic_ack", .flag = &traits->generic_ack},
        {"start_byte_01", .flag = &traits->start_byte_01},
        {"low_page_2", .flag = &traits->low_page_2},
        {"hex_text", .flag = &traits->hex_text},
        {"x4071", .flag = &traits->x4071},
        {"sparse", .flag = &traits->sparse},
        {"ignores_lacking", .flag = &traits->ignores_lacking},
        {"mode_locks", .flag = &traits->mode_locks},
        {"answers_broadcast", .flag = &traits->answers_broadcast},
        {"pc_mode", .flag = &traits->pc_mode},
        {"other_case", .flag = &traits->other_case},
        {"on_ends_session", .flag = &traits->on_ends_session},
        {"secured", .flag = &traits->secured},
        {"old_tls", .flag = &traits->old_tls},
        {"blocked", .flag = &traits->blocked},
        {"erra_as_value", .flag = &traits->erra_as_value},
        {"loose_texts", .flag = &traits->loose_texts},
        {"no_status", .flag = &traits->no_status},
        {"wall_needs_tiling", .flag = &traits->wall_needs_tiling},
        {"reads_in_standby", .flag = &traits->reads_in_standby},
        {"id_0_in_standby", .flag = &traits->id_0_in_standby},
        {"no_minutes", .flag = &traits->no_minutes},
        {"work_ms", .number = &traits->work_ms},
        {"long_id", .flag = &traits->long_id},
        {"nack_for_lacking", .flag = &traits->nack_for_lacking},
        {"untagged_schedules", .flag = &traits->untagged_schedules},
        {"old_key_reply", .flag = &traits->old_key_reply},
        {"md5_only", .flag = &traits->md5_only},
        {"sha256_only", .flag = &traits->sha256_only},
        {"class_1_inputs", .flag = &traits->class_1_inputs},
        {"switching_ms", .number = &traits->switching_ms},
        {"mute_lock_ms", .number = &traits->mute_lock_ms},
        {"reply_group", .number = &traits->reply_group},
        {"busy_ms", .number = &traits->busy_ms},
        {"warm_ms", .number = &traits->warm_ms},
        {"cool_ms", .number = &traits->cool_ms},
        {"password", .secret = traits->password},
        {"gateway", .flag = &traits->gateway},
        {"chatty", .flag = &traits->chatty},
        {"av_inputs", .flag = &traits->av_inputs},
        {"prompt_ends_line", .flag = &traits->prompt_ends_line},
        {"second_off", .flag = &traits->second_off},
        {"steps_only", .flag = &traits->steps_only},
        {"mx613st", .flag = &traits->mx613st},
        {"w700", .flag = &traits->w700},
        {"w1100", .flag = &traits->w1100},
        {"w1110", .flag = &traits->w1110},
        {"x3000i", .flag = &traits->x3000i},
        {"prompt", .flag = &traits->prompt},
        {"telnet", .flag = &traits->telnet},
        {"ignores_id_0", .flag = &traits->ignores_id_0},
        {"reply_id", .number = &traits->reply_id},
        {"username", .secret = traits->username},
        {"challenge", .secret = traits->challenge},
        {"baud", .number = &line->baud},
        {"gap_ms", .number = &line->gap_ms},
        {"waive_waits", .flag = &line->waive_waits},
        {"seed", .number = &seed},
        {"one_client", .flag = &line->one_client},
        {"newest_client", .flag = &line->newest_client},
        {"close_after_reply", .flag = &port->tcp.close_after_reply},
        {"close_idle_ms", .number = &line->close_idle_ms},
    };
    struct nearest nearest = {.word = key};
    const struct field *field = find_field(fields, ARRAY_SIZE(fields), &nearest);

    if (strcmp(key, "header") == 0) {
        const int header = find_word(value, header_names, ARRAY_SIZE(header_names), error);

        traits->header = header < 0 ? traits->header : (enum sim_header)header;
        return header >= 0;
    }
    if (strcmp(key, "padding") == 0) {
        const int padding = find_word(value, padding_names, ARRAY_SIZE(padding_names), error);

        traits->padding = padding < 0 ? traits->padding : (enum sim_padding)padding;
        return padding >= 0;
    }
    if (strcmp(key, "quick") == 0) {
        if (*value != '\0') {
            return sim_fail(error, "quick takes no value");
        }
        sim_make_quick(display);
        return true;
    }
    if (strcmp(key, "lacks") == 0) {
        return sim_lack(display, value) ||
               sim_fail(error, "%s has no '%s'", sim_profile(display), value);
    }
    if (field == NULL) {
        return apply_setting(display, &nearest, value, error);
    }
    if (!set_field(field, value, error)) {
        return false;
    }
    if (field->number == &seed) {
        sim_bus_seed(port->bus, (uint64_t)seed);
    }
    return true;
}

static bool apply_fault_key(struct sim_fault *fault, const char *key, const char *value,
                            char error[SIM_ERROR_SIZE])
{
    const struct field fields[] = {
        {"times", .number = &fault->times},
        {"skip", .number = &fault->skip},
        {"per_mille", .number = &fault->per_mille},
        {"amount", .number = &fault->amount},
    };
    struct nearest nearest = {.word = key};
    const struct field *field = find_field(fields, ARRAY_SIZE(fields), &nearest);

    if (field != NULL) {
        return set_field(field, value, error);
    }
    if (strcmp(key, "access") == 0) {
        const int access = find_word(value, access_names, ARRAY_SIZE(access_names), error);

        fault->access = access < 0 ? SIM_ANY_ACCESS : (enum sim_access)access;
        return access >= 0;
    }
    if (strcmp(key, "property") == 0) {
        fault->property = value;
    } else if (strcmp(key, "bytes") == 0) {
        fault->bytes = value;
    } else if (strcmp(key, "other") == 0) {
        fault->other = value;
    } else if (strcmp(key, "value") == 0) {
        fault->value = value;
    } else {
        return sim_fail(error, "a fault has no key '%s'%s", key, nearest.hint);
    }
    return true;
}

bool sim_parse_fault(char *text, struct sim_fault *fault, char error[SIM_ERROR_SIZE])
{
    const int kind = find_word(sim_next_word(&text), fault_names, ARRAY_SIZE(fault_names), error);

    if (kind < 0) {
        return false;
    }
    *fault = (struct sim_fault){.kind = (enum sim_fault_kind)kind};
    while (*text != '\0') {
        char *value = sim_next_word(&text);
        const char *key = strsep(&value, "=");

        if (!apply_fault_key(fault, key, value == NULL ? "" : value, error)) {
            return false;
        }
    }
    return true;
}
