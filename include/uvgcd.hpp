// uvgcd for C++17: every operation of uvgcd.h, with values for results and one exception for errors.
//
//     std::vector<double> p{2, 3, 1}, q{3, 4, 1};    // lowest power first
//     auto r = uvgcd::gcd(p, q);                     // r.u is {1, 1}, and r.clear is true
//
// Each function has the name of the C function, and uvgcd.h says what it computes and which options it takes.
//
// A polynomial is a contiguous range of double, float or std::complex of those, a list in braces, or a Text.
// Polynomials come back as vectors of double, or of std::complex<double> if any input is complex. Complex input
// allows complex factors, and float counts as single precision. A list of polynomials is a contiguous range of them.
//
// Any number of threads may call at once, and share their Options unless those name a Solver.
#ifndef UVGCD_HPP
#define UVGCD_HPP

#if __cplusplus < 201703L && (!defined(_MSVC_LANG) || _MSVC_LANG < 201703L)
#error "uvgcd.hpp needs C++17; uvgcd.h serves older C++"
#endif

#include <algorithm>
#include <atomic>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iterator>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "uvgcd.h"

namespace uvgcd {

using Complex = std::complex<double>;

class Error : public std::runtime_error {
public:
    Error(uvgcd_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    Error(uvgcd_status status, const uvgcd_error &error)
        : std::runtime_error(*error.message ? error.message : uvgcd_strerror(status)), status_(status),
          item_(error.item), polynomial_(error.polynomial), index_(error.index) {}

    // A UVGCD_ERROR. Arrays whose sizes do not fit together are UVGCD_ERROR_EMPTY.
    uvgcd_status status() const noexcept { return status_; }
    // Where the fault lies, counted from 0 as in uvgcd_error; each is -1 if it does not apply.
    std::ptrdiff_t item() const noexcept { return item_; }
    std::ptrdiff_t polynomial() const noexcept { return polynomial_; }
    std::ptrdiff_t index() const noexcept { return index_; }

private:
    uvgcd_status status_;
    std::ptrdiff_t item_ = -1, polynomial_ = -1, index_ = -1;
};

// ---- Input ----

// Exact coefficients with commas between them, as in Text{"3, -12/7, 1.5e-8"} or ComplexText{"1/2+3i, 1"}.
template <class T> struct BasicText {
    std::string coefficients;
};
using Text = BasicText<double>;
using ComplexText = BasicText<Complex>;

// x' = a*x + b*u and y = c*x + d*u, with one input. b has an entry for each state, and d one for each output.
// The matrices a and c lie row by row. T is double or Complex.
template <class T = double> struct StateSpace {
    std::vector<T> a, b, c, d;
};

// gain*prod(x - zeros[i]) / prod(x - poles[i])
struct ZeroPole {
    std::vector<Complex> zeros, poles;
    Complex gain = 1;
};

// ---- Options ----

namespace detail {
class Call;

inline uvgcd_solver *new_solver() {
    uvgcd_solver *made = nullptr;
    if (uvgcd_status status = uvgcd_solver_create(&made)) throw Error(status, uvgcd_strerror(status));
    return made;
}
} // namespace detail

// Calls reuse workspace without a Solver. You need one to stop a call from another thread, or to
// decide when the workspace is freed. It serves one call at a time, and must outlive that call.
class Solver {
public:
    Solver() : handle_(detail::new_solver()) {}
    Solver(const Solver &) = delete;
    Solver &operator=(const Solver &) = delete;
    ~Solver() { uvgcd_solver_destroy(handle_); }

