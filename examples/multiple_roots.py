"""The roots of (x-1)^20 (x-2)^14 (x-3)^10 (x-4)^5, from its rounded coefficients."""

import numpy as np
import uvgcd

p = np.poly(np.repeat([1, 2, 3, 4], [20, 14, 10, 5]))

result = uvgcd.roots(p, order="descending")
print("uvgcd.roots:")
for value, multiplicity in zip(result.values, result.multiplicities, strict=True):
    print(f"  {value:.12f}  x{multiplicity}")

scattered = np.roots(p)
miss = abs(scattered[:, None] - [1, 2, 3, 4]).min(axis=1)
print(f"numpy.roots: {len(scattered)} distinct values, from {miss.min():.2f} to {miss.max():.2f} away from any root")
