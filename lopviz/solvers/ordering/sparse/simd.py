"""The choice of a gap among an item's neighbours, in explicit vector instructions.

Each lane adds up the cost of one gap over all the neighbours. That is quadratic, but has no branch
to mispredict, and so is several times quicker than sorting them.
"""

import math
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 16

OFFSET, IF_ABOVE, IF_BELOW = range(3)
"""The rows of `near`: how far each neighbour is below the item, and its cost on either side."""


@intrinsic
def cheapest_gap(_: Any, near: Any, count: Any, noise: Any, heat: Any) -> Any:
    """Give the offset of the neighbour just above the gap whose cost less heat · noise is least.

    Only the first `count` columns of `near` are neighbours, but whole vectors of it and of `noise`
    are read. All numbers have 32 bits.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        table, draws = (
            context.make_array(signature.args[index])(context, builder, values[index])
            for index in (0, 2)
        )
        end, width = values[1], builder.extract_value(table.shape, 1)
        number, index_type = end.type, ir.IntType(32)
        floats, indices = (ir.VectorType(entry, LANES) for entry in (ir.FloatType(), index_type))
        offsets, if_above, if_below = (
            builder.gep(table.data, [builder.mul(number(row), width)])
            for row in (OFFSET, IF_ABOVE, IF_BELOW)
        )

        def spread(value: Any) -> Any:
            lane = builder.insert_element(ir.VectorType(value.type, LANES)(None), value, number(0))
            return builder.shuffle_vector(lane, lane, indices(None))

        def entry(row: Any, column: Any) -> Any:
            return spread(builder.load(builder.gep(row, [column])))

        def strip(row: Any, column: Any) -> Any:
            address = builder.bitcast(builder.gep(row, [column]), floats.as_pointer())
            return builder.load(address, align=4)

        def keep_better(scores: Any, gaps: Any) -> None:
            better = builder.fcmp_ordered("<", scores, builder.load(least))
            for kept, new in ((least, scores), (chosen, gaps)):
                builder.store(builder.select(better, new, builder.load(kept)), kept)

        never = floats([math.inf] * LANES)
        least, chosen, total = (cgutils.alloca_once_value(builder, never) for _ in range(3))
        with cgutils.for_range_slice(builder, number(0), end, number(LANES)) as (first, _):
            gaps = strip(offsets, first)
            builder.store(floats(None), total)
            with cgutils.for_range(builder, end) as loop:
                above = builder.fcmp_ordered("<=", entry(offsets, loop.index), gaps)
                costs = (entry(row, loop.index) for row in (if_above, if_below))
                builder.store(
                    builder.fadd(builder.load(total), builder.select(above, *costs)), total
                )
            luck = builder.fmul(spread(values[3]), strip(draws.data, first))
            left = spread(builder.trunc(builder.sub(end, first), index_type))
            real = builder.icmp_signed("<", indices(list(range(LANES))), left)
            keep_better(builder.select(real, builder.fsub(builder.load(total), luck), never), gaps)
        for half in (LANES >> shift for shift in range(1, LANES.bit_length())):
            partners = indices([lane ^ half for lane in range(LANES)])
            scores, gaps = builder.load(least), builder.load(chosen)
            keep_better(*(builder.shuffle_vector(row, row, partners) for row in (scores, gaps)))
        return builder.extract_element(builder.load(chosen), number(0))

    return types.float32(near, types.intp, noise, types.float32), generate