    // Makes the call that is running, if any, throw an Error with UVGCD_ERROR_INTERRUPTED.
    void interrupt() const noexcept { uvgcd_solver_interrupt(handle_); }

private:
    friend class detail::Call;
    uvgcd_solver *handle_;
    std::atomic<bool> busy_{false}; // from setting a call's callback until its warning is read
};

enum class Norm { envelope = UVGCD_NORM_ENVELOPE, relative = UVGCD_NORM_RELATIVE, absolute = UVGCD_NORM_ABSOLUTE };
enum class Basis {
    power = UVGCD_BASIS_POWER,
    chebyshev = UVGCD_BASIS_CHEBYSHEV,
    bernstein = UVGCD_BASIS_BERNSTEIN,
    legendre = UVGCD_BASIS_LEGENDRE
};
enum class Exactness { if_whole = 0, exact = UVGCD_FLAG_EXACT, inexact = UVGCD_FLAG_INEXACT };
enum class MergeTo { mean = UVGCD_MERGE_MEAN, lowest = UVGCD_MERGE_MIN, highest = UVGCD_MERGE_MAX };
enum class Time { unknown = UVGCD_TIME_UNKNOWN, continuous = UVGCD_TIME_CONTINUOUS, sampled = UVGCD_TIME_SAMPLED };

struct Interval {
    double lo, hi;
};

// The fields that have no comment are those of uvgcd_options.
struct Options {
    // Any number is taken literally. With none, the answer is the highest clear degree at the level of rounding.
    std::optional<double> tol = std::nullopt;
    bool auto_tol = false; // find the level of the noise
    Norm norm = Norm::envelope;
    Basis basis = Basis::power;
    Exactness exactness = Exactness::if_whole;
    bool single = false; // the doubles were once floats
    std::optional<std::size_t> degree = std::nullopt;
    std::vector<std::vector<double>> weights = {}; // none, or a row for each polynomial, which is empty to keep the norm
    std::optional<Interval> interval = std::nullopt;
    double merge_distance = 0;
    MergeTo merge_to = MergeTo::mean;
    Time time = Time::unknown;
    bool report = true; // false leaves a Report empty, which saves finding the roots of what was cancelled
    std::uint64_t memory_limit = 0;
    std::size_t threads = 0;
    // Runs on the calling thread about every 50 ms, and at the end of a batch. It returns true to go on, or
    // false to interrupt the call. If it throws, the call stops and throws that exception.
    std::function<bool(std::size_t done, std::size_t total)> progress = nullptr;
    Solver *solver = nullptr;
};

// ---- Results ----

// How far an answer can be trusted, as in uvgcd_verdict. The library prints nothing, so show the warning to your user.
struct Verdict {
    bool clear = false;
    std::size_t declined = 0;
    double declined_distance = 0;
    std::string warning;    // empty if there is none
    double warning_tol = 0; // the tol that takes what was declined, or 0
};

// What cancelling removed, as in uvgcd_report.
struct Report {
    std::vector<Complex> removed;
    double distance = 0;
};

template <class T> struct CommonFactor : Verdict {
    std::vector<T> u;
    std::size_t degree = 0;
    double distance = 0, condition = 0, lower_bound = 0;
};
template <class T> struct Gcd : CommonFactor<T> {
    std::vector<T> v, w; // p ~ u*v and q ~ u*w
};
template <class T> struct JointGcd : CommonFactor<T> {
    std::vector<std::vector<T>> cofactors;
};
template <class T> struct Lcm : Verdict {
    std::vector<T> multiple;
};
template <class T> struct Ratio : Verdict, Report {
    std::vector<T> num, den;
};
template <class T> struct Ratios : Verdict, Report {
    std::vector<std::vector<T>> nums;
    std::vector<T> den;
};
struct ReducedZeroPole : Verdict, Report, ZeroPole {};
struct Roots : Verdict {
    std::vector<Complex> values;
    std::vector<std::size_t> multiplicities;
    double distance = 0, condition = 0;
};
template <class T> struct Expansion : Verdict {
    std::vector<Complex> poles;
    std::vector<std::size_t> multiplicities;
    std::vector<Complex> residues; // pole by pole, for the exponents from 1 to its multiplicity
    std::vector<T> polynomial;
    bool in_z = false; // it is a filter's, in powers of 1/z
};
template <class T> struct Quotient {
    std::vector<T> quotient;
    double distance = 0;
};
template <class T> struct Deconvolution {
    std::vector<T> quotient, remainder;
};
template <class T> struct Bezout : Verdict {
    std::vector<T> x, y;
};

// A bad problem fails alone and throws nothing: its result is empty, and its status says why.
template <class Result> struct Batch {
    std::vector<Result> results; // with their verdicts, but no warnings
    std::vector<uvgcd_status> statuses;
    std::optional<Error> error; // of the first problem that failed
    std::string warning;        // of the first that has one, with its place
    std::size_t warning_count = 0;
};

// ---- The plumbing. The operations follow it. ----

namespace detail {

using Doubles = std::vector<double>; // what a list in braces becomes
using Rows = std::vector<Doubles>;

template <class Range> using Element = std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<const Range &>()))>>;

template <class P> struct Traits {
    using E = Element<P>;
    static constexpr bool is_text = false, is_complex = std::is_same_v<E, Complex> || std::is_same_v<E, std::complex<float>>,
                          is_single = std::is_same_v<E, float> || std::is_same_v<E, std::complex<float>>;
    static_assert(is_complex || is_single || std::is_same_v<E, double>,
                  "coefficients must be double, float or std::complex of those; pass long integers or text as a uvgcd::Text");
};
template <class T> struct Traits<BasicText<T>> {
    static constexpr bool is_text = true, is_complex = std::is_same_v<T, Complex>, is_single = false;
};

// The type of the results' coefficients.
template <class... P> using Number = std::conditional_t<(Traits<P>::is_complex || ...), Complex, double>;
template <class P> constexpr std::int32_t precision = Traits<P>::is_single ? UVGCD_PRECISION_SINGLE : UVGCD_PRECISION_DOUBLE;

template <class T> double *raw(std::vector<T> &x) { return reinterpret_cast<double *>(x.data()); }
template <class T> const double *raw(const std::vector<T> &x) { return reinterpret_cast<const double *>(x.data()); }

inline void check_size(const char *name, std::size_t size, std::size_t wanted, uvgcd_status status = UVGCD_ERROR_EMPTY) {
    if (size != wanted)
        throw Error(status, std::string(name) + " has " + std::to_string(size) + " entries, and needs " + std::to_string(wanted));
}

inline std::size_t count_in(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(UVGCD_ERROR_SYNTAX, "the text holds a null character");
    return text.empty() ? 0 : 1 + static_cast<std::size_t>(std::count(text.begin(), text.end(), ','));
}

// Idle solvers, kept for their workspace. Atomics need no destructor and cannot be left locked, so calls
// are safe at exit and fail cleanly after a fork. Threads past this number make a solver for each call.
inline std::atomic<uvgcd_solver *> idle_solvers[64];

// Frees them at exit, for leak checkers. On Windows the library's threads may be gone by then.
#ifndef _WIN32
inline struct Cleanup {
    ~Cleanup() {
        for (auto &slot : idle_solvers)
            if (uvgcd_solver *idle = slot.exchange(nullptr)) uvgcd_solver_destroy(idle);
    }
} cleanup;
#endif

// One call into the library, with its options, its solver and its outcome.
class Call {
public:
    Call(const Options &options, std::uint32_t flags) : options_(options), own_(options.solver) {
        c.flags = flags | static_cast<std::uint32_t>(options.exactness);
        if (options.tol) c.tol = *options.tol, c.flags |= UVGCD_FLAG_LITERAL_TOL;
        if (options.auto_tol) c.flags |= UVGCD_FLAG_AUTO_TOL;
        if (options.single) c.flags |= UVGCD_FLAG_SINGLE;
        if (options.degree) c.degree = static_cast<std::ptrdiff_t>((std::min<std::size_t>)(*options.degree, PTRDIFF_MAX));
        if (options.interval) ends_[0] = options.interval->lo, ends_[1] = options.interval->hi, c.interval = ends_;
        for (const auto &row : options.weights) weights_.push_back(row.empty() ? nullptr : row.data());
        if (!weights_.empty()) c.weights = weights_.data();
        c.norm = static_cast<std::int32_t>(options.norm), c.basis = static_cast<std::int64_t>(options.basis);
        c.merge_distance = options.merge_distance, c.merge_to = static_cast<std::int32_t>(options.merge_to);
        c.time = static_cast<std::int32_t>(options.time);
        c.memory_limit = options.memory_limit, c.threads = options.threads, c.verdicts = &verdict;
        solver = take_solver();
        if (options.progress) uvgcd_solver_set_progress(solver, on_progress, this); // if this fails, so will the call
    }
    Call(const Call &) = delete;
    Call &operator=(const Call &) = delete;
    ~Call() {
        if (options_.progress) uvgcd_solver_set_progress(solver, nullptr, nullptr);
        give_back_solver();
    }

