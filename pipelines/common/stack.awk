# CSV files with the same header as one, whose first column has each file's name without its ending.
FNR == 1 {
    file = FILENAME
    gsub(/^.*\/|\.csv$/, "", file)
}
NR == 1 { print "file," $0 }
FNR > 1 { print file "," $0 }
