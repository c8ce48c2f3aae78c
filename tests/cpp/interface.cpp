// What the vectors do not reach: the forms of input, errors, models, batches, progress and threads.
#include <array>
#include <cmath>
#include <thread>

#include "check.hpp"

namespace {

const Reals p{2, 3, 1}, q{3, 4, 1}; // (x + 1)(x + 2) and (x + 1)(x + 3)
const Complex i(0, 1);

bool holds(const std::string &text, const char *part) { return text.find(part) != text.npos; }

#define CHECK_THROWS(wanted, part, ...)                                                          \
    try {                                                                                        \
        __VA_ARGS__;                                                                             \
        check(false, "no error from " #__VA_ARGS__, __FILE__, __LINE__);                         \
    } catch (const uvgcd::Error &e) {                                                            \
        check(e.status() == (wanted) && holds(e.what(), part), e.what(), __FILE__, __LINE__);    \
    }

uvgcd::Options with_tol(double tol) {
    uvgcd::Options options;
    options.tol = tol;
    return options;
}

// Patternless coefficients, for a call that takes many minutes.
Reals scattered(std::uint64_t seed) {
    Reals f(1000000);
    for (double &x : f) x = static_cast<double>((seed = seed * 6364136223846793005u + 1442695040888963407u) >> 11) / 0x1p52 - 1;
    return f;
}

void forms_of_input() {
    double plain[] = {2, 3, 1};
    auto r = uvgcd::gcd(plain, std::array<double, 3>{3, 4, 1});
    static_assert(std::is_same_v<decltype(r.u), Reals>);
    CHECK(r.u == Reals{1, 1} && r.v == Reals{2, 1} && r.w == Reals{3, 1} && r.degree == 1 && r.distance == 0 && r.clear);
    CHECK(uvgcd::gcd({2, 3, 1}, {3, 4, 1}).u == r.u && uvgcd::gcd_many({p, q, {1, 1}}).u == r.u);
    CHECK(uvgcd::gcd(uvgcd::Text{"1/3, 1/3"}, q).u == r.u);

    auto mixed = uvgcd::gcd({1, 0, 1}, Complexes{i, 1});
    static_assert(std::is_same_v<decltype(mixed.v), Complexes>);
    CHECK(mixed.u == Complexes{i, 1} && mixed.v == Complexes{-i, 1});
    CHECK(uvgcd::gcd(uvgcd::ComplexText{"1/2i, 1/2"}, {1, 0, 1}).u == mixed.u);

    // A complex type allows a complex factor of real data.
    uvgcd::Options linear;
    linear.degree = 1;
    CHECK(uvgcd::gcd(Complexes{2, 1, 2, 1}, {-3, 1, -3, 1}, linear).distance < 1e-15);
    CHECK(uvgcd::gcd({2, 1, 2, 1}, {-3, 1, -3, 1}, linear).distance > 1e-2);

    // Floats are single precision, beside whole numbers too.
    std::vector<float> rounded{3 * 1.7f, -3 - 1.7f, 1};
    rounded[0] = std::nextafter(rounded[0], 9.0f);
    CHECK(near(uvgcd::gcd(rounded, {-6, -1, 1}).u, {-3, 1}, 1e-6));
    CHECK(uvgcd::gcd(std::vector<std::complex<float>>(rounded.begin(), rounded.end()), {-3, 1}).degree == 1);
    CHECK(uvgcd::gcd_batch(std::array{rounded}, {{-6, -1, 1}}).results[0].degree == 1);
    CHECK(uvgcd::gcd(Reals(rounded.begin(), rounded.end()), {-6, -1, 1}).degree == 0);
}

void errors() {
    try {
        uvgcd::gcd(p, {1, 2, NAN});
        CHECK(false);
    } catch (const uvgcd::Error &e) {
        CHECK(e.status() == UVGCD_ERROR_NOT_FINITE && e.item() == -1 && e.polynomial() == 1 && e.index() == 2 && holds(e.what(), "is NaN"));
    }
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "polynomial 1 has no", uvgcd::gcd(p, Reals{}))
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "polynomial 0 has no", uvgcd::roots(uvgcd::Text{""}))
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "polynomial 2 has no", uvgcd::diophantine(p, q, Reals{}))
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "polynomial 1 has no", uvgcd::deconvolve(p, Reals{}))
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "2 polynomials", uvgcd::gcd_many(std::vector<Reals>{}))
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "2 polynomials", uvgcd::cancel_many(std::vector<Reals>{}, q))
    CHECK_THROWS(UVGCD_ERROR_SYNTAX, "\"two\"", uvgcd::roots(uvgcd::Text{"1, two"}))
    CHECK_THROWS(UVGCD_ERROR_SYNTAX, "null character", uvgcd::roots(uvgcd::Text{std::string("1, 2\0" "5", 6)}))
    CHECK_THROWS(UVGCD_ERROR_SYNTAX, "is complex", uvgcd::roots(uvgcd::Text{"1, 2i"}))
    CHECK_THROWS(UVGCD_ERROR_TOLERANCE, "tol is -1", uvgcd::roots(p, with_tol(-1)))
    CHECK_THROWS(UVGCD_ERROR_NOT_DIVISIBLE, "divi", uvgcd::diophantine(p, q, {1}))

    uvgcd::Options options;
    options.degree = SIZE_MAX; // which C would read as any degree
    CHECK_THROWS(UVGCD_ERROR_DEGREE, "from 0 to 2", uvgcd::gcd(p, q, options))
    options = {}, options.weights = {{1, 1, 1}};
    CHECK_THROWS(UVGCD_ERROR_WEIGHTS, "weights has 1 entries, and needs 2", uvgcd::gcd(p, q, options))
    CHECK_THROWS(UVGCD_ERROR_WEIGHTS, "no weights", uvgcd::gcd_batch({p}, {q}, options))
    CHECK_THROWS(UVGCD_ERROR_WEIGHTS, "no weights", uvgcd::zpk_cancel({}, options))
    options.weights = {{}, {1, 1}};
    CHECK_THROWS(UVGCD_ERROR_WEIGHTS, "has 2 entries, and needs 3", uvgcd::gcd(p, q, options))
    options = {}, options.memory_limit = 50;
    CHECK_THROWS(UVGCD_ERROR_MEMORY, "budget is 50", uvgcd::gcd(p, q, options))

    // Results that the caller has changed, so that their arrays no longer fit together
    uvgcd::Roots roots = uvgcd::roots(p);
    roots.multiplicities.pop_back();
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "multiplicities has 1", uvgcd::radii(p, roots))
    auto expansion = uvgcd::partial_fractions({1}, p);
    expansion.multiplicities = {SIZE_MAX, 3};
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "residues has 2", uvgcd::evaluate(expansion, {0}))
}

