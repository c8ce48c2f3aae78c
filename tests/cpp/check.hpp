// What the C++ tests share.
#ifndef CHECK_HPP
#define CHECK_HPP

#include <cstdio>

#include <uvgcd.hpp>

using uvgcd::Complex;
using Reals = std::vector<double>;
using Complexes = std::vector<Complex>;

inline std::atomic<int> passed, failed;

inline void check(bool holds, const std::string &what, const char *file, int line) {
    if (holds) return void(passed++);
    failed++;
    std::printf("%s:%d: failed: %s\n", file, line, what.c_str());
}

#define CHECK(...) check(__VA_ARGS__, #__VA_ARGS__, __FILE__, __LINE__)

// The error is relative, but absolute where 0 is wanted.
template <class T> bool near(const std::vector<T> &got, const Complexes &want, double error = 1e-13) {
    bool same = got.size() == want.size();
    for (std::size_t i = 0; same && i < want.size(); i++) {
        Complex x;
        if constexpr (std::is_integral_v<T>) x = static_cast<double>(got[i]);
        else x = got[i];
        same = x == want[i] || std::abs(x - want[i]) <= error * (want[i] == 0.0 ? 1 : std::abs(want[i]));
    }
    return same;
}

void run_vectors();

#endif
