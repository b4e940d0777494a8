"""Examples of the lab."""

from lopviz.examples.example import Example

EXAMPLES: tuple[Example, ...] = ()
