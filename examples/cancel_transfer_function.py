"""Cancel the poles and zeros that python-control's arithmetic leaves in a transfer function."""

import control
import numpy as np
import uvgcd

plant = control.tf([2.5], np.poly([-0.3, -0.3, -40]))
controller = control.tf(np.poly([-0.3, -0.3]), [1, 7, 0]) * control.tf([1, 40], [30])  # inverts the plant
loop = plant * controller

reduced = uvgcd.cancel(loop)

print(reduced)
print(f"order {len(loop.poles())} becomes order {len(reduced.poles())}")
s = 1j * np.logspace(-2, 3, 50)
print(f"the frequency responses differ by at most {abs(reduced(s) / loop(s) - 1).max():.1e}")
