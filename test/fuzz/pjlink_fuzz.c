#include "fuzz/fuzz.h"

#include "link/login/login.h"

/* The same bytes as a greeting, and as what follows it. */
static void fuzz_login(const uint8_t *data, size_t size)
{
    char password[] = "secret";
    struct display_settings display = display_settings_default(profile_find("pjlink"));
    const uint8_t frame[FRAME_MAX] = {0};
    size_t signed_size = sizeof(frame);
    enum login_status status = LOGIN_WAITING;

    display.password = password;
    const struct link_settings link = {LINK_TCP, .displays = &display, .display_count = 1};
    struct login *login = login_new(&link);

    login_begin(login, 0);
    for (size_t at = 0; at < size && status == LOGIN_WAITING; at++) {
        status = login_receive(login, data + at, 1, 0);
        login_take_line(login);
    }
    REQUIRE(status != LOGIN_DENIED || login_denial(login) != NULL);
    login_sign(login, frame, &signed_size);
    REQUIRE(status == LOGIN_READY || signed_size == sizeof(frame));
    login_free(login);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_decoder(&codec_pjlink, NULL, data, size);
    fuzz_login(data, size);
    return 0;
}
