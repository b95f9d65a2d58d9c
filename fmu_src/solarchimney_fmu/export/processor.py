"""The vector instructions of this computer's processor, which a batch is compiled for."""

import functools
from typing import Any, NamedTuple

import numpy as np


class Vectors(NamedTuple):
    lanes: int
    #: For the compiler. They are part of the cache's key, and never say "native", so a
    #: cache that machines share gives each only what it can run.
    flags: tuple[str, ...] = ()


BASELINE = Vectors(4)
AVX2 = Vectors(8, ("-mcpu=x86_64+avx2",))
AVX512 = Vectors(8, ("-mcpu=x86_64+avx512f+avx512dq+avx512vl", "-mprefer-vector-width=512"))


@functools.cache
def own_vectors() -> Vectors:
    """NumPy has asked the processor and the system. NPY_DISABLE_CPU_FEATURES holds here too."""
    config: Any = np.show_config(mode="dicts")
    simd = config.get("SIMD Extensions", {})
    usable = {*simd.get("baseline", ()), *simd.get("found", ())}
    # NumPy names the levels from version 2.4, and their features before.
    if not usable & {"X86_V3", "AVX2"}:
        return BASELINE
    return AVX512 if usable & {"X86_V4", "AVX512_SKX"} else AVX2
