# Completion for display2mqtt. Every word comes from the program itself, so none can go stale.
# shellcheck shell=bash

# The word after the last of these options on the line.
_display2mqtt_value_of() {
    local i

    for ((i = COMP_CWORD - 2; i > 1; i--)); do
        if [[ " $* " == *" ${COMP_WORDS[i]} "* ]]; then
            [[ ${COMP_WORDS[i + 1]} != = ]] || ((++i))
            printf '%s\n' "${COMP_WORDS[i + 1]/#\~\//$HOME/}"
            return
        fi
    done
}

# The settings of the config file on the line, or of the default one.
_display2mqtt_settings() {
    local file

    file=$(_display2mqtt_value_of -c --config)
    "$1" check ${file:+-c "$file"}
}

# The first operand before the current word, unless an option on the line names the display.
_display2mqtt_name() {
    local i

    [[ -z $(_display2mqtt_value_of --display --profile) ]] || return 0
    for ((i = 2; i < COMP_CWORD; i++)); do
        case ${COMP_WORDS[i]} in
        -c | --config | --base | --timeout)
            [[ ${COMP_WORDS[i + 1]} != = ]] || ((++i))
            ((++i))
            ;;
        -*) ;;
        *) echo "${COMP_WORDS[i]}" && return ;;
        esac
    done
}

# The displays and groups of the config file; the broker is not asked.
_display2mqtt_names() {
    _display2mqtt_settings "$1" | awk -F '[][ ,=]+' \
        '$2 == "display" { print $3 } $1 == "groups" { for (i = 2; i <= NF; i++) print $i }' | sort -u
}

# For a group, that of its first member.
_display2mqtt_target_profile() {
    local display

    display=$(_display2mqtt_value_of --display)
    display=${display:-$(_display2mqtt_name)}
    if [[ -z $display ]]; then
        _display2mqtt_value_of --profile
    else
        _display2mqtt_settings "$1" | awk -F '[][ ,=]+' -v name="$display" \
            '$2 == "display" { inside = $3 == name } $1 == "profile" { profile = $2 }
            $1 == "groups" { for (i = 2; i <= NF; i++) inside = inside || $i == name }
            inside && ($1 == "link" || $1 == "groups") { print profile; exit }'
    fi
}

# The properties whose access has this letter.
_display2mqtt_properties() {
    "$1" profiles "$(_display2mqtt_target_profile "$1")" |
        awk -v access="$2" -v suffix="$3" 'NR > 1 && index($3, access) { print $1 suffix }'
}

_display2mqtt_values() {
    "$1" profiles "$(_display2mqtt_target_profile "$1")" | awk -v property="$2" \
        '$1 == property && $2 != "number" && $2 != "text" && $2 != "schedule" {
            gsub(/,|\(.*\)/, "")
            for (i = 4; i <= NF; i++) print $i
        }'
}

# For the commands that begin with a NAME.
_display2mqtt_operands() {
    local program=$1 current=$2 previous=$3

    if [[ -z $(_display2mqtt_name)$(_display2mqtt_value_of --display --profile) ]]; then
        _display2mqtt_names "$program"
        return
    fi
    case ${COMP_WORDS[1]}:$previous in
    get:*) _display2mqtt_properties "$program" r '' ;;
    set:=*) _display2mqtt_values "$program" "${previous#=}" ;;
    set:*) _display2mqtt_properties "$program" w '=' ;;
    apply:* | diff:*) compgen -f -- "$current" ;;
    esac
}

# Prints the candidates for the current word, which follows the word $3.
_display2mqtt_words() {
    local program=$1 current=$2 previous=$3 command=${COMP_WORDS[1]}

    if ((COMP_CWORD == 1)); then
        "$program" --help | awk '/^Example/ { exit } /^  / { print $1 }'
        return
    fi
    case $command:$previous:$current in
    *:-c:* | *:--config:* | *:--password-file:* | *:--output:*) compgen -f -- "$current" ;;
    *:--link:*) compgen -f -- "${current:-/dev/}" ;;
    *:--display:*) _display2mqtt_settings "$program" | sed -n 's/^\[display \(.*\)\]$/\1/p' ;;
    *:--id:* | *:--ids:* | *:--baud:* | *:--start-byte:* | *:--username:* | *:--base:* | *:--timeout:*) ;;
    *:*:-*) echo --help && "$program" "$command" --help | grep -oE -- '--[a-z][a-z-]*' ;;
    *:--profile:* | profiles:*)
        "$program" profiles | awk 'NR > 1 { print $1 }'
        compgen -f -X '!*.ini' -- "$current"
        ;;
    probe:*) compgen -f -- "${current:-/dev/}" ;;
    get:* | set:* | save:* | apply:* | diff:* | status:*) _display2mqtt_operands "$@" ;;
    esac
}

_display2mqtt() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} word

    # Bash makes three words of KEY=VALUE. A property is passed on as =KEY, an option as it is.
    if [[ $current == = ]]; then
        current='' previous="=$previous"
    elif [[ $previous == = ]]; then
        previous="=${COMP_WORDS[COMP_CWORD - 2]}"
    fi
    previous=${previous/#=--/--}

    COMPREPLY=()
    while IFS= read -r word; do
        [[ $word != "$current"* ]] || COMPREPLY+=("$word")
    done < <(_display2mqtt_words "${1/#\~\//$HOME/}" "$current" "$previous" 2>/dev/null)

    if [[ ${COMPREPLY[0]:-} == *= ]]; then
        compopt -o nospace 2>/dev/null
    elif [[ $previous == -c || $previous == --config || ${COMPREPLY[0]:-} == */* ]]; then
        compopt -o filenames 2>/dev/null
    fi
    return 0
}

complete -F _display2mqtt display2mqtt

# Completes options, and the profile that ends the current link.
_display2mqtt_sim() {
    local current=${COMP_WORDS[COMP_CWORD]#=} words

    if [[ $current == -* ]]; then
        words=$("${1/#\~\//$HOME/}" --help | grep -oE -- '--[a-z]+' | sort -u)
    else
        words=$("${1/#\~\//$HOME/}" --help | sed '1,/^Profiles:/d')
    fi 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _display2mqtt_sim display2mqtt-sim
