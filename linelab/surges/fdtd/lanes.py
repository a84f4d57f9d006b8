"""Vector instructions for the Numba kernel: four operations on eight cells of every wire at once.

Left to itself the compiler vectorises one loop at a time, and passes the results between loops
through memory. A `Lanes` value stays in registers through a whole update.
LLVM maps it to whatever vector width the processor has. Nothing here checks bounds.

Plain Numba loops, arranged so that they vectorise, were timed beside this on the benchmark's
crossing: 92 million cell-steps a second against 206 million with 250 cells, and 60 against 170
with 2,500. They miss the benchmark's 100 million, which is why this module exists.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.typing import Signature
from numba.extending import intrinsic, models, register_model

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
# What an operation gives Numba: its signature, and a function that writes its instructions.
_Definition = tuple[Signature, Callable[..., ir.Value]]


def _operation(function: Callable[..., _Definition]) -> Any:
    """Compiled code calls the result without the first argument, which Numba supplies."""
    return intrinsic(function)


class Lanes(types.Type):
    """The values of `LANES` neighbouring cells, for each of `wires` wires."""

    def __init__(self, wires: int) -> None:
        self.wires = wires
        super().__init__(f"Lanes({wires})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: object, lanes: Lanes) -> None:
        super().__init__(manager, lanes, ir.ArrayType(_VECTOR, lanes.wires))


def _rows(
    context: BaseContext, builder: ir.IRBuilder, kind: types.Array, place: list[ir.Value], n: int
) -> list[ir.Value]:
    """Pointers to n vectors, `gap` elements apart, in an array's memory from `start` on."""
    array, start, gap = place
    data = context.make_array(kind)(context, builder, array).data
    vector = ir.VectorType(context.get_data_type(kind.dtype), LANES).as_pointer()
    offsets = (builder.add(start, builder.mul(gap, gap.type(row))) for row in range(n))
    return [builder.bitcast(builder.gep(data, [offset]), vector) for offset in offsets]


def _joined(builder: ir.IRBuilder, vectors: list[ir.Value]) -> ir.Value:
    lanes = ir.ArrayType(_VECTOR, len(vectors))(ir.Undefined)
    for wire, vector in enumerate(vectors):
        lanes = builder.insert_value(lanes, vector, wire)
    return lanes


def _split(builder: ir.IRBuilder, lanes: ir.Value) -> list[ir.Value]:
    return [builder.extract_value(lanes, wire) for wire in range(lanes.type.count)]


def _fused(builder: ir.IRBuilder, a: ir.Value, b: ir.Value, c: ir.Value) -> ir.Value:
    return builder.fadd(builder.fmul(a, b, flags=["contract"]), c, flags=["contract"])


@_operation
def load(
    _: object, wires: types.UniTuple, array: types.Array, start: types.Integer, gap: types.Integer
) -> _Definition:
    """Wire w's lanes from array.flat[start + w gap:], for as many wires as the tuple is long."""

    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, given: list[ir.Value]
    ) -> ir.Value:
        rows = _rows(context, builder, array, given[1:], len(wires))
        return _joined(builder, [builder.load(row, align=8) for row in rows])

    return Lanes(len(wires))(wires, array, types.intp, types.intp), generate


@_operation
def store(
    _: object, lanes: Lanes, array: types.Array, start: types.Integer, gap: types.Integer
) -> _Definition:
    """The reverse of `load`."""

    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, given: list[ir.Value]
    ) -> ir.Value:
        rows = _rows(context, builder, array, given[1:], lanes.wires)
        for vector, row in zip(_split(builder, given[0]), rows, strict=True):
            builder.store(vector, row, align=8)
        return context.get_dummy_value()

    return types.none(lanes, array, types.intp, types.intp), generate


@_operation
def add_scaled(_: object, total: Lanes, factor: types.Float, lanes: Lanes) -> _Definition:
    """total + factor × lanes."""

    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, given: list[ir.Value]
    ) -> ir.Value:
        spread = _VECTOR(ir.Undefined)
        for lane in range(LANES):
            spread = builder.insert_element(spread, given[1], ir.IntType(32)(lane))
        pairs = zip(_split(builder, given[2]), _split(builder, given[0]), strict=True)
        return _joined(builder, [_fused(builder, spread, *pair) for pair in pairs])

    return total(total, types.float64, lanes), generate


@_operation
def add_product(
    _: object, total: Lanes, matrices: types.Array, index: types.Integer, lanes: Lanes
) -> _Definition:
    """total + M lanes, for the index-th symmetric M in an array of [..., lower half, lane]."""
    half = lanes.wires * (lanes.wires + 1) // 2

    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, given: list[ir.Value]
    ) -> ir.Value:
        start = builder.mul(given[2], given[2].type(half * LANES))
        rows = _rows(context, builder, matrices, [given[1], start, start.type(LANES)], half)
        sums, x = _split(builder, given[0]), _split(builder, given[3])
        places = [(r, j) for r in range(lanes.wires) for j in range(r + 1)]
        for (r, j), row in zip(places, rows, strict=True):
            entry = builder.load(row, align=4)
            entry = entry if entry.type == _VECTOR else builder.fpext(entry, _VECTOR)
            sums[r] = _fused(builder, entry, x[j], sums[r])
            if j != r:
                sums[j] = _fused(builder, entry, x[r], sums[j])
        return _joined(builder, sums)

    return total(total, matrices, types.intp, lanes), generate
