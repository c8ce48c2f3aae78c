// Runs tests/vectors.txt, whose first lines give its format.
#include <fstream>
#include <map>
#include <sstream>

#include "check.hpp"

namespace {

struct Case {
    std::string name, operation;
    double error = 0;
    uvgcd::Options options;
    std::vector<Complexes> in; // empty in the places of text
    std::vector<std::string> text;
    std::map<std::string, std::vector<Complexes>> lines; // the other numbers, by their keyword
    bool is_complex = false, has_text = false;
};

#define EXPECT(...) check(__VA_ARGS__, c.name + ": " #__VA_ARGS__, __FILE__, __LINE__)

bool is_within(const Case &c, const char *keyword, double x) {
    auto ends = c.lines.find(keyword);
    return ends == c.lines.end() || (ends->second[0][0].real() <= x && x <= ends->second[0][1].real());
}

template <class... T> void expect_out(const Case &c, const std::vector<T> &...got) {
    const auto &want = c.lines.at("out");
    std::size_t i = 0;
    EXPECT(want.size() == sizeof...(got) && (near(got, want[i++], c.error) && ...));
}

void expect_verdict(const Case &c, const uvgcd::Verdict &got) {
    auto want = c.lines.find("verdict");
    if (want == c.lines.end()) EXPECT(got.declined == 0);
    else EXPECT(near(std::vector<std::size_t>{got.clear, got.declined}, want->second[0], 0));
    EXPECT((got.warning.find("declined") != std::string::npos) == (got.declined > 0));
    EXPECT(got.declined ? got.declined_distance <= 1.1 * got.warning_tol : got.warning.empty());
}

template <class P> void run_gcd(const Case &c, const std::vector<P> &in) {
    auto joint = uvgcd::gcd_many(in, c.options);
    expect_out(c, joint.u), expect_verdict(c, joint);
    EXPECT(joint.degree + 1 == joint.u.size() && is_within(c, "lower_bound", joint.lower_bound));
    if (in.size() != 2) return;
    auto is_same = [&](const auto &r) {
        return r.u == joint.u && r.v == joint.cofactors[0] && r.w == joint.cofactors[1] && r.degree == joint.degree && r.clear == joint.clear &&
               r.distance == joint.distance && r.condition == joint.condition && r.lower_bound == joint.lower_bound;
    };
    EXPECT(is_same(uvgcd::gcd(in[0], in[1], c.options)));
    if (!c.options.weights.empty()) return;
    auto batch = uvgcd::gcd_batch(std::vector<P>(2, in[0]), std::vector<P>(2, in[1]), c.options);
    EXPECT(is_same(batch.results.at(1)) && batch.warning_count == (joint.declined ? 2 : 0));
}

template <class P> void run_roots(const Case &c, const P &p) {
    uvgcd::Roots r = uvgcd::roots(p, c.options);
    expect_out(c, r.values, r.multiplicities), expect_verdict(c, r);
    if (c.lines.count("radii")) {
        Reals radii = uvgcd::radii(p, r, c.options);
        EXPECT(is_within(c, "radii", *std::max_element(radii.begin(), radii.end())));
    }
    auto batch = uvgcd::roots_batch(std::vector<P>(2, p), c.options);
    const uvgcd::Roots &again = batch.results.at(1);
    EXPECT(again.values == r.values && again.multiplicities == r.multiplicities && again.declined == r.declined);
    EXPECT(batch.warning == (r.warning.empty() ? "" : "item 0: " + r.warning));
}

template <class P> void run(const Case &c, const std::vector<P> &in) {
    if (c.operation == "gcd") {
        run_gcd(c, in);
    } else if (c.operation == "roots") {
        run_roots(c, in[0]);
    } else if (c.operation == "distances") {
        expect_out(c, uvgcd::distances(in, c.options));
    } else if (c.operation == "lcm") {
        auto r = uvgcd::lcm(in, c.options);
        expect_out(c, r.multiple), expect_verdict(c, r);
    } else if (c.operation == "cancel") {
        auto r = uvgcd::cancel(in[0], in[1], c.options);
        expect_out(c, r.num, r.den), expect_verdict(c, r);
        auto shared = uvgcd::cancel_many(std::vector<P>{in[0]}, in[1], c.options);
        EXPECT(shared.nums.size() == 1 && shared.nums[0] == r.num && shared.den == r.den && shared.removed == r.removed);
    } else if (c.operation == "divide") {
        auto r = uvgcd::divide(in[0], in[1], c.options);
        expect_out(c, r.quotient, Reals{r.distance});
    } else if (c.operation == "bezout") {
        auto r = in.size() == 2 ? uvgcd::bezout(in[0], in[1], c.options) : uvgcd::diophantine(in[0], in[1], in[2], c.options);
        expect_out(c, r.x, r.y), expect_verdict(c, r);
    } else {
        auto e = c.operation.back() == 'z' ? uvgcd::partial_fractions_z(in[0], in[1], c.options) : uvgcd::partial_fractions(in[0], in[1], c.options);
        if (c.in.size() == 3) expect_out(c, uvgcd::evaluate(e, c.in[2]));
        else expect_out(c, e.poles, e.multiplicities, e.residues, e.polynomial);
        expect_verdict(c, e);
    }
}

Reals real_parts(const Complexes &f) {
    Reals parts;
    for (Complex x : f) parts.push_back(x.real());
    return parts;
}

// Beside text, doubles are written in hexadecimal, in which they stay doubles.
template <class Text> std::vector<Text> as_text(const Case &c) {
    std::vector<Text> all;
    for (std::size_t i = 0; i < c.in.size(); i++) {
        std::string words = c.text[i];
        for (Complex x : c.in[i]) {
            char word[64];
            std::snprintf(word, sizeof word, "%s%a%+ai", words.empty() ? "" : ",", x.real(), x.imag());
            words += word;
        }
        all.push_back({words});
    }
    return all;
}

void run(const Case &c) {
    if (c.has_text) return c.is_complex ? run(c, as_text<uvgcd::ComplexText>(c)) : run(c, as_text<uvgcd::Text>(c));
    if (c.is_complex) return run(c, c.in);
    std::vector<Reals> in;
    for (const Complexes &f : c.in) in.push_back(real_parts(f));
    run(c, in);
}

Complexes read_numbers(std::istream &words) {
    Complexes numbers;
    for (std::string word; words >> word;) {
        char *end;
        double re = std::strtod(word.c_str(), &end);
        numbers.emplace_back(re, *end ? std::strtod(end + 1, nullptr) : 0);
    }
    return numbers;
}

// Turns "1/2,-3 4" into "1/2-3i,4".
std::string read_text(std::istream &words) {
    std::string text;
    for (std::string word; words >> word; text += (text.empty() ? "" : ",") + word)
        if (std::size_t comma = word.find(','); comma != word.npos) word.replace(comma, 1, word[comma + 1] == '-' ? "" : "+") += 'i';
    return text;
}

void read_heading(Case &c, std::istream &words) {
    std::string tol, norm;
    int degree = -1;
    words >> c.name >> c.operation >> tol >> norm >> degree >> c.error;
    if (tol == "auto") c.options.auto_tol = true;
    else if (tol == "exact") c.options.exactness = uvgcd::Exactness::exact;
    else if (tol != "none") c.options.tol = std::stod(tol);
    if (norm != "envelope") c.options.norm = norm == "relative" ? uvgcd::Norm::relative : uvgcd::Norm::absolute;
    if (degree >= 0) c.options.degree = static_cast<std::size_t>(degree);
}

void read_line(Case &c, const std::string &line) {
    std::istringstream words(line);
    std::string keyword, name;
    words >> keyword;
    if (keyword == "case") {
        read_heading(c, words);
    } else if (keyword == "in" || keyword == "text") {
        c.text.push_back(keyword == "text" ? read_text(words) : "");
        c.in.push_back(read_numbers(words));
        c.has_text |= keyword == "text";
        bool are_points = c.in.size() == 3 && c.operation.find("evaluate") == 0;
        c.is_complex |= !are_points && line.find(',') != line.npos;
    } else if (keyword == "single") {
        c.options.single = true;
    } else if (keyword == "basis") {
        words >> name;
        c.options.basis = name == "chebyshev" ? uvgcd::Basis::chebyshev : uvgcd::Basis::bernstein;
    } else if (keyword == "weights") {
        c.options.weights.push_back(real_parts(read_numbers(words)));
    } else if (keyword == "interval") {
        Reals ends = real_parts(read_numbers(words));
        c.options.interval = uvgcd::Interval{ends[0], ends[1]};
    } else if (keyword == "out" || keyword == "verdict" || keyword == "lower_bound" || keyword == "radii") {
        c.lines[keyword].push_back(read_numbers(words));
    } else {
        EXPECT(keyword[0] == '#');
    }
}

} // namespace

void run_vectors() {
    std::ifstream file("tests/vectors.txt");
    std::vector<Case> cases(1);
    for (std::string line; std::getline(file, line);) {
        if (!line.empty()) read_line(cases.back(), line);
        else cases.emplace_back();
    }
    CHECK(cases.size() > 30);
    for (Case &c : cases) {
        if (c.in.empty()) continue;
        for (Complexes &f : c.in)
            for (Complex &x : f) x = c.options.single ? Complex(std::complex<float>(x)) : x;
        try {
            run(c);
        } catch (const uvgcd::Error &e) {
            check(false, c.name + ": " + e.what(), __FILE__, __LINE__);
        }
    }
}
