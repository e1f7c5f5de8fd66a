# Copies a manual page, and replaces each `.\" include FILE` with that Markdown file as roff, so
# the reference is written once. `.\" include FILE until HEADING` leaves out the file's end.

function replace(text, from, to,    result, at) {
    while ((at = index(text, from)) > 0) {
        result = result substr(text, 1, at - 1) to
        text = substr(text, at + length(from))
    }
    return result text
}

# Keeps what a reader may paste into a shell in ASCII.
function literal(text) {
    text = replace(text, "\\", "\\e")
    text = replace(text, "-", "\\-")
    text = replace(text, "'", "\\(aq")
    return replace(text, "\"", "\\(dq")
}

function without_links(text,    label) {
    while (match(text, /\[[^][]*\]\([^)]*\)/)) {
        label = substr(text, RSTART + 1, RLENGTH)
        text = substr(text, 1, RSTART - 1) substr(label, 1, index(label, "]") - 1) \
            substr(text, RSTART + RLENGTH)
    }
    return text
}

function prose(text,    spans, count, i, result) {
    count = split(replace(without_links(text), "**", ""), spans, "`")
    for (i = 1; i <= count; i++)
        result = result (i % 2 ? replace(spans[i], "\\", "\\e") : "\\fB" literal(spans[i]) "\\fR")
    return "\\&" result
}

# A row becomes a tagged paragraph. Side columns, such as a default, are named after their head.
function table_row(line,    cells, count, i, text) {
    count = split(replace(line, "\\|", "\001"), cells, / *\| */) - 1
    if (block != "table") {
        block = "table"
        for (i = 2; i <= count; i++)
            heads[i] = cells[i]
        if (heads[2] != "")
            print ".PP\n\\fI" heads[2] ":\\fR"
        return
    }
    if (line ~ /^[-|: ]+$/)
        return
    print ".TP\n" prose(replace(cells[2], "\001", "|"))
    for (i = 3; i <= count; i++) {
        text = replace(cells[i], "\001", "|")
        if (count > 3 && heads[i] !~ /^(Meaning|Job)$/)
            text = text == "" ? "" : heads[i] ": " text
        if (text != "")
            print prose(text) "\n.br"
    }
}

function render_line(line) {
    if (line ~ /^```/) {
        print (block == "code" ? ".EE\n.RE" : ".PP\n.RS 4\n.EX")
        block = block == "code" ? "" : "code"
    } else if (block == "code") {
        print "\\&" literal(line)
    } else if (line == "" || sub(/^# .*/, "", line)) {
        block = ""
    } else if (sub(/^## /, "", line)) {
        print ".SH " prose(line ~ /^\[/ ? line : toupper(line))
    } else if (sub(/^###+ /, "", line)) {
        print ".SS " prose(line)
    } else if (line ~ /^\|/) {
        table_row(line)
    } else {
        if (sub(/^- /, "", line))
            print ".IP \\(bu 2"
        else if (block == "")
            print ".PP"
        block = "text"
        sub(/^ +/, "", line)
        print prose(line)
    }
}

$1 == ".\\\"" && $2 == "include" {
    last = $4 == "until" ? "## " substr($0, index($0, " until ") + 7) : "\n"
    while ((status = getline markdown < $3) > 0 && markdown != last)
        render_line(markdown)
    if (status < 0) {
        print FILENAME ": cannot read " $3 > "/dev/stderr"
        exit 1
    }
    next
}

{ print }
