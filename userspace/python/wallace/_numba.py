# SPDX-License-Identifier: GPL-2.0 OR MIT
"""numba's entry point. It gives a generator of stream version 3 the same methods in jitted code.

That generator gets a type of its own, derived from numba's, so the methods that are numpy's stay
numba's. Generators of earlier versions keep numba's type, and so their samples.
"""

from __future__ import annotations

import errno
import functools
import inspect
import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils, errors, types
from numba.extending import intrinsic, overload, overload_method, register_model, typeof_impl
from numba.np.numpy_support import as_dtype
from numba.np.random.generator_core import NumPyRandomGeneratorTypeModel

from . import _core
from . import _draws as draws
from ._generator import Generator
from ._streams import EXPONENTIAL, NORMAL, UNIFORM

LAYOUT = _core.describe_jit()
RUN, RUN_BYTES, WORDS, DOUBLES = (LAYOUT[name] for name in ("run", "run_bytes", "words", "doubles"))
NEXT_WORD, WORDS_END = LAYOUT["next_word"], LAYOUT["words_end"]
NEXT_DOUBLE, DOUBLES_END = LAYOUT["next_double"], LAYOUT["doubles_end"]
# A caller's fastmath would be inherited, and could fuse a product with a sum.
EXACT = {"fastmath": False}
EINVAL = errno.EINVAL
# The types of numba's that a method's parameter may have, by its annotation.
WHOLE = (types.Integer, types.Boolean)
PARAMETERS = {"int": WHOLE, "int | None": WHOLE, "float": (types.Float, *WHOLE)}


class GeneratorType(types.NumPyRandomGeneratorType):  # type: ignore[misc]
    """Its name has what compiled code relies on, so that another release misses numba's cache."""

    def __init__(self) -> None:
        super().__init__("")
        self.name = f"wallace.Generator({_core.VERSION}, {WORDS})"


def init() -> None:
    """Have numba know the type, and the C functions by name, which lets it cache their callers."""
    register_model(GeneratorType)(NumPyRandomGeneratorTypeModel)
    ours, numbas = GeneratorType(), typeof_impl.dispatch(np.random.Generator)
    typeof_impl.register(Generator)(
        lambda rng, context: ours if rng._core.version >= 3 else numbas(rng, context))
    for name in "next", "next_single", "fill", "shuffle":
        binding.add_symbol(f"wallace_jit_{name}", LAYOUT[name])


i64, f64, address = types.int64, types.float64, types.intp
c_next = types.ExternalFunction("wallace_jit_next", f64(address, i64))
c_next_single = types.ExternalFunction("wallace_jit_next_single", f64(address))
c_fill = types.ExternalFunction("wallace_jit_fill", i64(address, i64, i64, address, i64, i64, i64,
                                                        f64, f64, f64, f64))
c_shuffle = types.ExternalFunction("wallace_jit_shuffle", i64(address, address, i64, i64))


@intrinsic  # type: ignore[untyped-decorator]
def core_of(typing: Any, rng: Any) -> Any:
    """Return the address of the struct core, which is the state that numpy's methods pass."""
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = context.make_helper(builder, rng, arguments[0]).bit_generator
        return context.make_helper(builder, types.NumPyRandomBitGeneratorType(""), bits).state

    return address(rng), generate


