#include "cli/broker/selection.h"

#include "base/clock.h"
#include "base/nearest.h"
#include "config/parse.h"
#include "mqtt/json.h"

#include <string.h>

enum {
    INFO_GAP_MAX_MS = 15000 /* the longest pause between two infos of a bridge that is starting */
};

const char *selection_name_in(char *operand, const char **base)
{
    char *slash = strrchr(operand, '/');
    const char *name = slash != NULL ? slash + 1 : operand;

    if (!name_is_valid(name) || operand[0] == '/') {
        return NULL;
    }
    if (slash != NULL) {
        *slash = '\0';
        *base = operand;
    }
    return name;
}

static bool has_name(const struct topic_owner *display, const char *name)
{
    return strcmp(display->name, name) == 0;
}

static bool is_in_group(const struct topic_owner *display, const char *name)
{
    return json_holds_text(json_at(display->info, "groups"), name);
}

/* Leaves the table as it is if no row fits. */
static bool keep_rows(struct fleet_table *table, const char *name,
                      bool (*fits)(const struct topic_owner *, const char *))
{
    size_t count = 0;

    for (size_t i = 0; i < table->row_count; i++) {
        if (fits(table->rows[i], name)) {
            table->rows[count++] = table->rows[i];
        }
    }
    table->row_count = count > 0 ? count : table->row_count;
    return count > 0;
}

bool selection_narrow(struct fleet_table *table, const char *name)
{
    if (keep_rows(table, name, has_name)) {
        return false;
    }
    if (!keep_rows(table, name, is_in_group)) {
        table->row_count = 0;
    }
    return true;
}

static bool awaits_info(const struct topic_owner *display)
{
    return display->info == NULL && display->bridge->says_online;
}

static size_t count_without_info(const struct fleet_table *table)
{
    size_t count = 0;

    for (size_t i = 0; i < table->row_count; i++) {
        count += awaits_info(table->rows[i]);
    }
    return count;
}

/* A bridge is online before it has announced all its displays, so a missing info may yet come. */
static bool await_infos(struct retained_view *view, const struct fleet_table *table)
{
    const int64_t start_ms = clock_now_ms();
    int64_t give_up_ms = start_ms + INFO_GAP_MAX_MS;

    for (size_t i = 0; i < table->row_count; i++) {
        if (awaits_info(table->rows[i])) {
            retained_view_ask(view, table->rows[i], WANT_INFO, true);
        }
    }
    for (size_t i = 0; i < table->row_count; i++) {
        while (awaits_info(table->rows[i]) && clock_now_ms() < give_up_ms) {
            if (!broker_client_wait(view->client, clock_now_ms() + PROGRESS_REFRESH_MS, -1)) {
                return false;
            }
            output_progress(start_ms, "Waiting for the bridge %s to announce %s",
                            table->rows[i]->bridge->name, table->rows[i]->name);
            give_up_ms = later(start_ms, view->last_info_ms) + INFO_GAP_MAX_MS;
        }
    }
    output_end_progress();
    return true;
}

static bool read_infos(struct retained_view *view, const struct fleet_table *table)
{
    for (size_t i = 0; i < table->row_count; i++) {
        retained_view_ask(view, table->rows[i], WANT_INFO, false);
    }
    return broker_client_read(view->client) && await_infos(view, table);
}

bool selection_check(const struct retained_view *view, struct fleet_table *table, const char *name)
{
    struct nearest nearest = {.word = name};
    const cJSON *group = NULL;

    if (keep_rows(table, name, has_name) || keep_rows(table, name, is_in_group)) {
        return true;
    }
    for (size_t i = 0; i < table->row_count; i++) {
        nearest_offer(&nearest, table->rows[i]->name);
        cJSON_ArrayForEach(group, json_at(table->rows[i]->info, "groups"))
        {
            nearest_offer(&nearest, cJSON_IsString(group) ? group->valuestring : "");
        }
    }
    output_error("there is no display or group '%s' under %s%s", name,
                 broker_client_base(view->client),
                 table->bridge_count > 0 ? nearest.hint : ", and no bridge; see --base");
    return false;
}

int selection_read(struct retained_view *view, const char *name, struct selection *selection)
{
    struct fleet_table *table = &selection->table;

    if (!broker_client_read(view->client)) {
        return EXIT_REFUSED;
    }
    *table = retained_view_table(view);
    selection->is_group = !keep_rows(table, name, has_name);
    if (!read_infos(view, table)) {
        return EXIT_REFUSED;
    }
    if (!selection->is_group) {
        return EXIT_DONE;
    }
    const size_t unknown = count_without_info(table);

    selection->is_partial = unknown > 0;
    if (selection->is_partial) {
        output_error("the groups of %zu displays are not known: their info cannot be read",
                     unknown);
    }
    return selection_check(view, table, name) ? EXIT_DONE : EXIT_USAGE;
}