    void ask_for(Report &report, std::size_t poles) {
        if (!options_.report) return;
        report.removed.resize(poles);
        report_.removed = raw(report.removed), c.report = &report_, wanted_ = &report;
    }

    Error error(uvgcd_status status) const {
        uvgcd_error described = UVGCD_ERROR_INIT;
        uvgcd_solver_error(solver, &described);
        return Error(status, described);
    }

    void check(uvgcd_status status) const {
        if (thrown_) std::rethrow_exception(thrown_);
        if (status != UVGCD_OK) throw error(status);
    }

    uvgcd_warning warning() const {
        uvgcd_warning found = UVGCD_WARNING_INIT;
        uvgcd_solver_warning(solver, &found);
        return found;
    }

    // Checks the status, and fills in the verdict and any report.
    void conclude(uvgcd_status status, Verdict &out) const {
        check(status);
        read(verdict, out);
        if (wanted_) wanted_->removed.resize(report_.removed_count), wanted_->distance = report_.distance;
        if (out.clear) return;
        uvgcd_warning found = warning();
        out.warning = found.message, out.warning_tol = found.tol;
        const std::string python_name = "ss2zpk";
        if (std::size_t at = out.warning.find(python_name); at != std::string::npos) out.warning.replace(at, python_name.size(), "ss_roots");
    }

    static void read(const uvgcd_verdict &v, Verdict &out) {
        out.clear = v.clear != 0, out.declined = static_cast<std::size_t>(v.declined), out.declined_distance = v.declined_distance;
    }

    uvgcd_solver *solver = nullptr;
    uvgcd_options c = UVGCD_OPTIONS_INIT;
    uvgcd_verdict verdict = {0, 0, 0, 0};

private:
    uvgcd_solver *take_solver() const {
        if (own_) {
            if (own_->busy_.exchange(true)) throw Error(UVGCD_ERROR_BUSY, uvgcd_strerror(UVGCD_ERROR_BUSY));
            return own_->handle_;
        }
        for (auto &slot : idle_solvers)
            if (slot.load(std::memory_order_relaxed))
                if (uvgcd_solver *idle = slot.exchange(nullptr)) return idle;
        return new_solver();
    }

    void give_back_solver() const noexcept {
        if (own_) return own_->busy_.store(false);
        for (auto &slot : idle_solvers) {
            uvgcd_solver *none = nullptr;
            if (slot.compare_exchange_strong(none, solver)) return;
        }
        uvgcd_solver_destroy(solver);
    }