@intrinsic  # type: ignore[untyped-decorator]
def peek(typing: Any, place: Any, kind: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = builder.inttoptr(arguments[0], context.get_data_type(kind.dtype).as_pointer())
        return context.unpack_value(builder, kind.dtype, pointer)

    return kind.dtype(address, kind), generate


@intrinsic  # type: ignore[untyped-decorator]
def poke(typing: Any, place: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[1], builder.inttoptr(arguments[0], ir.IntType(64).as_pointer()))

    return types.void(address, i64), generate


@intrinsic  # type: ignore[untyped-decorator]
def room_on_stack(typing: Any) -> Any:
    """Return the address of eight bytes in the calling function's frame."""
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ptrtoint(cgutils.alloca_once(builder, ir.IntType(64)), cgutils.intp_t)

    return address(), generate


def compiled(function: Callable[..., Any]) -> Any:
    """Let jitted code call a function."""
    return numba.extending.register_jitable(**EXACT)(function)


def by_types(choose: Callable[..., Any]) -> Any:
    """Let jitted code call what `choose` returns for the types of the arguments."""
    overload(choose, jit_options=EXACT, strict=False)(choose)
    return choose


@compiled
def next_pooled(core: int, distribution: int) -> Any:
    """This and next_uniform() read the generator's run as wallace_next_double() does."""
    run = core + (distribution - NORMAL) * RUN_BYTES
    at = peek(run + NEXT_DOUBLE, np.int64)
    if at >= peek(run + DOUBLES_END, np.int64):
        return c_next(core, distribution)
    poke(run + NEXT_DOUBLE, at + 1)
    return peek(core + DOUBLES + 8 * ((distribution - NORMAL) * RUN + (at & RUN - 1)), np.float64)


@compiled
def word_at(core: int, at: int) -> Any:
    return np.int64(peek(core + WORDS + 4 * (at & 2 * RUN - 1), np.uint32))


@compiled
def next_uniform(core: int) -> Any:
    at = peek(core + NEXT_WORD, np.int64)
    if at + 1 >= peek(core + WORDS_END, np.int64):
        return c_next(core, UNIFORM)
    poke(core + NEXT_WORD, at + 2)
    return (word_at(core, at + 1) << 21 | word_at(core, at) >> 11) * 2.0**-53


@compiled
def next_offset(core: int, width: int) -> Any:
    """Return an integer from 0 to `width` as docs/draws.md defines it, or -1 to leave it to C."""
    at = peek(core + NEXT_WORD, np.int64)
    if not 0 <= width < 2**31 - 1 or at + 1 >= peek(core + WORDS_END, np.int64):
        return -1
    product = word_at(core, at + 1) * (width + 1) + (word_at(core, at) * (width + 1) >> 32)
    if not product & 0xffffffff:
        return -1
    poke(core + NEXT_WORD, at + 2)
    return product >> 32


@compiled
def next_single(core: int) -> Any:
    at = peek(core + NEXT_WORD, np.int64)
    if at >= peek(core + WORDS_END, np.int64):
        return np.float32(c_next_single(core))
    poke(core + NEXT_WORD, at + 1)
    return np.float32((word_at(core, at) >> 8) * 2.0**-24)


@compiled
def check(error: int) -> None:
    if error == -EINVAL:
        raise ValueError("a parameter is NaN or beyond its limits; the plain call says which")
    if error:
        raise RuntimeError("wallace could not draw; the plain call says why")


def dtype_of(dtype: Any, kinds: str) -> Any:
    """Return numpy's dtype for numba's type of one, if it is of one of those kinds."""
    found = as_dtype(dtype.dtype) if isinstance(dtype, (types.NumberClass, types.DType)) else None
    if found is None or found.kind not in kinds or found.str[1:] not in draws.FORMATS:
        raise errors.TypingError(f"wallace cannot draw this in the dtype {dtype}")
    return found


@by_types
def sample(core: Any, draw: Any, size: Any, dtype: Any, wholes: Any, reals: Any) -> Any:
    found = dtype_of(dtype, "fiub")
    form, kind = draws.FORMATS[found.str[1:]], found.type
    is_integer = found.kind != "f"
    _, least, most = draws.integer_type(found if is_integer else bool)
    most = min(most, draws.INT64_MAX)

    def one(core: Any, draw: Any, size: Any, dtype: Any, wholes: Any, reals: Any) -> Any:
        if is_integer and draw == draws.INTEGERS and least <= wholes[0] <= wholes[1] <= most:
            offset = next_offset(core, wholes[1] - wholes[0])
            if offset >= 0:
                return kind(wholes[0] + offset)
        room = room_on_stack()
        check(c_fill(core, draw, form, room, 1, *wholes, *reals))
        return peek(room, kind)

    def many(core: Any, draw: Any, size: Any, dtype: Any, wholes: Any, reals: Any) -> Any:
        out = np.empty(size, kind)
        check(c_fill(core, draw, form, out.ctypes.data, out.size, *wholes, *reals))
        return out

    return one if isinstance(size, types.NoneType) else many


@compiled
def real(rng: Any, draw: int, size: Any, dtype: Any, a: Any, b: Any, c: Any = 0, d: Any = 0) -> Any:
    return sample(core_of(rng), draw, size, dtype, (0, 0), (float(a), float(b), float(c), float(d)))


@by_types
def standard(rng: Any, stream: Any, size: Any, dtype: Any) -> Any:
    if isinstance(size, types.NoneType) and dtype_of(dtype, "f") == np.float64:
        return lambda rng, stream, size, dtype: (
            next_uniform(core_of(rng)) if stream == UNIFORM else next_pooled(core_of(rng), stream))
    dtype_of(dtype, "f")

    def one_single(rng: Any, stream: Any, size: Any, dtype: Any) -> Any:
        if stream == UNIFORM:
            return next_single(core_of(rng))
        return real(rng, stream, size, dtype, 0, 1)

    return one_single if isinstance(size, types.NoneType) else (
        lambda rng, stream, size, dtype: real(rng, stream, size, dtype, 0, 1))


@by_types
def interval(rng: Any, size: Any, low: Any, high: Any) -> Any:
    def one(rng: Any, size: Any, low: Any, high: Any) -> Any:
        if not 0 < high - low < math.inf:
            return real(rng, draws.INTERVAL, size, np.float64, low, high)
        x = low + (high - low) * next_uniform(core_of(rng))
        if x >= high:
            x = high - max(abs(high) * (2.0**-53 + 2.0**-105), 2.0**-1074)
        return x if x > low else low

    return one if isinstance(size, types.NoneType) else (
        lambda rng, size, low, high: real(rng, draws.INTERVAL, size, np.float64, low, high))


@by_types
def scaled(rng: Any, stream: Any, size: Any, dtype: Any, loc: Any, scale: Any) -> Any:
    is_plain = isinstance(size, types.NoneType) and dtype_of(dtype, "f") == np.float64

    def draw(rng: Any, stream: Any, size: Any, dtype: Any, loc: Any, scale: Any) -> Any:
        if math.copysign(1, scale) < 0 and not math.isnan(scale):
            raise ValueError("scale < 0")
        if is_plain:
            return next_pooled(core_of(rng), stream) * np.float64(scale) + np.float64(loc)
        return real(rng, stream, size, dtype, loc, scale)

    return draw


@compiled
def bound(value: Any, less: int, dtype: Any) -> Any:
    """Return the bits of `value` less `less`, which must fit the library's integers for `dtype`."""
    bits = np.int64(np.uint64(value) - np.uint64(less))
    if (value < less) != (bits < 0 and not is_uint64(dtype)) or bits > 1 and is_bool(dtype):
        raise ValueError("low or high is out of bounds for the dtype")
    return bits


@by_types
def is_uint64(dtype: Any) -> Any:
    answer = dtype_of(dtype, "iub") == np.uint64
    return lambda dtype: answer


@by_types
def is_bool(dtype: Any) -> Any:
    answer = dtype_of(dtype, "iub") == np.bool_
    return lambda dtype: answer


def method(function: Callable[..., Any]) -> None:
    """Make a function the jitted method of its name, for parameters that are single numbers."""
    signature = inspect.signature(function)

    @functools.wraps(function)
    def choose(*arguments: Any, **keywords: Any) -> Any:
        for name, kind in signature.bind(*arguments, **keywords).arguments.items():
            wanted = PARAMETERS.get(signature.parameters[name].annotation)
            # An argument that was left out comes as its default, and not as a type.
            if wanted and isinstance(kind, types.Type) and not isinstance(
                    getattr(kind, "type", kind), (types.Omitted, types.NoneType, *wanted)):
                raise errors.TypingError(
                    f"in jitted code, wallace's {function.__name__}() takes one "
                    f"{signature.parameters[name].annotation} for {name}, and no {kind}")
        return function

    overload_method(GeneratorType, function.__name__, jit_options=EXACT)(choose)


@method
def random(rng: Any, size: Any = None, dtype: Any = np.float64) -> Any:
    return standard(rng, UNIFORM, size, dtype)


@method
def standard_normal(rng: Any, size: Any = None, dtype: Any = np.float64) -> Any:
    return standard(rng, NORMAL, size, dtype)


@method
def standard_exponential(rng: Any, size: Any = None, dtype: Any = np.float64,
                         method: Any = "zig") -> Any:
    return standard(rng, EXPONENTIAL, size, dtype)


@method
def normal(rng: Any, loc: float = 0.0, scale: float = 1.0, size: Any = None,
           dtype: Any = np.float64) -> Any:
    return scaled(rng, NORMAL, size, dtype, loc, scale)


@method
def exponential(rng: Any, scale: float = 1.0, size: Any = None, dtype: Any = np.float64) -> Any:
    return scaled(rng, EXPONENTIAL, size, dtype, 0.0, scale)


@method
def uniform(rng: Any, low: float = 0.0, high: float = 1.0, size: Any = None) -> Any:
    return interval(rng, size, np.float64(low), np.float64(high))


@method
def lognormal(rng: Any, mean: float = 0.0, sigma: float = 1.0, size: Any = None,
              dtype: Any = np.float64) -> Any:
    return real(rng, draws.LOGNORMAL, size, dtype, mean, sigma)


@method
def standard_gamma(rng: Any, shape: float, size: Any = None, dtype: Any = np.float64) -> Any:
    return real(rng, draws.GAMMA, size, dtype, shape, 1)


@method
def gamma(rng: Any, shape: float, scale: float = 1.0, size: Any = None) -> Any:
    return real(rng, draws.GAMMA, size, np.float64, shape, scale)


@method
def chisquare(rng: Any, df: float, size: Any = None) -> Any:
    return real(rng, draws.CHI_SQUARED, size, np.float64, df, 0)


@method
def noncentral_chisquare(rng: Any, df: float, nonc: float, size: Any = None) -> Any:
    return real(rng, draws.NONCENTRAL_CHI_SQUARED, size, np.float64, df, nonc)


@method
def standard_t(rng: Any, df: float, size: Any = None) -> Any:
    return real(rng, draws.STUDENT_T, size, np.float64, df, 0)


@method
def beta(rng: Any, a: float, b: float, size: Any = None) -> Any:
    return real(rng, draws.BETA, size, np.float64, a, b)


@method
def truncated_normal(rng: Any, loc: float = 0.0, scale: float = 1.0, low: float = -math.inf,
                     high: float = math.inf, size: Any = None, dtype: Any = np.float64) -> Any:
    return real(rng, draws.TRUNCATED_NORMAL, size, dtype, loc, scale, low, high)


@method
def poisson(rng: Any, lam: float = 1.0, size: Any = None) -> Any:
    return real(rng, draws.POISSON, size, np.int64, lam, 0)


@method
def binomial(rng: Any, n: int, p: float, size: Any = None) -> Any:
    return sample(core_of(rng), draws.BINOMIAL, size, np.int64, (np.int64(n), np.int64(0)),
                  (0.0, float(p), 0.0, 0.0))


@method
def integers(rng: Any, low: int, high: int | None = None, size: Any = None, dtype: Any = np.int64,
             endpoint: Any = False) -> Any:
    less = 0 if endpoint else 1
    if high is None:
        bounds = bound(0, 0, dtype), bound(low, less, dtype)
    else:
        bounds = bound(low, 0, dtype), bound(high, less, dtype)
    return sample(core_of(rng), draws.INTEGERS, size, dtype, bounds, (0.0, 0.0, 0.0, 0.0))


@by_types
def shuffle_along(rng: Any, x: Any, axis: Any) -> Any:
    def of_contiguous(rng: Any, x: Any, axis: Any) -> None:
        check(c_shuffle(core_of(rng), x.ctypes.data, len(x), x.itemsize))

    def of_any(rng: Any, x: Any, axis: Any) -> None:
        rows = np.swapaxes(x, 0, axis)
        order, before = real(rng, draws.PERMUTATION, len(rows), np.int64, 0, 0), rows.copy()
        for index in np.ndindex(rows.shape):
            rows[index] = before[(order[index[0]], *index[1:])]

    if not (isinstance(x, types.Array) and x.ndim and x.mutable):
        raise errors.TypingError("in jitted code, wallace shuffles only arrays that can be written")
    return of_contiguous if x.ndim == 1 and x.is_c_contig else of_any


@method
def shuffle(rng: Any, x: Any, axis: Any = 0) -> None:
    if not -x.ndim <= axis < x.ndim:
        raise IndexError("axis is out of bounds for the array")
    shuffle_along(rng, x, axis)


@by_types
def permuted_copy(rng: Any, x: Any, axis: Any) -> Any:
    def of_array(rng: Any, x: Any, axis: Any) -> Any:
        copy = x.copy()
        rng.shuffle(copy, axis)
        return copy

    if isinstance(x, types.Integer):
        return lambda rng, x, axis: real(rng, draws.PERMUTATION, max(np.int64(x), 0), np.int64,
                                         0, 0)
    return of_array


@method
def permutation(rng: Any, x: Any, axis: Any = 0) -> Any:
    return permuted_copy(rng, x, axis)
