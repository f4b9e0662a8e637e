import logging

import pytest

import ocnet
from ocnet import Net, paper

DOWN, UP = ("p", "a", -2, "q"), ("q", "a", 3, "p")
NET = Net([DOWN, UP, ("q", "a", -1, "q"), ("q", "a", 0, "trap")], initial="p", accepting="p", counter=2)


def test_paths():
    cycle = [DOWN, UP]
    assert (paper.effect(cycle), paper.depth(cycle), paper.height(cycle), paper.nadir(cycle)) == (1, 2, 1, 1)
    assert paper.is_simple_cycle(cycle) and not paper.is_good(cycle)
    assert paper.shift_to_nadir(cycle) == [UP, DOWN] and paper.is_good([UP, DOWN])
    form = paper.linear_form(cycle * 50)
    assert len(form) < 10 and len(list(ocnet.expand(form))) == 100 and paper.execute(NET, form) == 52
    with pytest.raises(ocnet.ArgumentError, match="no path"):
        paper.depth([DOWN, DOWN])


def test_executing_a_path_with_blocks():
    laps = [{"repeat": 10**40, "word": [DOWN, UP]}]
    assert paper.execute(NET, laps) == 10**40 + 2
    assert paper.execute(NET, laps, counter=1) is None and paper.execute(NET, [("p", "b", 0, "q")]) is None


def test_nets_from_nets():
    assert paper.trim(NET).states == ("p", "q") and paper.trim(NET).counter == 2
    assert paper.underlying_automaton(NET).norm == 0
    assert paper.through(NET, "q").accepts("aa") and not paper.through(NET, "q").accepts("")
    with pytest.raises(ocnet.ArgumentError, match="no state"):
        paper.through(NET, "r")


def test_states_and_their_cycles():
    assert paper.pump_states(NET) == paper.stable_states(NET) == ["q"]
    assert paper.good_cycle(NET, "q") == [UP, DOWN] and paper.good_cycle(NET, "p") is None
    assert paper.effect(ocnet.expand(paper.zero_cycle(NET, "q"))) == 0


def test_lengths_and_conditions():
    plain = Net([DOWN, UP], initial="p", accepting="p", counter=2)
    assert paper.lasso(plain, "q") == [2, None]
    assert paper.language(plain) == plain.info().language
    assert paper.uncovered([(0, 2), (1, 4)]) == 3 and paper.uncovered([(0, 2), (1, 2)]) is None
    assert [condition.holds for condition in paper.conditions(plain)] == [False, False, False, True, False]
    assert paper.conditions(NET) is None


def test_a_store_is_not_taken_for_a_net_of_the_paper():
    with pytest.raises(ocnet.ArgumentError, match="capacity"):
        paper.pump_states(NET.with_capacity(5))
    assert paper.trim(NET.with_capacity(5)).capacity == 5


def test_the_log_follows_the_level_of_the_logger(battery, caplog):
    battery.universal()
    assert not caplog.records
    with caplog.at_level(logging.INFO, logger="ocnet"):
        battery.universal()
    assert {(record.name, record.levelno) for record in caplog.records} == {("ocnet", logging.INFO)}
    assert "deterministic" in caplog.text
