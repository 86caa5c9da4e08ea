# Shared by the suites of the studies: `load helpers`, then `load studies`.
# shellcheck disable=SC2154 # helpers.bash sets ROOT and DATA

# run_study NAME [ARGUMENT...]: a small study of the example data into out/. Later arguments win.
run_study() {
    local name=$1
    shift
    make -j2 -f "$ROOT/pipelines/$name.mk" PV="$DATA/pv.csv" LOAD="$DATA/load.csv" \
        SYSTEM="$DATA/system.ini" OUT=out SAMPLES=60 NODES=3 DAYS=1 PATHS=20 "$@"
}

# made COMMAND...: runs a study, and prints the files it made on one line, sorted.
made() {
    "$@" 2>/dev/null | sed -n 's/^making //p' | LC_ALL=C sort | paste -sd ' '
}

# well_formed FILE...: they parse as XML.
well_formed() {
    python3 -c 'import sys, xml.dom.minidom as dom; [dom.parse(f) for f in sys.argv[1:]]' "$@"
}

# script NAME BODY: an executable shell script.
script() {
    printf '#!/bin/sh\n%s\n' "$2" >"$1"
    chmod +x "$1"
}

# shown FILE: the text that a reader of a page or chart sees, a line for each piece.
shown() {
    python3 -c '
import html.parser, sys
class Page(html.parser.HTMLParser):
    def handle_data(self, text):
        if text.strip() and self.lasttag not in ("style", "script", "pre"):
            print(text.strip().replace("\xa0", " "))
Page().feed(open(sys.argv[1], encoding="utf-8").read())' "$1"
}
