# An x axis in hours since the first midnight, from `first` to `last`: times of day for a short
# span, else days, which have their dates if there is a `start_date`. It has no labels while
# `bare_axis` is 1.
days = (last - first) / 24.
shown(text) = exists('bare_axis') && bare_axis ? '' : text
day_name(day) = !exists('start_date') || strlen(start_date) < 10 ? sprintf('Day %d', day + 1) : \
    strftime('%a %d', strptime('%Y-%m-%d', start_date) + 86400 * day)
set xrange [first:last]
set xtics ()
if (days <= 2) {
    set for [hour = 0:72:(days <= 1 ? 4 : 8)] xtics \
        add (shown(sprintf('%02d:00', hour == 24 && last == 24 ? 24 : hour % 24)) hour)
} else {
    set xtics scale 0, 1 font ',11'
    set for [day = 0:int(days) + 1] xtics add ('' 24 * day 1)
    set for [day = 0:int(days):1 + int(days / 7.5)] xtics \
        add (shown(day_name(day)) 24 * day + 12)
}