void other_operations() {
    auto ratio = uvgcd::cancel({-2, -1, 1}, {-6, 1, 1}); // both have the root 2
    CHECK(ratio.num == Reals{1, 1} && ratio.den == Reals{3, 1} && ratio.removed == Complexes{2} && ratio.distance == 0);
    uvgcd::Options options = with_tol(1e-3);
    ratio = uvgcd::cancel({-2.0001, 1}, {-6, 1, 1}, options);
    CHECK(near(ratio.removed, {2}, 1e-4) && ratio.distance > 1e-6 && ratio.distance < 1e-3);
    options.report = false;
    CHECK(uvgcd::cancel({-2.0001, 1}, {-6, 1, 1}, options).removed.empty());
    auto shared = uvgcd::cancel_many({p, {2, 2}}, q);
    CHECK(shared.nums == std::vector<Reals>{{2, 1}, {2}} && shared.den == Reals{3, 1} && shared.removed == Complexes{-1});

    auto samples = uvgcd::deconvolve({0, 2, 3, 1}, {1, 1});
    CHECK(near(samples.quotient, {0, 2, 1}) && near(samples.remainder, {0, 0, 0, 0}));
    samples = uvgcd::deconvolve({5}, p);
    CHECK(samples.quotient.empty() && samples.remainder == Reals{5});

    CHECK(near(uvgcd::convert({0, 0, 1}, uvgcd::Basis::chebyshev), {0.5, 0, 0.5}));
    options = {}, options.basis = uvgcd::Basis::legendre;
    CHECK(near(uvgcd::convert(Complexes{0, i}, uvgcd::Basis::power, 1, 2, options), {i, 2.0 * i}));

    options = {}, options.merge_distance = 0.1, options.merge_to = uvgcd::MergeTo::highest;
    CHECK(near(uvgcd::partial_fractions({1}, {1.01, -2.01, 1}, options).poles, {1.01}, 1e-12));
}

