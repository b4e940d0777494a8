"""Searches through infeasible choices of columns, with penalties."""

from lopviz.solvers.registry import Entry, Registry

SOLVERS = Registry(
    __name__,
    {
        "auto": Entry("auto.Auto", "Automatic", teaching=False),
        "local-search": Entry("one_flip.OneFlip", "Local search"),
    },
)
