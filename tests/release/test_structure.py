"""The source's layers point one way, as docs/architecture.md says."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import PurePath

import pytest

from support import PROJECT

SOURCE = PROJECT / "src"


def read_includes():
    """Each pair of a file and a header that it includes, as paths from src/."""
    for path in sorted(SOURCE.rglob("*.[ch]")):
        for name in re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE):
            header = path.parent / name if (path.parent / name).exists() else SOURCE / name
            assert header.exists(), f"{path} includes {name}"
            yield path.relative_to(SOURCE), header.relative_to(SOURCE)


def find_circle(includes, unit_of):
    needs = defaultdict(set)
    for path, header in includes:
        if unit_of(path) != unit_of(header):
            needs[unit_of(path)].add(unit_of(header))
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return " includes ".join(reversed(error.args[1]))
    return None


def module(path):
    return str(path.with_suffix(""))


def folder(path):
    return str(path.parent)


def layer(path):
    return path.parts[0]


@pytest.mark.parametrize("unit_of", [module, folder])
def test_includes_form_no_circle(unit_of):
    assert find_circle(read_includes(), unit_of) is None


def test_a_circle_through_a_source_file_is_seen():
    includes = [(PurePath("a.c"), PurePath("b.h")), (PurePath("b.h"), PurePath("a.h"))]
    assert find_circle(includes, module) in ("a includes b includes a", "b includes a includes b")


def test_a_folder_includes_only_those_above_it_in_the_architecture_page():
    page = (PROJECT / "docs/architecture.md").read_text()
    order = re.findall(r"^\| `(\w+)/` \|", page, re.MULTILINE)
    assert sorted(order) == sorted(path.name for path in SOURCE.iterdir() if path.is_dir())
    upward = [
        f"{path} includes {header}"
        for path, header in read_includes()
        if order.index(layer(header)) > order.index(layer(path))
    ]
    assert not upward


def test_others_include_at_most_two_headers_of_the_classifier():
    used = {
        str(header)
        for path, header in read_includes()
        if layer(header) == "classify" != layer(path)
    }
    assert used
    assert used <= {"classify/classifier.h", "classify/verdict.h"}