    // No exception may pass through the library.
    static int on_progress(const uvgcd_progress *progress) noexcept {
        Call &call = *static_cast<Call *>(progress->user_data);
        try {
            return !call.options_.progress(progress->done, progress->total);
        } catch (...) {
            call.thrown_ = std::current_exception();
            return 1;
        }
    }

    const Options &options_;
    Solver *own_; // the caller's, if any
    double ends_[2] = {0, 0};
    std::vector<const double *> weights_;
    uvgcd_report report_ = UVGCD_REPORT_INIT;
    Report *wanted_ = nullptr;
    std::exception_ptr thrown_;
};

template <class T> constexpr std::uint32_t flags_for = std::is_same_v<T, double> ? UVGCD_FLAG_REAL_ARRAYS : UVGCD_FLAG_COMPLEX;

template <class Range> struct Each {
    const Range &polys;
};

// A call on polynomials, which it views as arrays of T. Each argument is one polynomial, or Each of a list.
template <class T> class Problem : public Call {
public:
    template <class... P> explicit Problem(const Options &options, const P &...polys) : Call(options, flags_for<T>) {
        (add(polys), ...);
        c.precisions = precisions_.data();
        if (std::any_of(text_.begin(), text_.end(), [](const char *text) { return text != nullptr; })) c.text = text_.data();
        if (options.weights.empty()) return;
        check_size("weights", options.weights.size(), counts.size(), UVGCD_ERROR_WEIGHTS);
        for (std::size_t i = 0; i < counts.size(); i++)
            if (c.weights[i]) check_size("a row of weights", options.weights[i].size(), counts[i], UVGCD_ERROR_WEIGHTS);
    }

    // Makes room for a result as long as each polynomial.
    std::vector<double *> room(std::vector<std::vector<T>> &results) const {
        std::vector<double *> buffers;
        for (std::size_t count : counts) buffers.push_back(raw(results.emplace_back(count)));
        return buffers;
    }

    std::vector<const double *> arrays;
    std::vector<std::size_t> counts;
    std::size_t longest = 0, sum = 0;

private:
    template <class Range> void add(const Each<Range> &list) {
        for (std::size_t i = 0; i < static_cast<std::size_t>(std::size(list.polys)); i++) add(std::data(list.polys)[i]);
    }

    template <class P> void add(const P &p) {
        if constexpr (Traits<P>::is_text) {
            std::size_t count = count_in(p.coefficients);
            add(nullptr, count, count ? p.coefficients.c_str() : nullptr, precision<P>);
        } else if constexpr (std::is_same_v<Element<P>, T>) {
            add(std::data(p), static_cast<std::size_t>(std::size(p)), nullptr, precision<P>);
        } else {
            const auto &copy = copies_.emplace_back(std::data(p), std::data(p) + std::size(p));
            add(copy.data(), copy.size(), nullptr, precision<P>);
        }
    }

    void add(const T *array, std::size_t count, const char *text, std::int32_t held_in) {
        static const double nothing = 0; // since to uvgcd_bezout NULL is no error
        arrays.push_back(count ? reinterpret_cast<const double *>(array) : &nothing);
        counts.push_back(count), text_.push_back(text), precisions_.push_back(held_in);
        longest = (std::max)(longest, count), sum += count;
    }

    std::vector<const char *> text_;
    std::vector<std::int32_t> precisions_;
    std::vector<std::vector<T>> copies_;
};

template <class T> void read(const uvgcd_info &info, CommonFactor<T> &out) {
    out.u.resize(info.degree + 1);
    out.degree = info.degree, out.distance = info.distance, out.condition = info.condition, out.lower_bound = info.verdict.lower_bound;
}

template <class T> void trim(std::vector<std::vector<T>> &polys, const std::vector<std::size_t> &counts) {
    for (std::size_t i = 0; i < polys.size(); i++) polys[i].resize(counts[i]);
}

template <class T> Expansion<T> new_expansion(std::size_t poles, std::size_t polynomial) {
    Expansion<T> e;
    e.poles.resize(poles), e.multiplicities.resize(poles), e.residues.resize(poles), e.polynomial.resize(polynomial);
    return e;
}

template <class T> std::size_t residue_count(const Expansion<T> &e) {
    std::size_t total = 0;
    for (std::size_t m : e.multiplicities) total += (std::min<std::size_t>)(m, SIZE_MAX - total);
    return total;
}

template <class T> void trim(Expansion<T> &e, std::size_t poles, std::size_t polynomial) {
    e.poles.resize(poles), e.multiplicities.resize(poles), e.polynomial.resize(polynomial);
    e.residues.resize(residue_count(e));
}

template <class T> Expansion<T> expand(Problem<T> &&call, bool in_z) {
    auto e = new_expansion<T>(call.counts[1], call.counts[0]);
    std::size_t poles = 0, polynomial = 0;
    call.conclude((in_z ? uvgcd_partial_fractions_z : uvgcd_partial_fractions)(
                      call.solver, call.arrays[0], call.counts[0], call.arrays[1], call.counts[1], &call.c, raw(e.poles),
                      e.multiplicities.data(), &poles, raw(e.residues), raw(e.polynomial), &polynomial), e);
    trim(e, poles, polynomial);
    e.in_z = in_z;
    return e;
}

template <class T> Bezout<T> bezout(Problem<T> &&call) {
    Bezout<T> r;
    std::size_t x_count = 0, y_count = 0;
    r.x.resize(call.longest), r.y.resize(call.longest);
    call.arrays.resize(3), call.counts.resize(3); // with NULL and 0 if there is no c
    call.conclude(uvgcd_bezout(call.solver, call.arrays[0], call.counts[0], call.arrays[1], call.counts[1], call.arrays[2],
                               call.counts[2], &call.c, raw(r.x), &x_count, raw(r.y), &y_count), r);
    r.x.resize(x_count), r.y.resize(y_count);
    return r;
}

// Returns the number of states.
template <class T> std::size_t check_shape(const StateSpace<T> &model, std::size_t outputs) {
    static_assert(std::is_same_v<T, double> || std::is_same_v<T, Complex>, "a model's entries must be double or std::complex<double>");
    std::size_t states = model.b.size();
    check_size("d", model.d.size(), outputs);
    check_size("a", model.a.size(), states * states);
    check_size("c", model.c.size(), outputs * states);
    return states;
}

// A batch's call, with the polynomials of each argument end to end.
template <class T, std::size_t width> class BatchCall : public Call {
public:
    template <class... Range> BatchCall(const Options &options, std::size_t count, const Range &...lists) : Call(options, flags_for<T>) {
        std::size_t argument = 0;
        (add(argument++, count, lists), ...);
        verdicts.resize(count), distances.resize(count), conditions.resize(count), statuses.resize(count);
        c.verdicts = verdicts.data(), c.precisions = precisions_, c.text = text_.empty() ? nullptr : text_.data();
    }

    // Checks the status, and returns the results with all but their answers.
    template <class Result> Batch<Result> conclude_each(uvgcd_status status) {
        check(status == UVGCD_ERROR_BATCH ? UVGCD_OK : status);
        Batch<Result> batch;
        if (status == UVGCD_ERROR_BATCH) {
            auto first = std::find_if(statuses.begin(), statuses.end(), [](uvgcd_status s) { return s != UVGCD_OK; });
            batch.error = error(*first);
        }
        uvgcd_warning found = warning();
        if ((batch.warning_count = found.count)) batch.warning = "item " + std::to_string(found.item) + ": " + found.message;
        batch.results.resize(statuses.size());
        for (std::size_t i = 0; i < statuses.size(); i++) {
            read(verdicts[i], batch.results[i]);
            batch.results[i].distance = distances[i], batch.results[i].condition = conditions[i];
        }
        batch.statuses = std::move(statuses);
        return batch;
    }

    std::vector<T> numbers[width];
    std::vector<std::size_t> counts[width];
    std::vector<uvgcd_verdict> verdicts;
    std::vector<double> distances, conditions;
    std::vector<uvgcd_status> statuses;

private:
    template <class Range> void add(std::size_t argument, std::size_t count, const Range &list) {
        check_size("qs", static_cast<std::size_t>(std::size(list)), count);
        precisions_[argument] = precision<Element<Range>>;
        auto &to = numbers[argument];
        to.reserve(count); // so that its array is not NULL
        for (std::size_t i = 0; i < count; i++) {
            const auto &p = std::data(list)[i];
            std::size_t start = to.size();
            if constexpr (Traits<Element<Range>>::is_text) {
                to.resize(start + count_in(p.coefficients)), text_.resize(width * count);
                if (to.size() > start) text_[width * i + argument] = p.coefficients.c_str();
            } else {
                to.insert(to.end(), std::data(p), std::data(p) + std::size(p));
            }
            counts[argument].push_back(to.size() - start);
        }
    }

    std::int32_t precisions_[width] = {};
    std::vector<const char *> text_;
};

// Copies the first count numbers of a place in a batch's output, and moves on past its room.
template <class T> std::vector<T> take(const T *&place, std::size_t count, std::size_t room) {
    const T *start = std::exchange(place, place + room);
    return std::vector<T>(start, start + count);
}

} // namespace detail

