#include "support/selftest.h"

#include <stdlib.h>
#include <string.h>

const char *selftest_capture_path(const char *name)
{
    return temp_path(textf("%s.json", name));
}

const char *selftest_capture(const char *name)
{
    return harness_defer(free, file_read(selftest_capture_path(name)));
}

struct child *selftest_start(const struct simulator *simulator, const char *name, const char *keys,
                             const char *options)
{
    const char *config =
        temp_write(textf("%s.conf", name),
                   textf(QUICK_DEFAULTS "%s%s\n", simulator_section(simulator, name), keys));

    return child_start(name, PROGRAM " selftest -c %s --display %s --output %s %s", config, name,
                       selftest_capture_path(name), options);
}

const char *selftest_verdict(const struct child *run, const char *property)
{
    const char *output = textf("\n%s", child_output(run));
    const char *start = textf("\n%s ", property);
    const char *line = strstr(output, start);

    if (line == NULL) {
        return "";
    }
    ck_assert_uint_eq(count_text(output, start), 1);
    const char *verdict = line + strlen(start) + strspn(line + strlen(start), " ");
    const size_t size = strcspn(verdict, " ");
    const char *detail = verdict + size + strspn(verdict + size, " ");

    return textf("%.*s %.*s", (int)size, verdict, (int)strcspn(detail, "\n"), detail);
}

static const char *in_hex(const char *text, const char *gap)
{
    const char *hex = "";

    for (size_t i = 0; text[i] != '\0'; i++) {
        hex = textf("%s%s%02X", hex, i > 0 ? gap : "", (unsigned char)text[i]);
    }
    return hex;
}

void assert_capture_hides(const char *name, const char *text)
{
    const char *capture = selftest_capture(name);

    assert_contains(capture, "\"received\"");
    assert_lacks(capture, text);
    assert_lacks(capture, in_hex(text, " "));
    assert_lacks(capture, in_hex(in_hex(text, ""), " "));
}
