"""Where Mesa departs from the specification in piglit's tests, so that glvet is right to disagree."""

import re

# The kind of disagreement; expressions for the test's name, the function and the text; and the reason.
DEPARTURES = [
]


def is_departure(test_name, fault):
    return any(kind == fault["kind"] and re.search(test, test_name) and re.match(function, fault["fn"])
               and re.search(text, fault["text"]) for kind, test, function, text, _ in DEPARTURES)