// ---- Common factors ----

template <class P = detail::Doubles, class Q = detail::Doubles>
Gcd<detail::Number<P, Q>> gcd(const P &p, const Q &q, const Options &options = {}) {
    detail::Problem<detail::Number<P, Q>> call(options, p, q);
    Gcd<detail::Number<P, Q>> r;
    uvgcd_info info = UVGCD_INFO_INIT;
    r.u.resize(call.longest), r.v.resize(call.counts[0]), r.w.resize(call.counts[1]);
    call.conclude(uvgcd_solver_gcd(call.solver, call.arrays[0], call.counts[0], call.arrays[1], call.counts[1], &call.c,
                                   detail::raw(r.u), detail::raw(r.v), detail::raw(r.w), &info), r);
    detail::read(info, r);
    r.v.resize(info.v_count), r.w.resize(info.w_count);
    return r;
}

template <class List = detail::Rows, class T = detail::Number<detail::Element<List>>>
JointGcd<T> gcd_many(const List &polys, const Options &options = {}) {
    detail::Problem<T> call(options, detail::Each<List>{polys});
    JointGcd<T> r;
    uvgcd_info info = UVGCD_INFO_INIT;
    std::vector<std::size_t> counts(call.counts.size());
    r.u.resize(call.longest);
    call.conclude(uvgcd_gcd_many(call.solver, counts.size(), call.arrays.data(), call.counts.data(), &call.c, detail::raw(r.u),
                                 call.room(r.cofactors).data(), counts.data(), &info), r);
    detail::read(info, r);
    detail::trim(r.cofactors, counts);
    return r;
}

