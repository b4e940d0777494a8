"""The screening loop in explicit vector instructions.

LLVM vectorises the plain loop of `iterated_descent.improvable`, but keeps its accumulators in
memory. Here a strip of items stays in registers while a block of rows is added, and an entry costs
one addition and one maximum. The vectors are of no particular processor: LLVM cuts them to the
widest that the machine has.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

STRIP_BYTES = 64
BLOCK = 8
"""Positions. A strip of any type holds a whole number of blocks."""

GAIN, PEAK, PEAK_BLOCK, OWN = range(4)
"""The rows of `sums`, which `screen_block` works on. Each has an entry for every item."""


@intrinsic
def screen_block(_: Any, net: Any, order: Any, first: Any, sums: Any) -> Any:
    """Carry all items down past the block of `order` that begins at the position `first`.

    For each, GAIN is what it has gained since the top, PEAK the most so far, PEAK_BLOCK the first
    position of the block that gave that peak, and OWN the gain at its own position. `net` is padded
    to a square of whole strips, and `sums` has its type and width. The items of the padding stand
    at the positions of their own numbers, after the end of `order`.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        matrix, walk, table = (
            context.make_array(signature.args[index])(context, builder, values[index])
            for index in (0, 1, 3)
        )
        start, width = values[2], builder.extract_value(matrix.shape, 1)
        entry, number = ir.IntType(net.dtype.bitwidth), start.type
        vector = ir.VectorType(entry, 8 * STRIP_BYTES // entry.width)

        def item_at(position: Any) -> Any:
            real = builder.icmp_signed("<", position, walk.nitems)
            item = builder.load(builder.gep(walk.data, [builder.select(real, position, start)]))
            return builder.select(real, builder.zext(item, number), position)

        def row_of(array: Any, row: Any) -> Any:
            return builder.gep(array.data, [builder.mul(row, width)])

        def strip(row: Any, column: Any) -> Any:
            return builder.bitcast(builder.gep(row, [column]), vector.as_pointer())

        items = [item_at(builder.add(start, number(offset))) for offset in range(BLOCK)]
        rows = [row_of(matrix, item) for item in items]
        gains, peaks, blocks, owns = (
            row_of(table, number(row)) for row in (GAIN, PEAK, PEAK_BLOCK, OWN)
        )
        for offset, item in enumerate(items):
            own = builder.load(builder.gep(gains, [item]))
            for row in rows[:offset]:
                own = builder.add(own, builder.load(builder.gep(row, [item])))
            builder.store(own, builder.gep(owns, [item]))

        lane = builder.insert_element(vector(None), builder.trunc(start, entry), number(0))
        zeros = ir.Constant(ir.VectorType(ir.IntType(32), vector.count), None)
        this_block = builder.shuffle_vector(lane, lane, zeros)
        with cgutils.for_range_slice(builder, number(0), width, number(vector.count)) as (at, _):
            gain, before, block = (
                builder.load(strip(row, at), align=1) for row in (gains, peaks, blocks)
            )
            peak = before
            for row in rows:
                gain = builder.add(gain, builder.load(strip(row, at), align=1))
                peak = builder.select(builder.icmp_signed(">", gain, peak), gain, peak)
            block = builder.select(builder.icmp_signed(">", peak, before), this_block, block)
            for row, value in ((gains, gain), (peaks, peak), (blocks, block)):
                builder.store(value, strip(row, at), align=1)
        return context.get_dummy_value()

    return types.none(net, order, types.intp, sums), generate
