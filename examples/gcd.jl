# Run with: julia --project=bindings/julia examples/gcd.jl
using UVGCD

# 0.1(x + 1)(x + 2) and 0.3(x + 1)(x + 3), lowest power first
println(UVGCD.gcd([0.2, 0.3, 0.1], [0.9, 1.2, 0.3]))

# (x - 0.9)^3
println(UVGCD.roots([-0.729, 2.43, -2.7, 1]))

# (s - 0.5) / ((s - 0.5)(s + 2)), highest power first. The report shows that an unstable pole went.
(num, den), report = UVGCD.cancel([1, -0.5], [1, 1.5, -1]; order = :descending, full_output = Val(true))
println(num, " / ", den, ", without the poles ", report.removed)
