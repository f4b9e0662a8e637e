from itertools import product

import networkx as nx
import pytest
from automata.fa.dfa import DFA
from automata.fa.gnfa import GNFA
from automata.fa.nfa import NFA

import ocnet
from ocnet import Net, generate


def test_networkx_keeps_the_whole_net():
    sparse = Net([(0, "a", 1, 0), (0, "a", 2, 0)], initial=0, accepting=[], alphabet=["a", "b"], states=[1], counter=9)
    for net in sparse, *(generate.random(seed=seed, accepting=0.5) for seed in range(20)):
        assert Net.from_networkx(net.to_networkx()) == net


def test_a_plain_graph_needs_its_marks():
    graph = nx.DiGraph([((0, 0), (0, 1), {"label": "up", "weight": -4})])
    with pytest.raises(ocnet.ArgumentError, match="letter="):
        Net.from_networkx(graph)
    with pytest.raises(ocnet.ArgumentError, match="initial="):
        Net.from_networkx(graph, letter="label")
    with pytest.raises(ocnet.ArgumentError, match="undirected"):
        Net.from_networkx(graph.to_undirected())
    net = Net.from_networkx(graph, letter="label", effect="weight", initial=(0, 0), accepting="*")
    assert net == Net([("(0, 0)", "up", -4, "(0, 1)")], initial="(0, 0)", accepting="*")


def test_two_nodes_never_merge():
    with pytest.raises(ocnet.ArgumentError, match="same name"):
        Net.from_networkx(nx.DiGraph([(1, "1", {"letter": "a"})]), initial=[1], accepting=["1"])


@pytest.mark.parametrize("pattern", ["(a|b)*abb", "a*b*", "(a?b?)*a", "(ab|ba)+|a?"])
def test_automata_keep_their_language(pattern):
    nfa = NFA.from_regex(pattern, input_symbols={"a", "b"})
    for automaton in nfa, DFA.from_nfa(nfa), DFA.from_nfa(nfa, retain_names=True, minify=False):
        net = Net.from_automata(automaton)
        for word in (word for length in range(6) for word in product("ab", repeat=length)):
            assert bool(net.accepts(word)) == nfa.accepts_input("".join(word)), word


def test_automata_take_effects_by_letter():
    everything = DFA.universal_language({"a", "b"})
    net = Net.from_automata(everything, effects={"a": -1}, counter=2)
    assert list(ocnet.expand(net.universal(shortest=True).witness)) == ["a"] * 3
    with pytest.raises(ocnet.ArgumentError, match="not an input symbol"):
        Net.from_automata(everything, effects={"c": 1})
    with pytest.raises(TypeError, match="GNFA"):
        Net.from_automata(GNFA.from_dfa(everything))
