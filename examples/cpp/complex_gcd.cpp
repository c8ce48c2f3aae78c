// A common factor of complex polynomials, a multiple root, and an error. Coefficients run from the lowest power.
#include <complex>
#include <iostream>
#include <vector>

#include <uvgcd.hpp>

int main() {
    using namespace std::complex_literals;
    std::vector<std::complex<double>> p{2i, 2.0 + 1i, 1}, q{3i, 3.0 + 1i, 1}; // (x + i)(x + 2) and (x + i)(x + 3)
    for (auto c : uvgcd::gcd(p, q).u) std::cout << c << '\n';

    auto z = uvgcd::roots({-0.729, 2.43, -2.7, 1});
    std::cout << "root " << z.values[0].real() << " has multiplicity " << z.multiplicities[0] << '\n';
    if (!z.warning.empty()) std::cerr << z.warning << '\n';

    try {
        uvgcd::gcd(p, std::vector<double>{});
    } catch (const uvgcd::Error &error) {
        std::cout << error.what() << '\n';
    }
}
