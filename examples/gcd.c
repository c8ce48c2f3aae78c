/* Usage: gcd [P Q [TOL]]
 *
 * P and Q are coefficients, lowest power first, such as "2 3 1" or "1+2i, 1".
 * TOL is a number or "auto". Without P and Q it solves the example of Zeng (2011):
 * two polynomials with the factor x + 10, printed to ten digits. Where the default
 * warns of a factor that it declined, it goes on with the tolerance that the warning names. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <uvgcd.h>

static const char *const paper_p = "10 1 0 0 0 0 0 0 3.333333333 10.33333333 1";
static const char *const paper_q = "-8.571428571 -0.8571428571 0 0 0 0 0 0 1.428571429 10.14285714 1";

static void fail(const char *message, const char *detail) {
    fprintf(stderr, "gcd: %s%s\n", message, detail);
    exit(1);
}

static double *allocate(size_t count) {
    double *f = calloc(2 * count + 2, sizeof *f);
    if (!f) fail("out of memory", "");
    return f;
}

static double *parse(const char *text, size_t *count) {
    static const char separators[] = " \t\n,;[]";
    double *f = allocate(strlen(text));
    for (*count = 0; *(text += strspn(text, separators)); ++*count) {
        double *c = f + 2 * *count;
        char *end;
        c[0] = strtod(text, &end);
        int whole = end > text;
        if (whole && (*end == 'i' || *end == 'j')) {
            c[1] = c[0], c[0] = 0, end++;
        } else if (whole && (*end == '+' || *end == '-')) {
            c[1] = strtod(end, &end);
            if ((whole = *end == 'i' || *end == 'j')) end++;
        }
        if (!whole || !strchr(separators, *end)) fail("expected a number at: ", text);
        text = end;
    }
    return f;
}

static void print(const char *name, const double *f, size_t count) {
    int first = 1;
    printf("%s =", name);
    for (size_t power = count; power-- > 0;) {
        double re = f[2 * power], im = f[2 * power + 1];
        if (re == 0 && im == 0 && count > 1) continue;
        int negative = re < 0 && im == 0;
        fputs(negative ? " -" : first ? "" : " +", stdout);
        if (im != 0)
            printf(" (%.10g%+.10gi)", re, im);
        else if (power == 0 || (re != 1 && re != -1))
            printf(" %.10g", negative ? -re : re);
        if (power > 0) fputs(" x", stdout);
        if (power > 1) printf("^%lu", (unsigned long)power);
        first = 0;
    }
    putchar('\n');
}

int main(int argc, char **argv) {
    const char *p_text = argc > 1 ? argv[1] : "", *q_text = argc > 2 ? argv[2] : "", *tol = argc > 3 ? argv[3] : "";
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    if (!*p_text && !*q_text) {
        p_text = paper_p, q_text = paper_q;
    } else if (!*p_text || !*q_text) {
        fail("give both P and Q, as coefficients with the lowest power first", "");
    }
    if (strcmp(tol, "auto") == 0) {
        options.flags |= UVGCD_FLAG_AUTO_TOL;
    } else if (*tol) {
        char *end;
        options.tol = strtod(tol, &end);
        options.flags |= UVGCD_FLAG_LITERAL_TOL;
        if (*end) fail("TOL must be a number or auto, not ", tol);
    }
    size_t p_count, q_count;
    double *p = parse(p_text, &p_count), *q = parse(q_text, &q_count);
    double *u = allocate(p_count > q_count ? p_count : q_count), *v = allocate(p_count), *w = allocate(q_count);

    uvgcd_solver *solver;
    uvgcd_status status = uvgcd_solver_create(&solver);
    uvgcd_warning warning = UVGCD_WARNING_INIT;
    print("p", p, p_count);
    print("q", q, q_count);
    do {
        uvgcd_info info = UVGCD_INFO_INIT;
        if (status == UVGCD_OK) status = uvgcd_solver_gcd(solver, p, p_count, q, q_count, &options, u, v, w, &info);
        if (status != UVGCD_OK) fail(uvgcd_strerror(status), "");
        print("gcd", u, info.degree + 1);
        if (info.degree > 0) {
            print("p / gcd", v, info.v_count);
            print("q / gcd", w, info.w_count);
            printf("distance %.2g, condition %.2g\n", info.distance, info.condition);
        }
        uvgcd_solver_warning(solver, &warning);
        if (warning.count) printf("warning: %s\n", warning.message);
        if (warning.tol > 0) printf("\nWith TOL=%g:\n", warning.tol);
        options.tol = warning.tol, options.flags |= UVGCD_FLAG_LITERAL_TOL;
    } while (warning.tol > 0);
    uvgcd_solver_destroy(solver);
    free(p), free(q), free(u), free(v), free(w);
    return 0;
}
