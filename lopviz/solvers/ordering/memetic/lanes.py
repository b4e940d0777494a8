"""The screening loop in explicit vector instructions.

LLVM vectorises the plain loop of `screening.py`, but keeps its accumulators in memory. Here a strip
of items stays in registers for the whole walk down the order. The vectors are of no particular
processor: LLVM cuts them to the widest that the machine has.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

STRIP_BYTES = 128


@intrinsic
def screen_strip(
    _: Any, net: Any, order: Any, positions: Any, first: Any, gains: Any, slots: Any
) -> Any:
    """For the strip of items from `first`, write the most that each gains by moving, and where.

    A slot counts the items that stand above it. All arrays but `order` have the matrix's type, and
    rows of a whole number of strips.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        matrix, walk, *lists = (
            context.make_array(kind)(context, builder, value)
            for kind, value in zip(signature.args, values, strict=True)
            if isinstance(kind, types.Array)
        )
        entry = ir.IntType(net.dtype.bitwidth)
        vector = ir.VectorType(entry, 8 * STRIP_BYTES // entry.width)

        def strip(array: Any, offset: Any) -> Any:
            return builder.bitcast(builder.gep(array.data, [offset]), vector.as_pointer())

        own_slot = builder.load(strip(lists[0], values[3]), align=1)
        zero, one = ir.Constant(vector, None), ir.Constant(vector, [1] * vector.count)
        gain, peak, own, best, slot = (cgutils.alloca_once_value(builder, zero) for _ in range(5))
        width = builder.extract_value(matrix.shape, 1)
        with cgutils.for_range(builder, walk.nitems) as loop:
            item = builder.zext(builder.load(builder.gep(walk.data, [loop.index])), width.type)
            row = builder.load(
                strip(matrix, builder.add(builder.mul(item, width), values[3])), align=1
            )
            summed, below = (
                builder.add(builder.load(gain), row),
                builder.add(builder.load(slot), one),
            )
            higher = builder.icmp_signed(">", summed, builder.load(peak))
            at_home = builder.icmp_signed("==", below, own_slot)
            for target, chosen, value in (
                (peak, higher, summed),
                (best, higher, below),
                (own, at_home, summed),
            ):
                builder.store(builder.select(chosen, value, builder.load(target)), target)
            builder.store(summed, gain)
            builder.store(below, slot)
        builder.store(
            builder.sub(builder.load(peak), builder.load(own)), strip(lists[1], values[3]), align=1
        )
        builder.store(builder.load(best), strip(lists[2], values[3]), align=1)
        return context.get_dummy_value()

    return types.none(net, order, positions, types.intp, gains, slots), generate
