# Checks that includes point one way, and that each library stays in its room.

BEGIN {
    # A part, and the other parts that it may include.
    uses["codecs"] = ""
    uses["base"] = ""
    uses["calendar"] = "base"
    uses["sim"] = "base"
    uses["config"] = "base calendar codecs"
    uses["link"] = "base codecs config"
    uses["mqtt"] = "base codecs config link"
    uses["bridge"] = "base calendar codecs config link mqtt"
    uses["cli"] = "base calendar codecs config link mqtt bridge"
    uses["main.c"] = "base cli"

    # A library's headers, and the files that may include them.
    room["^(mosquitto|mqtt_protocol)\\.h$"] = "^src/mqtt/connection"
    room["^libserialport\\.h$"] = "^src/link/io/serial"
    room["^ini\\.h$"] = "^src/config/"
    room["^cjson/"] = "^src/(mqtt|bridge|cli)/"

    # Codecs do no I/O and read no clock; stdio.h is there for snprintf.
    pure = "^(assert|ctype|errno|inttypes|limits|math|std(arg|bool|def|int|io|lib)|string)\\.h$"
}

function complain(text) {
    printf "%s:%d: %s\n", FILENAME, FNR, text
    failed = 1
}

function part_of(path) {
    sub(/^src\//, "", path)
    sub(/\/.*/, "", path)
    return path
}

FNR == 1 {
    part = part_of(FILENAME)
    if (!(part in uses))
        complain("test/includes.awk does not say what " part " may include")
}

/^# *include *"/ {
    split($0, quoted, "\"")
    other = part_of(quoted[2])
    if (other != part && !index(" " uses[part] " ", " " other " "))
        complain(part " may not include " quoted[2])
}

/^# *include *</ {
    split($0, quoted, /[<>]/)
    if (part == "codecs" && quoted[2] !~ pure)
        complain("codecs use standard C without I/O, not " quoted[2])
    for (header in room)
        if (quoted[2] ~ header && FILENAME !~ room[header])
            complain(quoted[2] " belongs in " substr(room[header], 2))
}

END {
    exit failed
}
