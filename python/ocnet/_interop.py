"""Conversions for networkx and automata-lib, which are imported only when they are used."""

from __future__ import annotations

import importlib
from collections.abc import Iterable, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Any

from .errors import ArgumentError

if TYPE_CHECKING:
    from ._net import Net


def _extra(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs an optional package: pip install 'ocnet[{extra}]'") from error


def _name(thing: Any) -> str:
    """Sets, which constructions on automata use as states, print in no fixed order."""
    if isinstance(thing, frozenset):
        return "{" + ", ".join(sorted(map(_name, thing))) + "}"
    return "(" + ", ".join(map(_name, thing)) + ")" if isinstance(thing, tuple) else str(thing)


def _names(things: Iterable[Any]) -> dict[Any, str]:
    """Two things under one name would merge, and change the language."""
    owners: dict[str, Any] = {}
    for thing in things:
        if (owner := owners.setdefault(_name(thing), thing)) != thing:
            raise ArgumentError(f"{owner!r:.40} and {thing!r:.40} would get the same name; rename one")
    return {thing: name for name, thing in owners.items()}


def to_networkx(net: Net) -> Any:
    graph = _extra("networkx", "networkx").MultiDiGraph(counter=net.counter, alphabet=list(net.alphabet))
    initial, accepting = set(net.initial), set(net.accepting)
    graph.add_nodes_from((q, {"initial": q in initial, "accepting": q in accepting}) for q in net.states)
    graph.add_edges_from((t.source, t.target, {"letter": t.letter, "effect": t.effect}) for t in net.transitions)
    return graph


def _marked(graph: Any, key: str, given: Any) -> list[Any]:
    if given is None:
        if len(graph) and not any(key in data for _, data in graph.nodes(data=True)):
            raise ArgumentError(f"no node has the attribute {key!r}; pass {key}=[...]")
        return [node for node, value in graph.nodes(data=key) if value]
    if given in graph:
        return [given]
    if key == "accepting" and given == "*":
        return list(graph)
    nodes = [given] if isinstance(given, str | int) else list(given)
    for node in nodes:
        if node not in graph:
            raise ArgumentError(f"{key} names {node!r:.40}, which is not a node")
    return nodes


def from_networkx(
    graph: Any, letter: str, effect: str, initial: Any, accepting: Any, counter: int | None
) -> dict[str, Any]:
    """The arguments of `Net`."""
    if not graph.is_directed():
        raise ArgumentError("the graph is undirected; call its to_directed() for a transition each way")
    edges = list(graph.edges(data=True))
    for source, target, data in edges:
        if data.get(letter) is None:
            raise ArgumentError(f"the edge from {source!r:.40} to {target!r:.40} has no {letter!r}; pass letter=NAME")
    states = _names(graph)
    letters = _names([*graph.graph.get("alphabet", ()), *(data[letter] for _, _, data in edges)])
    return {
        "transitions": [(states[s], letters[data[letter]], data.get(effect, 0), states[t]) for s, t, data in edges],
        "initial": [states[node] for node in _marked(graph, "initial", initial)],
        "accepting": [states[node] for node in _marked(graph, "accepting", accepting)],
        "counter": graph.graph.get("counter", 0) if counter is None else counter,
        "alphabet": list(letters.values()),
        "states": list(states.values()),
    }


def from_automata(automaton: Any, effects: Mapping[str, int]) -> dict[str, Any]:
    """The arguments of `Net`."""
    is_deterministic = isinstance(automaton, _extra("automata.fa.dfa", "automata").DFA)
    if not is_deterministic and not isinstance(automaton, _extra("automata.fa.nfa", "automata").NFA):
        raise TypeError(f"expected a DFA or an NFA, not {type(automaton).__name__}")
    for letter in effects.keys() - automaton.input_symbols:
        raise ArgumentError(f"effects names {letter!r:.40}, which is not an input symbol")
    if not is_deterministic and any("" in row for row in automaton.transitions.values()):
        automaton = automaton.eliminate_lambda()
    states, letters = _names(automaton.states), _names(automaton.input_symbols)
    return {
        "transitions": [
            (states[source], letters[letter], effects.get(letter, 0), states[target])
            for source in states
            for letter, targets in automaton.transitions.get(source, {}).items()
            for target in ([targets] if is_deterministic else targets)
        ],
        "initial": states[automaton.initial_state],
        "accepting": [states[state] for state in automaton.final_states],
        "alphabet": sorted(letters.values()),
        "states": sorted(states.values()),
    }
