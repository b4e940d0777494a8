"""Reads node-link JSON, as networkx and D3 write it."""

import json
from typing import Any

from lopviz.formats.graphs.builder import GraphBuilder
from lopviz.problems.digraph import Digraph


def read_node_link(text: str, name: str) -> Digraph:
    """Read `nodes` and `links` (or `edges`). An edge weighs its `weight`, or else its `value`."""
    graph = GraphBuilder(name)
    top = _load(text, graph)
    nodes, links = top.get("nodes"), top.get("links", top.get("edges"))
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise graph.error("", 'this is no node-link JSON: give the lists "nodes" and "links"')
    if not top.get("directed", True):
        raise graph.error("", 'the graph is undirected: set "directed" to true')
    about = top["graph"] if isinstance(top.get("graph"), dict) else top
    graph.title = _text(about.get("name") or graph.title)
    graph.suggest_block_size(about.get("block_size"), "")
    for index, node in enumerate(nodes):
        fields = node if isinstance(node, dict) else {"id": node}
        key = fields.get("id", fields.get("name", index))
        graph.declare(_text(key), fields.get("weight"), f"node {index + 1}")
    by_index = not any(_has_numeric_id(node) for node in nodes)
    for index, link in enumerate(links):
        _add_edge(link, f"link {index + 1}", by_index, graph)
    return graph.build()


def _load(text: str, graph: GraphBuilder) -> dict[str, Any]:
    try:
        top = json.loads(text)
    except json.JSONDecodeError as error:
        raise graph.error(error.lineno, f"the JSON is broken ({error.msg}): correct it") from None
    except (RecursionError, ValueError):
        raise graph.error("", "the JSON nests too deep or has a huge number: simplify it") from None
    return top if isinstance(top, dict) else {}


def _text(key: Any) -> str:
    """JSON can spell half of a surrogate pair, which no output could then encode."""
    return str(key).encode(errors="replace").decode()


def _has_numeric_id(node: Any) -> bool:
    return isinstance(node.get("id") if isinstance(node, dict) else node, int)


def _add_edge(link: Any, place: str, by_index: bool, graph: GraphBuilder) -> None:
    """Add a link. Where no id is a number, a number is an index into the nodes, as in D3."""
    if isinstance(link, list):
        link = dict(zip(("source", "target", "weight"), link, strict=False))
    fields = link if isinstance(link, dict) else {}
    ends = []
    for end, synonym in (("source", "from"), ("target", "to")):
        key = fields.get(end, fields.get(synonym))
        if key is not None and _text(key) in graph.numbers:
            ends.append(graph.numbers[_text(key)])
        elif by_index and isinstance(key, int) and 0 <= key < len(graph.numbers):
            ends.append(key)
        else:
            raise graph.error(place, f'its "{end}" is no node: give the id of one of the nodes')
    graph.edge(ends[0], ends[1], graph.number(fields.get("weight", fields.get("value")), place))
