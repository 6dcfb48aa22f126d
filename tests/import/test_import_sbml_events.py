"""SBML's events. Paths have rows at t = 0, 0.5, 1, 1.5 and 2."""

import numpy as np
import pytest
from importing import (
    assert_path,
    assert_refused,
    compartment,
    converted,
    event,
    parameters,
    reaction,
    rule,
    sbml,
    species,
)


def after(before, then):
    """The rows of a value that changes between t = 1 and 1.5."""
    return [before] * 3 + [then] * 2


def test_a_trigger_on_the_time_becomes_a_list_of_times():
    model = sbml(
        parameters(x=0, dose=0.7),
        event("time >= dose", {"x": "x + 1"}),
        event("time == 0.2 or 1.8 == time", {"x": "x + 10"}),
    )
    assert [entry["at"] for entry in converted(model)["events"]] == ["dose", ["0.2", "1.8"]]
    assert_path(model, {"x": [0, 10, 11, 11, 21]})


def test_at_its_very_time_an_event_has_fired_only_if_its_trigger_holds():
    model = sbml(parameters(x=0, y=0), event("time >= 1", {"x": 1}), event("time > 1", {"y": 1}))
    assert_path(model, {"x": [0, 0, 1, 1, 1], "y": after(0, 1)})
    from_the_start = sbml(parameters(x=0), event("time > 0", {"x": 1}))
    assert_path(from_the_start, {"x": [0, 1, 1, 1, 1]})


@pytest.mark.parametrize("trigger", ["time > 1.2", "w > 1.2"])
def test_a_trigger_that_has_just_turned_true_does_not_cancel_its_event(trigger):
    model = sbml(
        parameters(x=0, q=1, w=0),
        rule("rate", "w", 1),
        event("w > 9", {"q": 0}, priority=2),
        event(f"q > 0 and {trigger}", {"x": 1}, priority=1, persistent=False),
    )
    assert_path(model, {"x": after(0, 1)})


def test_an_event_sets_a_parameter_each_time_that_its_trigger_turns_true():
    model = sbml(
        parameters(x=0, speed=1),
        rule("rate", "x", "speed"),
        event("x > 0.8", {"x": 0, "speed": "2*speed"}),
    )
    assert_path(model, {"x": [0, 0.5, 0.4], "speed": [1, 1, 2]}, end=1)


def test_initial_value_says_whether_a_true_trigger_fires_at_the_start():
    model = sbml(
        parameters(x=0, y=0, z=0),
        event("time >= 0", {"x": 1}),
        event("time >= 0", {"y": 1}, initialValue=False),
        event("true", {"z": 1}, initialValue=False),
    )
    assert_path(model, {"x": 0, "y": 1, "z": 1})


@pytest.mark.sanitize
def test_amounts_stay_when_a_compartment_jumps():
    model = sbml(
        compartment("C", 1),
        species("A", initialAmount=1),
        species("B", initialAmount=1, boundaryCondition=True),
        species("D", initialAmount=1, boundaryCondition=True),
        rule("rate", "B", 0),
        reaction("R", [], ["A"], 1),
        event("time >= 1.2", {"C": 4, "D": 2}),
    )
    expected = {"A": np.linspace(1, 3, 5) / after(1, 4), "B": after(1, 0.25), "D": after(1, 0.5)}
    assert_path(model, expected)


DUE = "time >= 1.2"
TOGETHER = {
    "values are read at the trigger": ([event(DUE, {"x": "y"}), event(DUE, {"y": "x"})], 2, 1),
    "or when the event runs, by priority": (
        [event(DUE, {"x": "2*x"}, priority=1, late=True), event(DUE, {"x": "x + 3"}, priority=2)],
        8,
        2,
    ),
    "a persistent event runs though its trigger lapsed": (
        [event(f"{DUE} and x < 2", {"y": 5}, priority=1), event(DUE, {"x": 3}, priority=2)],
        3,
        5,
    ),
    "another is cancelled": (
        [
            event(f"{DUE} and x < 2", {"y": 5}, priority=1, persistent=False),
            event(DUE, {"x": 3}, priority=2),
        ],
        3,
        2,
    ),
    "one sets off another": ([event("x > 2", {"y": "x + 1"}), event(DUE, {"x": 3})], 3, 4),
}


@pytest.mark.parametrize("case", TOGETHER)
@pytest.mark.sanitize
def test_events_at_one_time(case):
    events, x, y = TOGETHER[case]
    assert_path(sbml(parameters(x=1, y=2), events), {"x": after(1, x), "y": after(2, y)})


def test_an_event_that_could_be_cancelled_runs_when_it_is_not():
    model = sbml(
        parameters(x=0),
        rule("rate", "x", 1),
        event("time >= 9", {"x": 0}),
        event("x > 0.7", {"x": 0}, persistent=False),
    )
    assert_path(model, {"x": [0, 0.5, 0.3, 0.1, 0.6]})


REFUSALS = {
    "has a delay": [event(DUE, {"x": 2}, delay=1)],
    "random order": [event(DUE, {"x": 2}, priority=1), event(DUE, {"x": 3}, priority=1)],
    "priority that changes": [event(DUE, {"x": 2}, priority=1), event(DUE, {"x": 3}, priority="x")],
    "exactly equal": [event("2*time == x", {"x": 2})],
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusals(cause):
    events = REFUSALS[cause]
    assert_refused(sbml(parameters(x=1), events), events[-1], cause)
