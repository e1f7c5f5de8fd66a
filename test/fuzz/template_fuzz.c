/* Templates of any kind, and any bytes as the answer to a request or a login made of them. */
#include "fuzz/fuzz.h"

#include "base/array.h"
#include "codecs/framings/text.h"
#include "codecs/framings/text_template.h"
#include "link/login/login.h"

#include <stdlib.h>
#include <string.h>

enum {
    TEMPLATES = 9,
    IN_ANSWERS = PLACEHOLDER_ID | PLACEHOLDER_CODE | PLACEHOLDER_VALUE | PLACEHOLDER_ANY,
};

/* The text up to the next NUL, if that is a sound template. */
static const char *take_template(const char **at, const char *end, unsigned allowed)
{
    const char *template = *at;
    char problem[TEMPLATE_PROBLEM_SIZE] = "";

    *at += strlen(template);
    *at += *at < end;
    const bool is_sound = template_check(template, allowed, problem);
    REQUIRE(is_sound == (problem[0] == '\0'));
    return is_sound ? template : NULL;
}

static void fuzz_exchange(const struct text_form *form, const uint8_t *bytes, size_t size)
{
    const struct message messages[] = {{.code = ASCII("PW"), .form = form},
                                       {.code = ASCII("PW"), .form = form, .writes = true},
                                       {.form = form, .writes = true, .raw = true}};

    for (size_t i = 0; i < ARRAY_SIZE(messages); i++) {
        const struct query query = {&messages[i], .id = 7, .data = {2, "-1"}};
        uint8_t frame[FRAME_MAX];
        struct reply reply;
        const struct scan scan = codec_scan(&codec_text, &query, bytes, size, &reply);

        REQUIRE(codec_text.encode(&query, frame) <= FRAME_MAX);
        REQUIRE(scan.used <= size);
        if (scan.verdict == VERDICT_INCOMPLETE) {
            REQUIRE(size - scan.used < FRAME_MAX);
        } else {
            REQUIRE(reply.id == query.id && reply.data.size <= RECORD_MAX);
            REQUIRE(memmem(bytes, scan.used, reply.data.at, reply.data.size) != NULL);
        }
    }
}

static void fuzz_login(const struct login_script *script, const uint8_t *bytes, size_t size)
{
    char password[] = "secret";
    const struct profile profile = {.codec = &codec_text, .login = script, .tcp_port = 1};
    struct display_settings display = {.profile = &profile, .password = password};
    const struct link_settings link = {LINK_TCP, .port = size % 2, .displays = &display,
                                       .display_count = 1};
    struct login *login = login_new(&link);
    enum login_status status = login_begin(login, 0);

    if (status == LOGIN_WAITING) {
        status = login_receive(login, bytes, size, 0);
    }
    REQUIRE(login_take_line(login).bytes.size <= FRAME_MAX);
    if (status == LOGIN_WAITING) {
        status = login_give_up(login, size % 4 < 2);
    }
    REQUIRE(status != LOGIN_WAITING && (status != LOGIN_DENIED || login_denial(login) != NULL));
    login_free(login);
}

/* Templates that each end with a NUL, and then what the display sends. */
static void fuzz_templates(const uint8_t *data, size_t size)
{
    char *copy = fuzz_text(data, size);
    const char *at = copy;
    const char *each[TEMPLATES];

    for (size_t i = 0; i < TEMPLATES; i++) {
        each[i] = take_template(&at, copy + size,
                                i == 0  ? IN_ANSWERS | PLACEHOLDER_PASSWORD | PLACEHOLDER_USERNAME
                                : i < 3 ? 0
                                        : IN_ANSWERS);
    }
    const struct text_form form = {each[0],
                                   each[1],
                                   each[2],
                                   each[3],
                                   each[4],
                                   each[5],
                                   each[6],
                                   each[7],
                                   each[8],
                                   .has_ids = size % 2,
                                   .codes_keep_case = size % 4 < 2};
    const struct login_script script = {.steps = {{each[2], each[1]}, {each[0], each[7]}},
                                        .denied = each[5]};
    const size_t used = (size_t)(at - copy);

    if (form.request != NULL && form.end != NULL) {
        fuzz_exchange(&form, data + used, size - used);
        fuzz_login(&script, data + used, size - used);
    }
    free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_templates(data, size);
    return 0;
}
