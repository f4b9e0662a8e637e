import copy
import pickle
from pathlib import Path

import pytest

import ocnet
from ocnet import Net, generate

FORMATS = ["ocn", "json", "mata", "ba", "timbuk", "jflap", "dot", "fst"]
ODD = ['a"b', "<c>", "d\\", "e f", "\x1b[0m", "", "ε", "ü,"]


def test_a_net_built_in_code_equals_its_file(battery):
    rows = [("busy", "work", -1, "busy"), ("idle", "rest", 1, "idle"), ("idle", "work", -2, "busy")]
    net = Net([*rows, ("busy", "rest", 2, "idle")], initial="idle", accepting="*", counter=2)
    assert net == battery and hash(net) == hash(battery)
    assert net != Net(rows, initial="idle", accepting="*", counter=2)
    assert net != battery.with_counter(3)
    assert (battery.states, battery.alphabet, battery.initial) == (("idle", "busy"), ("work", "rest"), ("idle",))
    assert battery.transitions[0] == ocnet.Transition("idle", "work", -2, "busy")
    assert (battery.counter, battery.norm) == (2, 2)


def test_ints_are_names_and_effects_are_optional():
    net = Net([(0, 1, 2)], initial=0, accepting=[2], alphabet=[0, 1], states=range(4))
    assert (net.states, net.transitions) == (("0", "1", "2", "3"), (("0", "1", 0, "2"),))
    assert net.accepts([1]) and not net.accepts([0])


@pytest.mark.parametrize(
    ("row", "options", "error"),
    [
        (("q", "a", 2**63, "q"), {}, ocnet.ArgumentError),
        (("q", "a", 1.5, "q"), {}, TypeError),
        (("q", "a", "q", -1), {}, TypeError),
        (("q", None, "q"), {}, TypeError),
        (("q", "a"), {}, ocnet.ArgumentError),
        (("q", "a", "q"), {"alphabet": ["b"]}, ocnet.ArgumentError),
        (("q", "a", "q"), {"counter": -1}, ocnet.ArgumentError),
        (("q", "a", "q"), {"counter": 10**36 + 1}, ocnet.ArgumentError),
    ],
)
def test_a_bad_net_is_refused(row, options, error):
    with pytest.raises(error):
        Net([row], initial="q", accepting="q", **options)


def test_a_net_cannot_be_changed(battery):
    with pytest.raises(AttributeError, match="never changes"):
        battery.accepting = ()


@pytest.mark.filterwarnings("ignore::ocnet.FormatWarning")
@pytest.mark.parametrize("format", FORMATS)
def test_every_format_reads_back(format, tmp_path):
    effect = -(2**63) if format in ("ocn", "json", "dot", "fst") else 0
    net = Net([(name, name, effect, ODD[0]) for name in ODD], initial=ODD[1], accepting=ODD[:3])
    net.save(tmp_path / f"net.{format}")
    assert ocnet.load(tmp_path / f"net.{format}") == net
    assert ocnet.parse(net.to_text(format), format) == net


def test_effects_are_never_dropped_silently(battery, tmp_path):
    with pytest.raises(ocnet.FormatError, match="no effects"):
        battery.save(tmp_path / "net.ba")
    assert not list(tmp_path.iterdir())
    assert battery.without_effects().universal()
    unfolded = battery.unfold(3)
    assert unfolded.norm == 0 and unfolded.accepts("rest") and not unfolded.accepts("rest rest")


def test_options_supply_what_a_file_lacks():
    text = 'digraph { p -> q [label="go"] }'
    net = ocnet.parse(text.encode("utf-16"), initial="p", accepting="*", alphabet=["stay"], effects={"go": -2})
    assert net == Net([("p", "go", -2, "q")], initial="p", accepting="*", alphabet=["go", "stay"])


def test_errors_say_where(tmp_path):
    (tmp_path / "bad.ocn").write_text("initial: q\naccepting: q\nq -> q a -1")
    with pytest.raises(ocnet.FormatError) as raised:
        ocnet.load(tmp_path / "bad.ocn")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line, error.column) == (str(tmp_path / "bad.ocn"), 3, 8)
    assert isinstance(error, ValueError) and error.fix in str(error)
    with pytest.raises(FileNotFoundError, match=r"missing\.ocn"):
        ocnet.load("missing.ocn")


def test_slips_are_warnings():
    with pytest.warns(ocnet.FormatWarning, match="idel") as caught:
        ocnet.parse("initial: idle\naccepting: idel\nidle -> idle : a")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "net",
    [
        Net(initial=[], accepting=[]),
        Net([(name, name, 2**63 - 1, "q") for name in ODD], initial=ODD, accepting="q", counter=10**36),
        ocnet.parse("@NFA-bits\n%Initial q\n%Final q\nq (a0 | a1) q\n"),
        generate.random(states=50),
    ],
    ids=repr,
)
def test_nets_survive_pickling(net):
    for twin in pickle.loads(pickle.dumps(net)), copy.deepcopy(net):
        assert twin == net and (twin.states, twin.alphabet) == (net.states, net.alphabet)


def test_generators_give_the_nets_of_the_command(ocn, tmp_path):
    for family in "general", "deterministic", "unambiguous", "one-letter":
        assert str(generate.random(family, 7)) == ocn("gen", family, "--seed", 7)
    shaped = generate.random(states=5, letters=3, effects=range(-9, 10), cycles="zero", accepting=0.5, counter=4)
    flags = "--states 5 --letters 3 --effects -9..9 --cycles zero --accepting 0.5 --counter 4"
    assert str(shaped) == ocn("gen", "general", *flags.split())
    assert {t.effect for t in generate.random(effects=[-2, 1]).transitions} == {-2, 1}
    machine = Path("examples/machines/move.2cm")
    assert str(generate.minsky(machine, bounded=True)) == ocn("gen", "minsky", machine, "--bounded")
    (tmp_path / "f.cnf").write_text("p cnf 2 2\n1 -2 0\n2 0\n")
    assert str(generate.prime_cycles(tmp_path / "f.cnf")) == ocn("gen", "cnf", tmp_path / "f.cnf")


def test_the_reductions_decide_their_problems():
    assert generate.minsky(text="1: inc x\n2: halt").min_counter().least == 3
    assert not generate.minsky(text="1: goto 1").min_counter()
    assert generate.prime_cycles(clauses=[[1, 2], [-1], [-2]]).universal()
    assert not generate.prime_cycles(clauses=[[1, 2], [-1]]).universal()
    assert not generate.prime_cycles(clauses=[]).universal()
    with pytest.raises(ocnet.FormatError) as raised:
        generate.minsky(text="1: inc x\n2: jump")
    assert raised.value.line == 2
    with pytest.raises(ocnet.ArgumentError, match="choose from"):
        generate.random("cubic")