// Entry k is the distance to a common factor of degree k or more.
template <class List = detail::Rows> std::vector<double> distances(const List &polys, const Options &options = {}) {
    detail::Problem<detail::Number<detail::Element<List>>> call(options, detail::Each<List>{polys});
    std::vector<double> found(call.longest);
    std::size_t count = 0;
    call.check(uvgcd_distances(call.solver, call.counts.size(), call.arrays.data(), call.counts.data(), &call.c, found.data(), &count));
    found.resize(count);
    return found;
}

template <class List = detail::Rows, class T = detail::Number<detail::Element<List>>>
Lcm<T> lcm(const List &polys, const Options &options = {}) {
    detail::Problem<T> call(options, detail::Each<List>{polys});
    Lcm<T> r;
    std::size_t count = 0;
    r.multiple.resize(call.sum);
    call.conclude(uvgcd_lcm(call.solver, call.counts.size(), call.arrays.data(), call.counts.data(), &call.c, detail::raw(r.multiple), &count), r);
    r.multiple.resize(count);
    return r;
}

template <class P = detail::Doubles, class Q = detail::Doubles>
Ratio<detail::Number<P, Q>> cancel(const P &num, const Q &den, const Options &options = {}) {
    detail::Problem<detail::Number<P, Q>> call(options, num, den);
    Ratio<detail::Number<P, Q>> r;
    std::size_t num_count = 0, den_count = 0;
    r.num.resize(call.counts[0]), r.den.resize(call.counts[1]);
    call.ask_for(r, call.counts[1]);
    call.conclude(uvgcd_cancel(call.solver, call.arrays[0], call.counts[0], call.arrays[1], call.counts[1], &call.c,
                               detail::raw(r.num), &num_count, detail::raw(r.den), &den_count), r);
    r.num.resize(num_count), r.den.resize(den_count);
    return r;
}

template <class List = detail::Rows, class Q = detail::Doubles, class T = detail::Number<detail::Element<List>, Q>>
Ratios<T> cancel_many(const List &nums, const Q &den, const Options &options = {}) {
    detail::Problem<T> call(options, detail::Each<List>{nums}, den);
    Ratios<T> r;
    std::vector<std::size_t> counts(call.counts.size());
    call.ask_for(r, call.counts.back());
    call.conclude(uvgcd_cancel_many(call.solver, counts.size(), call.arrays.data(), call.counts.data(), &call.c,
                                    call.room(r.nums).data(), counts.data()), r);
    detail::trim(r.nums, counts);
    r.den = std::move(r.nums.back()), r.nums.pop_back();
    return r;
}

// ---- Roots and partial fractions ----

template <class P = detail::Doubles> Roots roots(const P &p, const Options &options = {}) {
    detail::Problem<detail::Number<P>> call(options, p);
    Roots r;
    std::size_t count = 0;
    r.values.resize(call.sum), r.multiplicities.resize(call.sum);
    call.conclude(uvgcd_roots(call.solver, call.arrays[0], call.counts[0], &call.c, detail::raw(r.values), r.multiplicities.data(),
                              &count, &r.distance, &r.condition), r);
    r.values.resize(count), r.multiplicities.resize(count);
    return r;
}

// p has at least found.multiplicities[i] roots within entry i of found.values[i].
template <class P = detail::Doubles> std::vector<double> radii(const P &p, const Roots &found, const Options &options = {}) {
    detail::Problem<detail::Number<P>> call(options, p);
    detail::check_size("multiplicities", found.multiplicities.size(), found.values.size());
    std::vector<double> r(found.values.size());
    call.check(uvgcd_radii(call.solver, call.arrays[0], call.counts[0], &call.c, detail::raw(found.values),
                           found.multiplicities.data(), r.size(), r.data()));
    return r;
}

template <class P = detail::Doubles, class Q = detail::Doubles>
Expansion<detail::Number<P, Q>> partial_fractions(const P &num, const Q &den, const Options &options = {}) {
    return detail::expand(detail::Problem<detail::Number<P, Q>>(options, num, den), false);
}

template <class P = detail::Doubles, class Q = detail::Doubles>
Expansion<detail::Number<P, Q>> partial_fractions_z(const P &b, const Q &a, const Options &options = {}) {
    return detail::expand(detail::Problem<detail::Number<P, Q>>(options, b, a), true);
}

