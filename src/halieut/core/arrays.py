"""Short names for the kinds of array that kernels read."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
# Numba checks a signed index for being negative at every use, and spares an unsigned one.
Indices = NDArray[np.uint32]
Flags = NDArray[np.bool_]
