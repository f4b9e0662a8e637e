import os
import pickle
import signal
import threading
import time

import pytest

import ocnet
from ocnet import Net

SHIFTS = "examples/shifts.ocn"
# Search alone never ends on this net, and neither does its memory grow fast.
ENDLESS = {"method": "antichain", "timeout": None, "threads": 1}


@pytest.fixture
def umbrella():
    return ocnet.load("examples/umbrella.ocn")


@pytest.mark.parametrize("name", ["battery", "lift", "prepaid", "savings", "umbrella"])
def test_results_are_the_json_of_the_command(name, ocn, timeless):
    path = f"examples/{name}.ocn"
    net, flags = ocnet.load(path), (path, "--json", "--threads", 1)
    assert {**timeless(net.check(threads=1)), "file": path} == timeless(ocn("check", *flags))
    assert timeless(net.min_counter(threads=1)) == timeless(ocn("min-counter", *flags))
    assert timeless(net.min_bound(counter=6, threads=1)) == timeless(ocn("min-bound", *flags, "--counter", 6))
    bounded = net.universal(bound=5, shortest=True, threads=1)
    assert timeless(bounded) == timeless(ocn("universal", *flags, "--bound", 5, "--shortest"))
    assert timeless(net.info()) == timeless(ocn("info", *flags))
    assert timeless(net.accepts(net.alphabet)) == timeless(ocn("accepts", *flags, *net.alphabet))


def test_keys_are_attributes(battery):
    report = battery.check(assume=SHIFTS, counter=3)
    assert report.class_.deterministic is True and report["class"] is getattr(report, "class")
    assert (report.min_counter.answer, report.min_counter.least, report.min_counter.witness) == ("yes", 3, None)
    assert report.universal.seconds.read > 0 and "least" in dir(report.universal)
    with pytest.raises(AttributeError):
        _ = report.min_counter.lest


def test_only_a_settled_answer_has_a_truth_value(battery, umbrella):
    assert not battery.universal() and battery.universal(assume=ocnet.load(SHIFTS), counter=3)
    verdict = umbrella.min_counter(method="antichain", timeout=0.05, memory="500M")
    assert (verdict.answer, verdict.stopped, verdict.least) == ("unknown", "timeout", None)
    with pytest.raises(ocnet.UndecidedError):
        bool(verdict)


def test_integers_are_exact():
    toll = Net([(0, "a", -(2**63), 1), (1, "a", -(2**63), 2), (2, "a", 2)], initial=0, accepting="*")
    assert toll.min_counter().least == 2**64
    drain = Net([("q", "a", -1, "q")], initial="q", accepting="q", counter=10**30)
    assert not drain.accepts(drain.universal().witness)
    assert drain.accepts([{"repeat": 10**30, "word": ["a"]}]).run.end_counter == 0


def test_integers_may_have_more_digits_than_python_prints():
    gain = Net([("q", "a", 3, "q")], initial="q", accepting="q")
    result = gain.accepts([{"repeat": 10**4400, "word": ["a"]}])
    assert result.run.end_counter == 3 * 10**4400
    assert "3" + "0" * 4400 in result.to_json() and "3" + "0" * 4400 in repr(result)


def test_words_may_be_strings(battery):
    assert battery.accepts("work rest, work").run.end == "busy" and battery.accepts("").run.end == "idle"
    assert battery.accepts("work work").deaths.last[0].cause == "below_zero"
    assert len(Net([(0, "a", 0), (0, "b", 0)], initial=0, accepting=0).accepts("abba").run.steps) == 4
    assert list(ocnet.expand(["a", {"repeat": 2, "word": ["b", {"repeat": 2, "word": ["c"]}]}])) == list("abccbcc")


def test_bad_words_are_refused(battery):
    endless = {"repeat": 2, "word": []}
    endless["word"].append(endless)
    for word in "sleep", [endless], [{"repeat": -1, "word": []}], [{"pump": []}], [{"repeat": 10**30000, "word": []}]:
        with pytest.raises(ocnet.ArgumentError):
            battery.accepts(word)


@pytest.mark.parametrize(
    "options",
    [{"counter": -1}, {"bound": 10**37}, {"timeout": float("nan")}, {"memory": "5"}, {"threads": 0}, {"method": "x"}],
)
def test_bad_options_are_refused(battery, options):
    with pytest.raises(ocnet.ArgumentError, match=next(iter(options))):
        battery.universal(**options)


def test_options_are_never_ignored(battery, umbrella):
    with pytest.raises(TypeError, match="bound"):
        battery.min_counter(bound=3)
    with pytest.raises(TypeError, match="float"):
        battery.universal(counter=1e23)
    with pytest.raises(ocnet.MethodError, match="deterministic"):
        umbrella.universal(method="deterministic")
    with pytest.raises(ocnet.ArgumentError, match="undecidable"):
        battery.universal(assume=battery)


def test_a_misspelled_letter_of_the_environment_is_a_warning(battery):
    with pytest.warns(ocnet.FormatWarning, match="`wrok`"):
        assert not battery.universal(assume=Net([(0, "wrok", 0)], initial=0, accepting=0))


def test_certificates_pass_between_python_and_the_command(battery, ocn, tmp_path):
    report = battery.check(assume=SHIFTS, certificate=tmp_path / "ours.json")
    assert len(battery.verify(report.certificate, assume=SHIFTS).claims) == 3
    assert ocnet.Certificate.load(tmp_path / "ours.json") == report.certificate
    assert ocn("verify", "examples/battery.ocn", tmp_path / "ours.json", "--assume", SHIFTS).startswith("valid")
    ocn("universal", "examples/battery.ocn", "--certificate", tmp_path / "theirs.json")
    assert battery.verify(tmp_path / "theirs.json")
    refusal = battery.without_effects().with_counter(2).verify(tmp_path / "theirs.json")
    assert not refusal and "accepting run" in refusal.reason
    assert battery.universal().certificate is None
    with pytest.raises(ocnet.CertificateError):
        ocnet.Certificate("{}")


def test_a_certificate_is_not_written_over_the_net(battery, tmp_path):
    battery.save(tmp_path / "net.ocn")
    with pytest.raises(ocnet.ArgumentError, match="is an input"):
        ocnet.load(tmp_path / "net.ocn").check(certificate=tmp_path / "net.ocn")
    assert ocnet.load(tmp_path / "net.ocn") == battery


def test_results_survive_pickling(umbrella):
    report = umbrella.check(certificate=True)
    twin = pickle.loads(pickle.dumps(report))
    assert twin == report and not twin.universal and twin.min_counter.pump == report.min_counter.pump
    assert umbrella.verify(twin.certificate)


@pytest.mark.parametrize(
    "search",
    [
        lambda net: net.min_counter(**ENDLESS),
        lambda net: list(ocnet.batch([net] * 99, question="min-counter", method="antichain", timeout=None)),
        lambda net: ocnet.Census("random", 6).run(range(10**9), timeout=None),
    ],
    ids=["question", "batch", "census"],
)
def test_ctrl_c_ends_a_search(umbrella, search):
    # The timer's thread can only send the signal if the search has released the interpreter lock.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        search(umbrella)
    signal.signal(signal.SIGINT, previous)

    def is_idle():
        before = time.process_time()
        time.sleep(0.2)
        return time.process_time() - before < 0.01

    assert any(is_idle() for _ in range(100))
