# A scenario table times `factor`.
BEGIN { FS = OFS = ","; CONVFMT = "%.10g" }

{
    for (i = 2; NR > 1 && i <= NF; i++)
        if ($i != 0)
            $i *= factor
    print
}