void models() {
    // The second state is unstable, and the input cannot reach it.
    uvgcd::StateSpace<> plant{{-1.5, 0, 0, 2.5}, {1, 0}, {3, 1, 1, 0}, {0, 2}};
    auto ratios = uvgcd::ss_cancel(plant);
    CHECK(ratios.nums == std::vector<Reals>{{3}, {4, 2}} && ratios.den == Reals{1.5, 1} && ratios.clear);
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "d has 2 entries, and needs 1", uvgcd::ss_roots(plant))
    plant.c = {1, 0}, plant.d = {2};
    auto factored = uvgcd::ss_roots(plant);
    CHECK(factored.zeros == Complexes{-2} && factored.poles == Complexes{-1.5} && factored.gain == 2.0);
    CHECK(near(uvgcd::evaluate(uvgcd::ss_partial_fractions(plant), Reals{0.5}), {2.5}));
    CHECK(near(uvgcd::evaluate(uvgcd::zpk_partial_fractions(factored), {0.5}), {2.5}));

    plant.b[1] = 1e-18, plant.c[1] = 1; // now only nearly
    CHECK(near(uvgcd::ss_cancel(plant).removed, {2.5}) && near(uvgcd::ss_roots(plant).removed, {2.5}));
    plant.a.pop_back();
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "a has 3 entries, and needs 4", uvgcd::ss_cancel(plant))
    CHECK(uvgcd::ss_cancel(uvgcd::StateSpace<Complex>{{i}, {1}, {2}, {0}}).den == Complexes{-i, 1});
    CHECK(uvgcd::ss_cancel(uvgcd::StateSpace<>{{}, {}, {}, {7}}).nums[0] == Reals{7});

    // Coefficients cannot hold a chain of five lags that is sampled fast.
    uvgcd::StateSpace<> lags{Reals(25), {1e-4, 0, 0, 0, 0}, {0, 0, 0, 0, 1}, {0}};
    for (std::size_t k = 0; k < 5; k++) lags.a[6 * k] = 1 - 1e-4 * static_cast<double>(k + 1);
    for (std::size_t k = 1; k < 5; k++) lags.a[6 * k - 1] = 1e-4;
    uvgcd::Options options;
    options.time = uvgcd::Time::sampled;
    CHECK(holds(uvgcd::ss_cancel(lags, options).warning, "use ss_roots") && uvgcd::ss_roots(lags, options).clear);

    options.time = uvgcd::Time::continuous;
    auto reduced = uvgcd::zpk_cancel({{2, -4}, {-3, 2 + 1e-11}, 7}, options);
    CHECK(reduced.zeros == Complexes{-4} && reduced.poles == Complexes{-3} && reduced.gain == 7.0);
    CHECK(reduced.removed == Complexes{2 + 1e-11} && near(Reals{reduced.distance}, {5e-12}, 1e-3));
}

