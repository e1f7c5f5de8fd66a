#include "link/device/variant.h"

const struct property *variant_row(const struct variant *variant, const struct profile *profile,
                                   const struct property *property, const struct message **check)
{
    const struct property *row = property;

    *check = NULL;
    while (row != NULL && (row->needs & variant->known & ~variant->passed) != 0) {
        row = row->otherwise;
    }
    for (size_t i = 0; row != NULL && i < profile->check_count; i++) {
        if ((row->needs & ~variant->known & 1 << i) != 0) {
            *check = profile->checks[i].get;
            return NULL;
        }
    }
    return row;
}

void variant_learn(struct variant *variant, const struct display_settings *display,
                   const struct message *get, const struct record *report)
{
    for (size_t i = 0; i < display->profile->check_count; i++) {
        const struct variant_check *check = &display->profile->checks[i];
        const check_set bit = (check_set)(1U << i);

        if (check->get != get) {
            continue;
        }
        /* One refusal fails no check, since many rows may hang on it. */
        const bool is_first_refusal = report->size == 0 && (variant->refused & bit) == 0;

        variant->answered |= bit;
        variant->refused =
            (check_set)(report->size == 0 ? variant->refused | bit : variant->refused & ~bit);
        if (!is_first_refusal || check->passes(report, display->id)) {
            variant->known |= bit;
            variant->passed &= (check_set)~bit;
            variant->passed |= check->passes(report, display->id) ? bit : 0;
        }
    }
}

void variant_learn_silence(struct variant *variant, const struct display_settings *display,
                           const struct message *get)
{
    static const struct record empty;

    for (size_t i = 0; i < display->profile->check_count; i++) {
        const struct variant_check *check = &display->profile->checks[i];
        const check_set bit = (check_set)(1U << i);

        if (check->get == get && !(variant->answered & bit) && check->passes(&empty, display->id)) {
            variant->known |= bit;
            variant->passed |= bit;
        }
    }
}

const char *variant_usual_failure(const struct variant *variant, const struct profile *profile,
                                  const struct property *property)
{
    for (size_t i = 0; i < profile->check_count; i++) {
        if ((property->needs & variant->known & ~variant->passed & 1 << i) != 0) {
            return profile->checks[i].usual_failure;
        }
    }
    return NULL;
}

bool variant_was_refused(const struct variant *variant, const struct profile *profile,
                         const struct message *check)
{
    for (size_t i = 0; i < profile->check_count; i++) {
        if (profile->checks[i].get == check) {
            return (variant->refused & 1U << i) != 0;
        }
    }
    return false;
}

void variant_forget_failures(struct variant *variant)
{
    variant->known &= variant->passed;
}
