#include "cli/check/scenes.h"

#include "bridge/plan/task.h"
#include "config/ini.h"
#include "config/parse.h"

#include <stdio.h>

void check_print_settings(const struct setting_list *list)
{
    const char *quote = "";

    for (size_t i = 0; i < list->count; i++) {
        quote = ini_needs_quotes(list->at[i].value) ? "\"" : quote;
    }
    printf(" = %s", quote);
    for (size_t i = 0; i < list->count; i++) {
        printf("%s%s: %s", i > 0 ? ", " : "", list->at[i].property, list->at[i].value);
    }
    puts(quote);
}

static void print_task(void *context, const struct task *task, bool is_read)
{
    const char **joint = context;

    (void)is_read;
    printf("%s%s: %s", *joint, task->terms.property, task->terms.value);
    *joint = ", ";
}

/* A rehearsal, so that the order is the one in which the bridge would write. */
static void print_effect(const struct display_settings *display, const struct goals *goals)
{
    struct errand errand = {0};
    const char *joint = " gets ";

    for (size_t i = 0; i < goals->count; i++) {
        const struct task_terms terms = task_for_goal(display, &goals->at[i], ORIGIN_SCENE);

        errand_add(&errand, &terms, display->name);
    }
    printf("; %s%s", display->name, goals->count == 0 ? " has none of these" : "");
    while (errand_take(&errand, 0, print_task, &joint) > 0) {
        errand_end_unanswered(&errand);
    }
    putchar('\n');
    errand_free(&errand);
}

static void print_section(const struct config *config, const struct scene_config *scene)
{
    char hold[DURATION_TEXT_SIZE];

    printf("\n[scene %s]\n", scene->name);
    for (size_t i = 0; i < scene->line_count; i++) {
        const char *target = scene->lines[i].target;

        printf("set%s%s", target != NULL ? " " : "", target != NULL ? target : "");
        check_print_settings(&scene->lines[i].settings);
    }
    printf("hold = %s\n", scene->hold_ms == HOLD_UNTIL_ENDED ? "true"
                          : scene->hold_ms == 0              ? "false"
                                                : format_duration(scene->hold_ms, hold));
    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_scene *part = config_scene_of(&config->displays[i], scene->name);

        if (part != NULL) {
            print_effect(config->displays[i].settings, &part->goals);
        }
    }
}

void check_print_scenes(const struct config *config)
{
    for (size_t i = 0; i < config->scene_count; i++) {
        print_section(config, &config->scenes[i]);
    }
}
