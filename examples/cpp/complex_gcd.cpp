// The GCD of complex polynomials, on a solver that explains its errors.
#include <algorithm>
#include <complex>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

#include <uvgcd.h>

using Polynomial = std::vector<std::complex<double>>;

static Polynomial gcd(uvgcd_solver *solver, const Polynomial &p, const Polynomial &q) {
    Polynomial u(std::max(p.size(), q.size()));
    uvgcd_info info = UVGCD_INFO_INIT;
    if (uvgcd_solver_gcd(solver, reinterpret_cast<const double *>(p.data()), p.size(),
                         reinterpret_cast<const double *>(q.data()), q.size(), nullptr,
                         reinterpret_cast<double *>(u.data()), nullptr, nullptr, &info) != UVGCD_OK) {
        uvgcd_error error = UVGCD_ERROR_INIT;
        uvgcd_solver_error(solver, &error);
        throw std::invalid_argument(error.message);
    }
    u.resize(info.degree + 1);
    return u;
}

int main() {
    uvgcd_solver *handle;
    if (uvgcd_solver_create(&handle) != UVGCD_OK) return 1;
    std::unique_ptr<uvgcd_solver, uvgcd_status (*)(uvgcd_solver *)> solver(handle, uvgcd_solver_destroy);

    // (x + i)(x + 2) and (x + i)(x + 3)
    for (auto c : gcd(solver.get(), {{0, 2}, {2, 1}, 1}, {{0, 3}, {3, 1}, 1})) std::cout << c << '\n';
    try {
        gcd(solver.get(), {1, 1}, {});
    } catch (const std::invalid_argument &error) {
        std::cout << error.what() << '\n';
    }
}
