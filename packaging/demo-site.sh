# shellcheck shell=bash
# A private broker, a simulated display of every profile and the bridge, all on loopback.
# Set BUILD, source this, and call start_broker, start_displays and start_bridge. They set `port`,
# and write $folder/demo.ini. Everything that `start` started ends with the script.

readonly PATIENCE_S=60

PATH=$PATH:/usr/local/sbin:/usr/sbin:/sbin

# The environment must not point the bridge at another broker.
unset "${!DISPLAY2MQTT_@}" NOTIFY_SOCKET

children=() # the youngest first, which is the order to stop them in
folder=$(mktemp -d "${TMPDIR:-/tmp}/display2mqtt-demo.XXXXXX")

clean_up() {
    local child

    trap '' INT TERM HUP PIPE
    for child in "${children[@]}"; do
        kill "$child" 2>/dev/null || true
        wait "$child" 2>/dev/null || true
    done
    rm -rf "$folder"
}

trap clean_up EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 141' PIPE
trap 'exit 143' TERM

fail() {
    echo "demo: $*" >&2
    tail -n 15 "$folder"/*.log >&2
    exit 1
}

# Starts a command with its stderr in NAME.log.
start() {
    local name=$1

    shift
    "$@" 2>"$folder/$name.log" &
    children=("$!" "${children[@]}")
}

# Waits for a line in a file of the youngest child's. Fails if that child ends first.
await_line() {
    local pattern=$1 file=$2 deadline=$((SECONDS + PATIENCE_S))

    until grep -qs "$pattern" "$file"; do
        kill -0 "${children[0]}" 2>/dev/null && ((SECONDS < deadline)) || return 1
        sleep 0.05
    done
}

# mosquitto cannot pick a free port, so try until one is.
start_broker() {
    for _ in {1..20}; do
        port=$((18830 + RANDOM % 1000))
        printf 'listener %s 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n' "$port" \
            >"$folder/broker.conf"
        start broker mosquitto -c "$folder/broker.conf"
        if await_line ' running$' "$folder/broker.log"; then
            return
        fi
        kill -0 "${children[0]}" 2>/dev/null && break
        children=("${children[@]:1}")
    done
    fail "mosquitto did not start"
}

simulate() {
    exec "$BUILD/display2mqtt-sim" "$@" <"$folder/control"
}

start_displays() {
    mkfifo "$folder/control"
    exec 4<>"$folder/control"
    start displays simulate \
        lobby=agneovo-qm \
        "reception=agneovo-va,pty=$folder/ttyS0,baud=9600" \
        boardroom=agneovo-ifp \
        "wall=agneovo-vw:1-4,pty=$folder/ttyS1,baud=9600" \
        "cafe=iiyama-basic,pty=$folder/ttyS2,baud=9600" \
        window=iiyama-extended \
        library=iiyama-prolite,power=OFF \
        canteen=samsung-mdc:0 \
        gym=lg-signage,sparse \
        corridor=philips-sicp \
        "studio=nec,pty=$folder/ttyS3,baud=9600" \
        lounge=sony-bravia \
        foyer=sharp-pn \
        "kitchen=sharp-aquos,pty=$folder/ttyS4,baud=9600" \
        workshop=viewsonic \
        "cinema=benq-projector,pty=$folder/ttyS5,baud=9600" \
        "lab=epson,pty=$folder/ttyS6,baud=9600" \
        stage=optoma \
        hall=pjlink,password=demo >"$folder/displays.ini"
    await_line '^; ready' "$folder/displays.ini" || fail "the simulator did not start"
}

# Does something at a display, as in: at_display set lobby signal OFF
at_display() {
    echo "$*" >&4
}

# The keys of a display beyond those that the simulator prints.
keys_of() {
    case $1 in
    wall-*) printf 'groups = all, wall\narea = Entrance\n' ;;
    lobby | reception | window | cafe | foyer) printf 'groups = all\narea = Entrance\n' ;;
    boardroom | library | studio | lab | workshop | cinema) printf 'groups = all\narea = First floor\n' ;;
    *) printf 'groups = all\narea = Ground floor\n' ;;
    esac
    case $1 in
    lobby) echo 'poll_interval = 2s' ;;
    library) echo 'hours = today' ;;
    hall) echo 'inputs = hdmi1: 31, hdmi2: 32' ;;
    esac
}

# The library opened a minute ago, so the bridge makes up for that as it starts.
start_bridge() {
    local line

    {
        printf '[mqtt]\nhost = 127.0.0.1\nport = %s\n\n[bridge]\nid = demo\n\n' "$port"
        printf '[hours today]\nopen = daily %s-%s\nat_open = volume: 15\n\n' \
            "$(date -d '1 minute ago' +%H:%M)" "$(date -d '8 hours' +%H:%M)"
        printf '[scene notice]\nset wall = input: hdmi1, backlight: 100\nhold = 10m\n\n'
        while IFS= read -r line && [[ $line != '; ready' ]]; do
            echo "$line"
            [[ ! $line =~ ^\[display\ (.*)\]$ ]] || keys_of "${BASH_REMATCH[1]}"
        done <"$folder/displays.ini"
    } >"$folder/demo.ini"
    start bridge "$BUILD/display2mqtt" run -c "$folder/demo.ini"
}
