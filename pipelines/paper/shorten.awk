# The first `days` of an hourly lattice. The last stage has no probabilities.
BEGIN { FS = OFS = "," }

NR == 1 {
    for (i = 1; i <= NF; i++)
        at[$i] = i
}

NR == 2 && "hours" in at && $at["hours"] != 1 {
    print "paper.mk: the paper's study needs samples at steps of one hour" | "cat >&2"
    exit 1
}

$at["stage"] == 24 * days {
    for (to = 1; ("p" to) in at; to++)
        $at["p" to] = ""
}

NR == 1 || $at["stage"] <= 24 * days