// The values of either kind of expansion, at a range of points. Of the options it heeds only progress and solver.
template <class T, class Points = std::vector<Complex>>
std::vector<Complex> evaluate(const Expansion<T> &e, const Points &points, const Options &options = {}) {
    detail::check_size("multiplicities", e.multiplicities.size(), e.poles.size());
    detail::check_size("residues", e.residues.size(), detail::residue_count(e));
    std::vector<Complex> polynomial(e.polynomial.begin(), e.polynomial.end()), x(std::begin(points), std::end(points)), values(x.size());
    if (polynomial.empty()) polynomial.resize(1);
    detail::Call call(options, 0);
    call.check((e.in_z ? uvgcd_evaluate_z : uvgcd_evaluate)(call.solver, detail::raw(e.poles), e.multiplicities.data(), e.poles.size(),
                                                            detail::raw(e.residues), detail::raw(polynomial), polynomial.size(),
                                                            detail::raw(x), x.size(), detail::raw(values)));
    return values;
}

// ---- Arithmetic ----

template <class P = detail::Doubles, class Q = detail::Doubles>
Quotient<detail::Number<P, Q>> divide(const P &p, const Q &u, const Options &options = {}) {
    detail::Problem<detail::Number<P, Q>> call(options, p, u);
    Quotient<detail::Number<P, Q>> r;
    std::size_t count = 0;
    r.quotient.resize(call.counts[0]);
    call.check(uvgcd_divide(call.solver, call.arrays[0], call.counts[0], call.arrays[1], call.counts[1], &call.c,
                            detail::raw(r.quotient), &count, &r.distance));
    r.quotient.resize(count);
    return r;
}

template <class P = detail::Doubles, class Q = detail::Doubles>
Deconvolution<detail::Number<P, Q>> deconvolve(const P &signal, const Q &divisor, const Options &options = {}) {
    detail::Problem<detail::Number<P, Q>> call(options, signal, divisor);
    Deconvolution<detail::Number<P, Q>> r;
    std::size_t n = call.counts[0], m = call.counts[1];
    r.quotient.resize(n < m ? 0 : n - m + 1), r.remainder.resize(n);
    call.check(uvgcd_deconvolve(call.solver, call.arrays[0], n, call.arrays[1], m, &call.c, detail::raw(r.quotient), detail::raw(r.remainder)));
    return r;
}

// Solves p*x + q*y = gcd(p, q).
template <class P = detail::Doubles, class Q = detail::Doubles>
Bezout<detail::Number<P, Q>> bezout(const P &p, const Q &q, const Options &options = {}) {
    return detail::bezout(detail::Problem<detail::Number<P, Q>>(options, p, q));
}

// Solves p*x + q*y = c. This is no overload of bezout, where a c in braces could be read as Options.
template <class P = detail::Doubles, class Q = detail::Doubles, class C = detail::Doubles>
Bezout<detail::Number<P, Q, C>> diophantine(const P &p, const Q &q, const C &c, const Options &options = {}) {
    return detail::bezout(detail::Problem<detail::Number<P, Q, C>>(options, p, q, c));
}

// The coefficients of p(shift + scale*t) in a basis, where p is in options.basis.
template <class P = detail::Doubles>
std::vector<detail::Number<P>> convert(const P &p, Basis basis, double shift = 0, double scale = 1, const Options &options = {}) {
    detail::Problem<detail::Number<P>> call(options, p);
    std::vector<detail::Number<P>> converted(call.sum);
    call.check(uvgcd_convert(call.solver, call.arrays[0], call.sum, &call.c, static_cast<std::int64_t>(basis), shift, scale,
                             detail::raw(converted)));
    return converted;
}

// ---- Models ----

template <class T> Ratios<T> ss_cancel(const StateSpace<T> &m, const Options &options = {}) {
    using detail::raw;
    std::size_t outputs = m.d.size(), states = detail::check_shape(m, outputs), den_count = 0;
    detail::Call call(options, detail::flags_for<T>);
    Ratios<T> r;
    std::vector<T> nums(outputs * (states + 1));
    std::vector<std::size_t> counts(outputs);
    r.den.resize(states + 1);
    call.ask_for(r, states);
    call.conclude(uvgcd_ss_cancel(call.solver, states, outputs, raw(m.a), raw(m.b), raw(m.c), raw(m.d), &call.c, raw(nums),
                                  counts.data(), raw(r.den), &den_count), r);
    const T *place = nums.data();
    for (std::size_t count : counts) r.nums.push_back(detail::take(place, count, states + 1));
    r.den.resize(den_count);
    return r;
}

template <class T> ReducedZeroPole ss_roots(const StateSpace<T> &m, const Options &options = {}) {
    using detail::raw;
    std::size_t states = detail::check_shape(m, 1), zeros = 0, poles = 0;
    detail::Call call(options, detail::flags_for<T>);
    ReducedZeroPole r;
    r.zeros.resize(states), r.poles.resize(states);
    call.ask_for(r, states);
    call.conclude(uvgcd_ss_roots(call.solver, states, raw(m.a), raw(m.b), raw(m.c), raw(m.d), &call.c, raw(r.zeros), &zeros,
                                 raw(r.poles), &poles, reinterpret_cast<double *>(&r.gain)), r);
    r.zeros.resize(zeros), r.poles.resize(poles);
    return r;
}

