"""64 bytes as one value inside a kernel: a row of a table, worked on with the processor's vector instructions.

Numba does not vectorise so short a loop. LLVM splits these operations to fit whatever registers there are.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from netbuild.kernels.compiling import Array

LANES = 64
FULL = 255  # where sums stop

_WORD = ir.IntType(64)
_VECTOR = ir.VectorType(ir.IntType(8), LANES)


class _Row(types.Type):
    pass


@register_model(_Row)
class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, row: _Row) -> None:
        super().__init__(manager, row, _VECTOR)


_ROW, _TABLE = _Row("netbuild.Row"), types.uint8[:, ::1]


def new_table(rows: int, value: int) -> Array:
    """Each row lies in one cache line."""
    room = np.full((rows + 1) * LANES, value, np.uint8)
    start = -room.ctypes.data % LANES
    return room[start : start + rows * LANES].reshape(rows, LANES)


def _operation(signature: Any, emit: Callable[..., Any]) -> Any:
    """A function for kernels. `emit` gets LLVM's builder and the arguments, a table as its first row's address."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        first, *rest = arguments
        if signature.args[0] == _TABLE:
            first = builder.bitcast(context.make_array(_TABLE)(context, builder, first).data, _VECTOR.as_pointer())
        return emit(builder, first, *rest)

    typed = signature, generate
    by_arity = (lambda _, a: typed, lambda _, a, b: typed, lambda _, a, b, c: typed)
    return intrinsic(by_arity[len(signature.args) - 1])


def _call(name: str, builder: Any, *rows: Any) -> Any:
    vector = rows[0].type
    kind = ir.FunctionType(vector.element if "reduce" in name else vector, [vector] * len(rows))
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}{vector.element}")
    return builder.call(function, rows)


def _load(builder: Any, table: Any, row: Any) -> Any:
    return builder.load(builder.gep(table, [row]), align=1)


def _store(builder: Any, table: Any, row: Any, value: Any) -> None:
    builder.store(value, builder.gep(table, [row]), align=1)


def _prefetch(builder: Any, table: Any, row: Any) -> None:
    address = builder.bitcast(builder.gep(table, [row]), cgutils.voidptr_t)
    settings = [cgutils.int32_t(value) for value in (0, 3, 1)]  # to read, to keep close, as data
    kind = ir.FunctionType(ir.VoidType(), [address.type] + [cgutils.int32_t] * 3)
    builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), [address, *settings])


def _repeat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_VECTOR(None), value, _WORD(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _below(builder: Any, a: Any, b: Any) -> Any:
    return builder.bitcast(builder.icmp_unsigned("<", a, b), _WORD)


def _total(builder: Any, row: Any) -> Any:
    return _call("vector.reduce.add", builder, builder.zext(row, ir.VectorType(ir.IntType(16), LANES)))


load = _operation(_ROW(_TABLE, types.int64), _load)
store = _operation(types.void(_TABLE, types.int64, _ROW), _store)
prefetch = _operation(types.void(_TABLE, types.int64), _prefetch)
repeat = _operation(_ROW(types.uint8), _repeat)
lesser = _operation(_ROW(_ROW, _ROW), partial(_call, "umin"))
greater = _operation(_ROW(_ROW, _ROW), partial(_call, "umax"))
plus = _operation(_ROW(_ROW, _ROW), partial(_call, "uadd.sat"))
minus = _operation(_ROW(_ROW, _ROW), partial(_call, "usub.sat"))
below = _operation(types.uint64(_ROW, _ROW), _below)  # a bit a lane
least = _operation(types.uint8(_ROW), partial(_call, "vector.reduce.umin"))
greatest = _operation(types.uint8(_ROW), partial(_call, "vector.reduce.umax"))
total = _operation(types.uint16(_ROW), _total)
