# Turns the add-on's options into a config. Each option is the config key of its name.

def line($section):
    (.value | tostring) as $text
    | if $text | test("[[:cntrl:]]|\"\\s+[;#]") then
        "[\($section)] \(.key) cannot hold a line break, a tab, or a quote before ; or #\n"
        | halt_error(2)
      else "\(.key) = \"\($text)\"" end;

def section($name):
    [to_entries[] | select(.value != null and .value != "") | line($name)]
    | select(length > 0) | "[\($name)]", .[];

def locate_profile:
    if .profile | test("^[^/].*\\.ini$") then .profile |= "/config/\(.)" else . end;

(.mqtt // {} | section("mqtt")),
({log_level: (.log_level // "info")} | section("bridge")),
(.displays[]? | .name as $name | del(.name) | locate_profile | section("display \($name)"))
