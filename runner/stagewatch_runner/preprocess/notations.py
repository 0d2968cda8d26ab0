"""How one value is written, as far as that says how to read its column."""

# Readings, named as in the settings. As a value's notation, each means that it has no other.
POINT = "point"
COMMA = "comma"
MONTH_FIRST = "monthFirst"
DAY_FIRST = "dayFirst"
PROOFS = {reading: reading for reading in (POINT, COMMA, MONTH_FIRST, DAY_FIRST)}

# The value has two readings.
EITHER = "either"
LIKELY_POINT = "likelyPoint"
AMBIGUOUS = (EITHER, LIKELY_POINT)

# A fraction among whole numbers is no valid value, so it only hints.
STRAY_POINT = "strayPoint"
STRAY_COMMA = "strayComma"
HINTS = {LIKELY_POINT: POINT, STRAY_POINT: POINT, STRAY_COMMA: COMMA}

# Assumptions made in reading a date.
SERIAL = "serial"
SHORT_YEAR = "shortYear"
