"""Solvers for strip packing. Each searches the orders that the bottom-left rule decodes."""

from lopviz.solvers.registry import Entry, Registry

SOLVERS = Registry(
    __name__,
    {
        "auto": Entry("auto.Auto", "Automatic", teaching=False),
        "local-search": Entry("local_search.LocalSearch", "Local search"),
    },
)
