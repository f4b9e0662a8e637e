import pickle
import random

import pytest
from fimdp.core import ConsMDP
from fimdp.energy_solvers import BasicES
from fimdp.objectives import SAFE

import ocnet
from ocnet import Net

VAN = Net(
    [("road", "drive", -4, "road"), ("road", "sun", 3, "road"), ("road", "stop", "full", "road")],
    initial="road",
    accepting="*",
)
LEGS = "(drive | sun){4}"
BET = Net(
    [
        ("p", "dawn", "out"),
        ("p", "dawn", "in"),
        ("out", "sun", "p"),
        ("out", "storm", -5, "p"),
        ("in", "sun", -1, "p"),
        ("in", "storm", -1, "p"),
    ],
    initial="p",
    accepting="*",
)


def test_a_store_keeps_its_parts():
    store = VAN.with_capacity(9).with_counter("full")
    assert (store.capacity, store.counter, store.transitions[2].effect) == (9, "full", "full")
    assert store == Net(store.transitions, initial="road", accepting="*", capacity=9, counter="full") != VAN
    assert pickle.loads(pickle.dumps(store)) == ocnet.parse(str(store)) == store
    assert store.unfold().initial == ("road_9",) and store.unfold(4).initial == ("road_4",)
    assert store.accepts("drive^2 stop drive^2") and not store.accepts("sun^9 drive^3")
    assert store.accepts("drive^3", capacity=12) and store.without_effects().universal()


def test_the_least_capacity_under_each_kind_of_assumption():
    assert VAN.min_capacity().answer == "no"
    assert VAN.min_capacity(never=LEGS).least == 12
    assert VAN.min_capacity(never=[LEGS, "drive{3}"]).least == 8
    assert VAN.min_capacity(assume_regex="(drive stop)*").least == 4
    contract = ocnet.parse("initial: c\naccepting: c\ncapacity: 5\ncounter: 5\nc -> c : drive -1\nc -> c : stop +full")
    no_pairs = ocnet.parse("initial: a\naccepting: *\na -> b : drive\na -> a : stop\nb -> a : stop")
    assert [VAN.min_capacity(assume=assumed).least for assumed in (contract, [contract, no_pairs])] == [20, 4]
    assert VAN.min_counter(capacity=20, never=LEGS).least == 12
    assert VAN.universal(capacity=12, counter="full", never=LEGS)
    with pytest.raises(ocnet.ArgumentError, match="walk"):
        VAN.min_capacity(never="walk")
    with pytest.raises(ocnet.ArgumentError, match="capacity"):
        VAN.universal()


def test_the_results_are_those_of_the_command(ocn, timeless, tmp_path):
    store = VAN.with_counter("full").with_capacity(12)
    store.save(tmp_path / "van.ocn")
    report = store.check(never=LEGS, certificate=True)
    printed = timeless(ocn("check", tmp_path / "van.ocn", "--never", LEGS, "--json"))
    assert {**timeless(report), "file": printed["file"]} == printed
    assert report.min_capacity.least == 12 and report.min_bound is None
    assert store.verify(report.certificate, never=LEGS) and not store.verify(report.certificate)
    assert timeless(store.info()) == timeless(ocn("info", tmp_path / "van.ocn", "--json"))
    assert store.draw(question="min-capacity", never=LEGS).startswith("<svg")


def test_a_controller_is_a_deterministic_net():
    days = {"assume_regex": "(dawn (sun | storm)){3}"}
    assert BET.min_counter(never="storm", **days).controller is None
    verdict = BET.min_counter(online=True, each_state=True, **days)
    assert verdict.online and verdict.least == verdict.levels["p"] == 3
    assert verdict.controller.universal(**days) and verdict.controller.info().class_.deterministic
    assert not verdict.controller.universal(counter=2, **days)
    assert pickle.loads(pickle.dumps(verdict)).controller == verdict.controller
    report = BET.check(online=True, **days)
    assert report.universal.controller is None and report.min_counter.controller.counter == 3


def test_sweeps_and_censuses_take_stores():
    lines = [{"net": VAN, "never": LEGS}, {"net": VAN, "assume": [VAN.without_effects()], "never": "drive{2}|sun"}]
    assert [result.min_capacity.least for result in ocnet.batch(lines, question="min-capacity", online=True)] == [12, 4]
    assert next(ocnet.batch(lines, question="universal", capacity=12, counter="full")).universal
    census = ocnet.Census("random", 3)
    tally = census.run(range(0), capacity=4) + census.run(range(20), capacity=4, online=True, timeout=None)
    assert tally.min_capacity.yes + tally.min_capacity.no == 20


@pytest.mark.parametrize("seed", range(20))
def test_a_model_of_fimdp_has_its_safe_levels(seed):
    dice, mdp = random.Random(seed), ConsMDP()
    for _ in range(8):
        mdp.new_state(reload=dice.random() < 0.4)
    for state in range(8):
        for label in "ab":
            targets = dice.sample(range(8), dice.choice([1, 1, 2]))
            mdp.add_action(state, dict.fromkeys(targets, 1 / len(targets)), label, dice.randint(1, 5))
    levels = Net.from_fimdp(mdp, capacity=9).min_counter(online=True, each_state=True).levels
    expected = [None if level == float("inf") else level for level in BasicES(mdp, 9, []).get_min_levels(SAFE)]
    assert [levels[str(state)] for state in range(8)] == expected
