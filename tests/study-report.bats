#!/usr/bin/env bats
# study-report and its templates.
# shellcheck disable=SC2016 # $ stands for itself
load helpers

# fill ENDING TEMPLATE [ARGUMENT...]: with the table `prices`.
fill() {
    printf '%s\n' 'name,price,a.mw,b [*].mw' '"<b>""x"" & y",1.5,1,2' "'=1+1,,3,4" '007,-2,5,' >prices.csv
    printf '%s\n' "$2" >"template.$1"
    study-report "template.$1" prices.csv "${@:3}"
}

@test "values are escaped as the template's ending says" {
    [ "$(fill html '{{for name FROM prices}}[{{:name}}]{{end}}')" = \
        '[&#60;b&#62;&#34;x&#34; &#38; y][=1+1][007]' ]
    [ "$(fill txt '{{for name FROM prices}}[{{:name}}]{{end}}')" = '[<b>"x" & y][=1+1][007]' ]
    fill sql 'SELECT * FROM prices' | cmp - prices.csv
}

@test "a user's text is neither SQL nor a tag" {
    local odd="'); DROP TABLE prices; -- {{1 + 1}}"
    printf '%s\n' '"a""); DROP TABLE prices; --"' 1 >odd.csv
    printf '%s\n' "$odd" >lines.txt
    [ "$(fill txt '{{:odd}}|{{line FROM lines}}|{{count(*) FROM prices, odd}}' --set "odd=$odd" odd.csv lines.txt)" = \
        "$odd|$odd|3" ]
}

@test "blocks nest, a loop's variables end with it, and a line with only a tag leaves nothing" {
    run -0 fill txt '{{let 9 AS price}}
{{for price FROM prices}}
{{if :price > 0}}
up {{:price}}
{{else}}
{{for 1 WHERE :price < 0}}down{{else}}none{{end}}!
{{end}}
{{end}}
{{# a comment}}
{{:price}}'
    [ "$output" = $'up 1.5\nnone!\ndown!\n9' ]
    [ "$(fill html $'a\n  b')" = 'a b' ]
    [ "$(fill csv $'{{1, 2}}\n  ,3')" = 1,2,3 ]
}

@test "settings, named tables, standard input, includes and charts" {
    mkdir parts
    echo 'CREATE TABLE doubled AS SELECT 2 * x AS x FROM more' >parts/doubled.sql
    echo '{{include doubled.sql}}{{sum(x) FROM doubled}}' >parts/sum.html
    printf 'x\n1\n' >one.csv
    printf 'N=4\nT=007\n' >settings
    echo '<svg/>' >my-chart.svg
    run -0 fill html $'{{include parts/sum.html}}\n{{:N = 4}} {{:T}}\n{{chart \'my-chart\', \'a<b\'}}' \
        more=one.csv more=- --settings settings my-chart.svg <<<$'x\n20'
    [ "$output" = $'42\n1 007\n<h3>a&#60;b</h3>\n<div role="img" aria-label="a&#60;b">\n<svg/>\n</div>' ]
}

@test "a table with semicolons and decimal commas has its numbers" {
    printf 'a;b\r\n1,5;2\r\n' >german.csv
    [ "$(fill txt '{{a + b FROM german}}' german.csv)" = 3.5 ]
}

@test "numbers and names for people" {
    while IFS='|' read -r expression expected; do
        actual=$(fill txt "{{$expression}}" --set currency=€ --set money_scale=50)
        [ "${actual//$'\xc2\xa0'/ }" = "$expected" ] || { echo "$expression: $actual" && false; }
    done <<'END'
grouped(-1263293.46, 1)|−1,263,293.5
grouped(-0.01, 1)|0.0
amount(1234.567)|1,234.57
exact_money(-3)|−€3.00
money(687321)|€687,000
money(999600)|€1.00 million
money(2.5e9)|€2.50 billion
money(NULL)|
percent(35.24)|35.2 %
power(-0.0042)|−4.20 kW
energy(12345)|12.3 GWh
energy(0)|0
counted(1, 'day'), counted(1000, 'path')|1 day,1,000 paths
hour_of('2024-06-01 12:30+02:00'), hour_of('30:15')|12.5,30.25
number_in('1.200,5 kWh')|1200.5
file_name('a/b.csv')|b.csv
substitute('a12b3', '[0-9]+', '#')|a#b#
label('ééééxxxxüüüü', 8)|éééé…üüüü
cell('prices', 2, '*.mw'), cell('prices', 3, 1)|7,-2
END
    [ "$(fill txt '{{money(1234)}}' --set currency=CHF)" = $'1,230\xc2\xa0CHF' ]
}

@test "--text gives the answer and the first table" {
    run -0 fill html '<h1>no</h1><p class="answer">It&nbsp;is {{name FROM prices}}.</p>
<table><tr><th>é</th><th>long</th></tr><tr><td>abc</td><td>1</td></tr></table><table><td>no</td>' --text
    [ "$output" = $'It is <b>"x" & y.\n\né    long\nabc     1' ]
}

@test "a faulty template or table is refused with its line, and nothing is printed" {
    fails 1 'template.html:2: no such column: cost' fill html $'a\n{{"cost" FROM prices}}'
    fails 1 'template.sql:3: no such table: lost' fill sql $'SELECT 1;\n\nSELECT * FROM lost'
    fails 1 'the variable :x is not set' fill html '{{:x}}'
    fails 1 'this {{for}} has no {{end}}' fill html '{{for 1}}'
    fails 1 'this {{end}} follows no' fill html '{{end}}'
    fails 1 'this {{ has no }}' fill html '{{1'
    fails 1 'nest more than' fill html '{{include template.html}}'
    fails 1 'the chart lost was not given' fill html "{{chart 'lost', 'title'}}"
    fails 1 'study-report: too dear' fill html "{{refuse('too dear') FROM prices}}"
    fails 1 'hour_of() needs HH:MM' fill html "{{hour_of('01.02.2024 10:00')}}"
    fails 1 'is not NAME=VALUE' fill html '' --set x
    printf 'a,b\n1,2\n1,2\n1,2,3\n' >wide.csv
    fails 1 'wide.csv:4: 3 fields under a header of 2' fill html '' wide.csv
}