void batches() {
    auto pairs = uvgcd::gcd_batch({p, {}, {1, NAN}, {6, 5, 1, 0}}, {q, q, q, q});
    CHECK(pairs.statuses == std::vector<uvgcd_status>{UVGCD_OK, UVGCD_ERROR_EMPTY, UVGCD_ERROR_NOT_FINITE, UVGCD_OK});
    CHECK(pairs.error && pairs.error->status() == UVGCD_ERROR_EMPTY && pairs.error->item() == 1);
    CHECK(pairs.results[2].u.empty() && !pairs.results[2].clear && pairs.results[3].u == Reals{3, 1} && pairs.results[3].w == Reals{1, 1});
    CHECK(uvgcd::gcd_batch(std::vector<uvgcd::Text>{{"1, 2"}, {"3/7, 1/7"}}, {q, q}).results[1].u == Reals{3, 1});
    CHECK_THROWS(UVGCD_ERROR_EMPTY, "qs has 1 entries, and needs 2", uvgcd::gcd_batch({p, p}, {q}))

    std::vector<std::array<double, 3>> quadratics{{2, 3, 1}, {0, 0, 0}, {5, 0, 0}, {1, -2, 1}};
    auto found = uvgcd::roots_batch(quadratics);
    CHECK(found.error->status() == UVGCD_ERROR_ZERO && found.results[2].values.empty() && found.statuses[2] == UVGCD_OK);
    CHECK(found.results[3].values == Complexes{1} && found.results[3].multiplicities == std::vector<std::size_t>{2});
    CHECK(uvgcd::roots_batch(std::vector<Reals>{}).results.empty() && !uvgcd::roots_batch({p}).error);
    CHECK(uvgcd::roots_batch(std::vector<Reals>(1)).statuses[0] == UVGCD_ERROR_EMPTY);
}

void stopping() {
    const Reals f = scattered(1), g = scattered(2);
    uvgcd::Options options;
    std::size_t last = 0;
    options.progress = [&](std::size_t done, std::size_t total) { return last = done, total == 3 && uvgcd::gcd(p, q).degree == 1; };
    CHECK(uvgcd::roots_batch({p, q, p}, options).results.size() == 3 && last == 3);
    CHECK_THROWS(UVGCD_ERROR_INTERRUPTED, "interrupt", uvgcd::gcd(f, g, options))

    options.progress = [](std::size_t, std::size_t) -> bool { throw 42; };
    try {
        uvgcd::gcd(f, g, options);
        CHECK(false);
    } catch (int thrown) {
        CHECK(thrown == 42);
    }
    CHECK(!uvgcd::roots_batch({p}).error); // the solver has forgotten the callback

    uvgcd::Solver solver;
    uvgcd::Options on_solver;
    options.solver = on_solver.solver = &solver;
    options.progress = [&](std::size_t, std::size_t) {
        std::thread([&] {
            CHECK_THROWS(UVGCD_ERROR_BUSY, "another call", uvgcd::gcd(p, q, on_solver))
            solver.interrupt();
        }).join();
        return true;
    };
    CHECK_THROWS(UVGCD_ERROR_INTERRUPTED, "interrupt", uvgcd::gcd(f, g, options))
    CHECK(uvgcd::gcd(p, q, on_solver).degree == 1);
}

// More calls at once than there are places for idle solvers.
void threads() {
    constexpr int count = 70;
    std::atomic<int> inside{0};
    uvgcd::Options shared;
    shared.progress = [&](std::size_t done, std::size_t total) {
        for (inside += done == total; done == total && inside < count;) std::this_thread::sleep_for(std::chrono::milliseconds(5));
        return true;
    };
    std::vector<std::thread> all;
    for (int n = 1; n <= count; n++)
        all.emplace_back([&, n] { CHECK(uvgcd::roots_batch({{-1.0 * n, 1}}, shared).results[0].values == Complexes{1.0 * n}); });
    for (std::thread &t : all) t.join();
}

} // namespace

int main() {
    for (auto test : {run_vectors, forms_of_input, errors, other_operations, models, batches, stopping, threads}) test();
    std::printf("cpp: %d passed, %d failed\n", passed.load(), failed.load());
    return failed > 0;
}
