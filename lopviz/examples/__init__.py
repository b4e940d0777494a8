"""The data that lopviz ships with."""

from lopviz.examples import partition, ranking, set_partition, strip_packing, tsp
from lopviz.examples.example import Example

EXAMPLES: dict[str, tuple[Example, ...]] = {
    "ranking": ranking.EXAMPLES,
    "partition": partition.EXAMPLES,
    "tsp": tsp.EXAMPLES,
    "set-partition": set_partition.EXAMPLES,
    "strip-packing": strip_packing.EXAMPLES,
}
"""By kind of problem. Each page opens on its first."""
