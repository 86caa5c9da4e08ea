# Says what is wrong with a sweep's axes, which are in the environment, if anything.

function refuse(problem) {
    print problem
    exit
}

function check_value(axis, text,    unit) {
    if (text !~ /^[-+.,:%\/0-9A-Za-z]+$/ || text !~ /[0-9]/)
        refuse(axis "_VALUES: " text " is no value; write each without spaces, as in 13.5kWh")
    if (seen[axis, text]++)
        refuse(axis "_VALUES has " text " twice")
    if (key[axis] ~ PLANTS && text !~ "^" NUMBER "$")
        refuse(axis "_VALUES: " text " is not a factor on the output, such as 1.5")
    if (price[axis] == "")
        return
    unit = text
    if (!sub("^" NUMBER, "", unit) || unit !~ /^[A-Za-z]*$/ ||
        (axis in units && unit != units[axis]))
        refuse(axis "_COST is per unit of " axis "_VALUES, so write all as numbers in one unit")
    units[axis] = unit
}

function check_axis(axis,    i, count, values) {
    key[axis] = ENVIRON[axis "_KEY"]
    price[axis] = ENVIRON[axis "_COST"]
    count = split(ENVIRON[axis "_VALUES"], values, " ")
    if (key[axis] !~ PLANTS && key[axis] !~ /.\../)
        refuse(axis "_KEY must be pv, with SITE also wind, or a key of the system file, such as bank.energy")
    if (ENVIRON["method"] == "sampled" && tolower(key[axis]) ~ /^(pv|wind)[.](capacity|scale)$/)
        refuse(axis "_KEY: " key[axis] " needs SITE; with PV and LOAD, the axis pv is a factor on the output")
    if (!count)
        refuse("give the values of " key[axis] " as " axis "_VALUES, such as '1 2 3'")
    if (price[axis] != "" && price[axis] !~ "^" NUMBER "$")
        refuse(axis "_COST must be a plain number: the yearly cost of one unit of " key[axis])
    for (i = 1; i <= count; i++)
        check_value(axis, values[i])
}

BEGIN {
    NUMBER = "([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?"
    PLANTS = ENVIRON["method"] == "sampled" ? "^pv$" : "^(pv|wind)$"
    if (ENVIRON["MAX_UNSERVED"] !~ "^(" NUMBER " ?%?)?$")
        refuse("MAX_UNSERVED must be a percentage of the load, such as 0.5")
    check_axis("X")
    check_axis("Y")
    if (key["X"] == key["Y"])
        refuse("X_KEY and Y_KEY are both " key["X"] "; set one of them to another key, " \
            "with a single value if it is not to vary")
}
