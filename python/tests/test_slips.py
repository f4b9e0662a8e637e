"""Values that do not mean what they seem to. None may pass in silence."""

import io
import pickle

import networkx as nx
import pytest

import ocnet
from ocnet import Net

LOOP = [("p", "a", -1, "q"), ("q", "a", 0, "p")]


def graph(edge=None, **node):
    result = nx.DiGraph([("p", "p", {"letter": "a", **(edge or {})})])
    result.add_node("p", **{"initial": True, "accepting": True, **node})
    return result


def test_an_effect_under_another_key():
    with pytest.raises(ocnet.ArgumentError, match="no edge has"):
        Net.from_networkx(graph({"effect": -1}), effect="cost")
    with pytest.warns(ocnet.ArgumentWarning, match="effect='weight'"):
        assert Net.from_networkx(graph({"weight": -1})).norm == 0
    assert Net.from_networkx(graph({"weight": 5, "effect": -1})).norm == 1


def test_a_flag_as_text(battery):
    for value in "False", "0", float("nan"):
        assert Net.from_networkx(graph(accepting=value)).accepting == ()
    assert Net.from_networkx(graph(accepting="True")).accepting == ("p",)
    with pytest.raises(ocnet.ArgumentError, match="neither true nor false"):
        Net.from_networkx(graph(accepting="maybe"))
    for keyword in "shortest", "online", "certificate":
        with pytest.raises(TypeError, match="text 'False'"):
            battery.universal(**{keyword: "False"})


@pytest.mark.parametrize("accepting", ["p q", "p,q", "pq", ["*"]])
def test_several_states_in_one_string(accepting):
    with pytest.warns(ocnet.ArgumentWarning, match="pass a"):
        Net(LOOP, initial="p", accepting=accepting)


def test_the_empty_letter():
    with pytest.warns(ocnet.ArgumentWarning, match="epsilon"):
        Net([("p", "", "q")], initial="p", accepting="q")
    with pytest.warns(ocnet.ArgumentWarning, match="epsilon"):
        Net.from_networkx(graph({"letter": ""}))


def test_names_that_normalisation_merges():
    with pytest.warns(ocnet.ArgumentWarning, match="normalisation"):
        Net([("\xe9", "a", "e\u0301")], initial="\xe9", accepting="*")
    with pytest.raises(ocnet.ArgumentError, match="same name"):
        Net.from_networkx(nx.DiGraph([("\u212a", "K", {"letter": "a"})]), initial=["K"], accepting=["K"])


def test_a_report_is_neither_true_nor_false(battery):
    with pytest.raises(TypeError, match="universal"):
        bool(battery.check())


def test_an_environment_with_no_word(battery):
    with pytest.warns(ocnet.FormatWarning, match="no word"):
        verdict = battery.universal(assume=Net(initial="e", accepting=[]))
    assert "no word" in verdict.warnings[0]


def test_a_star_in_an_environment_survives_a_pickle_and_a_sweep(battery):
    environment = ocnet.parse("initial: e\naccepting: *\ne -> f : rest\nf -> f : *")
    assert not battery.universal(assume=pickle.loads(pickle.dumps(environment)))
    assert not next(ocnet.batch([{"net": battery, "assume": environment}], question="universal")).universal


def test_a_word_as_it_is_printed(battery):
    assert battery.accepts("rest^3 (work rest)^1000") and not battery.accepts("work^2")


def test_graphml_keeps_the_whole_net():
    plain = Net(LOOP, initial="p", accepting="q", alphabet=["a", "b c"], counter=3)
    for net in plain, Net([*LOOP, ("p", "b", "full", "p")], initial="p", accepting="q", counter="full", capacity=4):
        file = io.BytesIO()
        nx.write_graphml(net.to_networkx(), file)
        assert Net.from_networkx(nx.parse_graphml(file.getvalue())) == net
