#include "base/array.h"
#include "base/nearest.h"
#include "support/suite.h"

static const struct {
    const char *word;
    const char *best;
} cases[] = {
    {"prot", "port"},
    {"HOTS", "host"},
    {"pasword", "password"},
    {"user", "username"},
    {"hostname", "host"},
    {"password-file", "password_file"},
    {"colour", NULL},
    {"x", NULL},
    {"", NULL},
    {"a word that is much longer than any word that could be a valid one", NULL},
};

START_TEST(only_a_close_word_is_suggested)
{
    static const char *const words[] = {"host",     "port",          "protocol", "username",
                                        "password", "password_file", "id"};
    struct nearest nearest = {.word = cases[_i].word};

    for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
        nearest_offer(&nearest, words[i]);
    }
    ck_assert_pstr_eq(nearest.best, cases[_i].best);
    ck_assert((nearest.hint[0] == '\0') == (nearest.best == NULL));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("nearest");

    tcase_add_loop_test(suite_case(suite, "nearest"), only_a_close_word_is_suggested, 0,
                        ARRAY_SIZE(cases));
    return suite;
}