template <class T> Expansion<T> ss_partial_fractions(const StateSpace<T> &m, const Options &options = {}) {
    using detail::raw;
    std::size_t states = detail::check_shape(m, 1), poles = 0;
    detail::Call call(options, detail::flags_for<T>);
    auto e = detail::new_expansion<T>(states, 1);
    call.conclude(uvgcd_ss_partial_fractions(call.solver, states, raw(m.a), raw(m.b), raw(m.c), raw(m.d), &call.c, raw(e.poles),
                                             e.multiplicities.data(), &poles, raw(e.residues)), e);
    detail::trim(e, poles, 1);
    e.polynomial = m.d;
    return e;
}

inline ReducedZeroPole zpk_cancel(const ZeroPole &m, const Options &options = {}) {
    using detail::raw;
    detail::Call call(options, 0);
    ReducedZeroPole r;
    std::size_t zeros = 0, poles = 0;
    r.zeros.resize(m.zeros.size()), r.poles.resize(m.poles.size()), r.gain = m.gain;
    call.ask_for(r, m.poles.size());
    call.conclude(uvgcd_zpk_cancel(call.solver, raw(m.zeros), m.zeros.size(), raw(m.poles), m.poles.size(),
                                   reinterpret_cast<const double *>(&m.gain), &call.c, raw(r.zeros), &zeros, raw(r.poles), &poles), r);
    r.zeros.resize(zeros), r.poles.resize(poles);
    return r;
}

inline Expansion<Complex> zpk_partial_fractions(const ZeroPole &m, const Options &options = {}) {
    using detail::raw;
    detail::Call call(options, 0);
    auto e = detail::new_expansion<Complex>(m.poles.size(), m.zeros.size() + 1);
    std::size_t poles = 0, polynomial = 0;
    call.conclude(uvgcd_zpk_partial_fractions(call.solver, raw(m.zeros), m.zeros.size(), raw(m.poles), m.poles.size(),
                                              reinterpret_cast<const double *>(&m.gain), &call.c, raw(e.poles), e.multiplicities.data(),
                                              &poles, raw(e.residues), raw(e.polynomial), &polynomial), e);
    detail::trim(e, poles, polynomial);
    return e;
}

// ---- Batches ----

template <class Ps = detail::Rows, class Qs = detail::Rows, class T = detail::Number<detail::Element<Ps>, detail::Element<Qs>>>
Batch<Gcd<T>> gcd_batch(const Ps &ps, const Qs &qs, const Options &options = {}) {
    using detail::raw;
    auto n = static_cast<std::size_t>(std::size(ps));
    detail::BatchCall<T, 2> call(options, n, ps, qs);
    std::vector<T> vs(call.numbers[0].size()), ws(call.numbers[1].size()), us(vs.size() + ws.size());
    std::vector<std::size_t> counts(3 * n);
    auto batch = call.template conclude_each<Gcd<T>>(
        uvgcd_gcd_batch(call.solver, n, raw(call.numbers[0]), call.counts[0].data(), raw(call.numbers[1]), call.counts[1].data(), &call.c,
                        raw(us), raw(vs), raw(ws), counts.data(), call.distances.data(), call.conditions.data(), call.statuses.data()));
    const T *u = us.data(), *v = vs.data(), *w = ws.data();
    for (std::size_t i = 0; i < n; i++) {
        Gcd<T> &r = batch.results[i];
        r.u = detail::take(u, counts[3 * i], (std::max)(call.counts[0][i], call.counts[1][i]));
        r.v = detail::take(v, counts[3 * i + 1], call.counts[0][i]), r.w = detail::take(w, counts[3 * i + 2], call.counts[1][i]);
        r.degree = r.u.empty() ? 0 : r.u.size() - 1, r.lower_bound = call.verdicts[i].lower_bound;
    }
    return batch;
}

template <class Ps = detail::Rows> Batch<Roots> roots_batch(const Ps &ps, const Options &options = {}) {
    auto n = static_cast<std::size_t>(std::size(ps));
    detail::BatchCall<detail::Number<detail::Element<Ps>>, 1> call(options, n, ps);
    std::vector<Complex> values(call.numbers[0].size());
    std::vector<std::size_t> multiplicities(values.size()), counts(n);
    auto batch = call.template conclude_each<Roots>(
        uvgcd_roots_batch(call.solver, n, detail::raw(call.numbers[0]), call.counts[0].data(), &call.c, detail::raw(values),
                          multiplicities.data(), counts.data(), call.distances.data(), call.conditions.data(), call.statuses.data()));
    const Complex *z = values.data();
    const std::size_t *m = multiplicities.data();
    for (std::size_t i = 0; i < n; i++) {
        std::size_t room = call.counts[0][i] ? call.counts[0][i] - 1 : 0;
        batch.results[i].values = detail::take(z, counts[i], room), batch.results[i].multiplicities = detail::take(m, counts[i], room);
    }
    return batch;
}

} // namespace uvgcd

#endif // UVGCD_HPP
