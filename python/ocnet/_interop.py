"""Conversions for networkx, automata-lib and FiMDP, which are imported only when they are used."""

from __future__ import annotations

import importlib
import json
import unicodedata
from collections.abc import Iterable, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ._options import Names
from .errors import ArgumentError

if TYPE_CHECKING:
    from ._net import Net

FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False, "": False}
# What other programs call an effect.
WEIGHTS = ("weight", "cost")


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
        if (owner := owners.setdefault(unicodedata.normalize("NFC", _name(thing)), thing)) != thing:
            raise ArgumentError(f"{owner!a:.40} and {thing!a:.40} would get the same name; rename one")
    return {thing: name for name, thing in owners.items()}


def to_networkx(net: Net) -> Any:
    # GraphML and GML hold no lists and no `None`.
    graph = _extra("networkx", "networkx").MultiDiGraph(counter=net.counter, alphabet=json.dumps(net.alphabet))
    if net.capacity is not None:
        graph.graph["capacity"] = net.capacity
    initial, accepting = set(net.initial), set(net.accepting)
    graph.add_nodes_from((q, {"initial": q in initial, "accepting": q in accepting}) for q in net.states)
    graph.add_edges_from((t.source, t.target, {"letter": t.letter, "effect": t.effect}) for t in net.transitions)
    return graph


def _is_set(key: str, node: Any, value: Any) -> bool:
    """Files give flags as text, and tables give a missing one as NaN. Python takes both for true."""
    if not isinstance(value, str):
        return bool(value) and value == value
    word = value.strip('" ').lower()
    if word not in FLAGS:
        raise ArgumentError(f"{key!r} of the node {node!r:.40} is {value!r:.40}, which is neither true nor false")
    return FLAGS[word]


def _marked(graph: Any, key: str, given: Any) -> list[Any]:
    if given is None:
        if len(graph) and not any(key in data for _, data in graph.nodes(data=True)):
            raise ArgumentError(f"no node has the attribute {key!r}; pass {key}=[...]")
        return [node for node, value in graph.nodes(data=key) if _is_set(key, node, value)]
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
    graph: Any, letter: str, effect: str, initial: Any, accepting: Any
) -> tuple[dict[str, Any], list[str]]:
    """The arguments of `Net`, and the warnings."""
    if not graph.is_directed():
        raise ArgumentError("the graph is undirected; call its to_directed() for a transition each way")
    edges = list(graph.edges(data=True))
    for source, target, data in edges:
        if data.get(letter) is None:
            raise ArgumentError(f"the edge from {source!r:.40} to {target!r:.40} has no {letter!r}; pass letter=NAME")
    if effect != "effect" and edges and not any(effect in data for _, _, data in edges):
        raise ArgumentError(f"effect names {effect!r:.40}, which no edge has")
    unread = sorted(
        {key for _, _, data in edges if effect not in data for key in WEIGHTS if key in data and key != letter}
    )
    listed = graph.graph.get("alphabet")
    if isinstance(listed, str) and listed.startswith("["):
        listed = json.loads(listed)
    states, letters = _names(graph), _names([*(listed or ()), *(data[letter] for _, _, data in edges)])
    arguments = {
        "transitions": [(states[s], letters[data[letter]], data.get(effect, 0), states[t]) for s, t, data in edges],
        "initial": [states[node] for node in _marked(graph, "initial", initial)],
        "accepting": [states[node] for node in _marked(graph, "accepting", accepting)],
        "counter": graph.graph.get("counter", 0),
        "capacity": graph.graph.get("capacity"),
        "alphabet": None if listed is None else list(letters.values()),
        "states": list(states.values()),
    }
    return arguments, [f"edges with {key!r} and no {effect!r} get the effect 0; pass effect={key!r}" for key in unread]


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


def from_fimdp(mdp: Any, initial: Names) -> dict[str, Any]:
    """The arguments of `Net`."""
    if not isinstance(mdp, _extra("fimdp.core", "fimdp").ConsMDP):
        raise TypeError(f"expected a ConsMDP, not {type(mdp).__name__}")
    labels = [state if name is None else name for state, name in enumerate(mdp.names)]
    named = _names(labels)
    states = [named[label] for label in labels]
    actions = [
        (s, action, [t for t, p in action.distr.items() if p])
        for s in range(len(states))
        for action in mdp.actions_for_state(s)
    ]
    letters = [f"o{outcome}" for outcome in range(max((len(targets) for _, _, targets in actions), default=1))]
    taken, transitions = set(states), []
    for source, action, targets in actions:
        middle = f"{states[source]}.{_name(action.label)}"
        while middle in taken:
            middle += "'"
        taken.add(middle)
        for outcome, letter in enumerate(letters):
            transitions.append((states[source], letter, "full" if mdp.is_reload(source) else 0, middle))
            transitions.append((middle, letter, -action.cons, states[targets[min(outcome, len(targets) - 1)]]))
    starts = [initial] if isinstance(initial, str | int) else list(initial)
    for start in starts:
        if start not in (range(len(states)) if isinstance(start, int) else states):
            raise ArgumentError(f"initial names {start!r:.40}, which is not a state")
    starts = [states[start] if isinstance(start, int) else start for start in starts]
    return {"transitions": transitions, "initial": starts, "accepting": "*", "alphabet": letters, "states": states}
