"""Facts about a model, from its sweep as the program writes it."""

import re


def is_map(sweep: str) -> bool:
    return re.search(r'^"?next"?:', sweep, re.MULTILINE) is not None


def is_total(sweep: str, species: str) -> bool:
    """Whether it is a running total, or an element of an array of them."""
    listed = re.search(r'^"?totals"?: \[(.*)\]$', sweep, re.MULTILINE)
    names = re.findall(r'[^\s,"[]+(?:\[[^]]*\])?', listed[1]) if listed else []
    return species in names or species.partition("[")[0] in names
