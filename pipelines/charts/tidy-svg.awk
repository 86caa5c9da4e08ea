# Makes gnuplot's SVG small and fit to stand in a page beside others: no prolog, no unused
# definitions, no empty groups, and no id that another chart has too.

/^<\?xml|^<title>|^<desc>|^[ \t]*$/ { next }

/^<defs>/, /^<\/defs>/ {
    if (/^<defs>/)
        print "<defs><circle id='" name "-dot' r='1' fill='currentColor' stroke='none'/></defs>"
    next
}

# Gnuplot escapes text, except for what looks like a character reference. The look-alikes are
# those of study-report's label().
/<text>/ {
    sub(/^\t+/, "")
    gsub(/&#x/, "\\&amp;#x")
    gsub(/＂/, "\"")
    gsub(/﹐/, ",")
    gsub(/\342\201\240/, "")
    gsub(/＼/, "\\&#92;")
    gsub(/\]\]>/, "]]\\&gt;")
    print
    next
}

{
    sub(/^\t+/, "")
    gsub(/ id="gnuplot_[^"]*" ?|<title>[^<]*<\/title>| font-family="[^"]*"/, "")
    gsub(/ stroke-linecap="butt" stroke-linejoin="miter"/, "")
    gsub(/#gpPt6/, "#" name "-dot")
    sub(/^<svg /, "<svg font-family=\"system-ui, sans-serif\" stroke-linejoin=\"round\" ")
    gsub(/  +/, " ")
}

function height_of(point) {
    return point ~ /^[0-9.]+,[0-9.]+$/ ? substr(point, index(point, ",")) : ""
}

# Most corners of a filled area lie on its level base line, and can go.
/^(<polygon|[0-9])/ {
    count = split($0, word, " ")
    $0 = word[1]
    for (i = 2; i <= count; i++) {
        height = height_of(word[i])
        if (height == "" || height != height_of(word[i - 1]) || height != height_of(word[i + 1]))
            $0 = $0 " " word[i]
    }
}

# The background keeps the chart legible on a dark page.
/^<rect x="0" y="0"/ { sub(/fill="none"/, "rx=\"8\" fill=\"#fff\"") }

$0 == "</g>" && opening != "" {
    opening = ""
    next
}

# Crisp edges keep seams out of a map's small cells, but make a long curve jagged.
length($0) > 200 { sub(/ shape-rendering='crispEdges'/, "", opening) }

{
    if (opening != "")
        print opening
    opening = /^<g [^<]*>$/ && !/text-anchor/ ? $0 : ""
    if (opening == "")
        print
}
