// Calls everything in the header, and holds the results against identities and SciPy's values.
// `.ci/c` compiles it as C99 and as C++, and links it with each library.

#include <math.h>
#include <pswf.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#define PI 3.14159265358979323846

static int failures;

static void check(int holds, const char *what, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\n  last error: %s\n", line, what, pswf_last_error());
        failures++;
    }
}

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == PSWF_OK)
#define NEAR(found, right, tol) CHECK(fabs((found) - (right)) <= (tol))
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(pswf_last_error(), words))
#define REFUSED(call, words) FAILS(call, PSWF_OUT_OF_RANGE, words)

static double value_at(double x, void *psi) {
    double value = NAN;
    pswf_prolate_eval((const pswf_prolate *)psi, 1, &x, &value, NULL);
    return value;
}

static void a_function_has_its_values_and_eigenvalues(void) {
    pswf_prolate *psi;
    double x[] = {0, 0.4, NAN}, values[3], slopes[3], area, transform;
    pswf_integral summed;

    // SciPy's pro_ang1(0, 3, 5, x) has the slope of P_3 at 0.
    OK(pswf_prolate_new(5, 3, &psi));
    OK(pswf_prolate_eval(psi, 3, x, values, slopes));
    NEAR(-1.5 * values[1] / slopes[0], -0.26679795781983, 1e-13);
    CHECK(isnan(values[2]) && isnan(slopes[2]));
    CHECK(value_at(0.4, psi) == values[1]);
    NEAR(pswf_prolate_chi(psi), 26.5873596073974, 1e-12);

    double lambda = pswf_prolate_lambda_abs(psi);
    OK(pswf_prolate_transform(psi, 5 * 0.4, &transform));
    NEAR(transform, -lambda * values[1], 1e-14); // i^3 is -i.
    NEAR(pswf_prolate_mu(psi), 5 * lambda * lambda / (2 * PI), 1e-15);
    NEAR(pswf_prolate_leakage(psi), 1 - pswf_prolate_mu(psi), 1e-15);

    // This f calls the library too.
    OK(pswf_prolate_integral(psi, 0.1, 0.9, &area));
    OK(pswf_integrate(value_at, psi, 0.1, 0.9, NULL, &summed));
    NEAR(area, summed.value, 1e-13);
    pswf_prolate_free(psi);
}

static void c_comes_from_a_tolerance(void) {
    pswf_prolate *psi;
    double area, transform;
    OK(pswf_prolate_for_end_value(1e-8, 0, &psi));
    NEAR(value_at(1, psi), 1e-8, 1e-19);
    OK(pswf_prolate_integral(psi, -1, 1, &area));
    OK(pswf_prolate_transform(psi, 0, &transform));
    NEAR(transform, area, 1e-14);
    pswf_prolate_free(psi);

    OK(pswf_prolate_for_leakage(1e-10, 0, &psi));
    NEAR(pswf_prolate_c(psi), 13.118, 1e-3);
    NEAR(pswf_prolate_leakage(psi), 1e-10, 1e-21);
    pswf_prolate_free(psi);
}

static void a_function_refuses_bad_input(void) {
    pswf_prolate *psi;
    double x[4] = {0}, y[4];
    REFUSED(pswf_prolate_new(NAN, 0, &psi), "c = NaN");
    CHECK(psi == NULL);
    REFUSED(pswf_prolate_new(1, UINT64_MAX, &psi), "n = ");
    REFUSED(pswf_prolate_new(1, 0, NULL), "psi must not be NULL");
    REFUSED(pswf_prolate_for_leakage(2, 0, &psi), "leakage");
    REFUSED(pswf_prolate_eval(NULL, 1, x, y, NULL), "psi must not be NULL");
    CHECK(isnan(pswf_prolate_chi(NULL)));
    pswf_prolate_free(NULL);

    OK(pswf_prolate_new(1, 0, &psi));
    OK(pswf_prolate_eval(psi, 0, NULL, NULL, NULL));
    OK(pswf_prolate_eval(psi, 2, x, x + 2, NULL));
    REFUSED(pswf_prolate_eval(psi, 1, NULL, y, NULL), "x must not be NULL");
    REFUSED(pswf_prolate_eval(psi, 1, x, NULL, y), "values must not be NULL");
    REFUSED(pswf_prolate_eval(psi, SIZE_MAX, x, y, NULL), "larger than memory");
    REFUSED(pswf_prolate_eval(psi, 2, x, x + 1, NULL), "overlap");
    REFUSED(pswf_prolate_eval(psi, 2, x, y, y), "overlap");
    REFUSED(pswf_prolate_integral(psi, 0, 1.5, y), "[-1, 1]");
    REFUSED(pswf_prolate_transform(psi, NAN, y), "NaN");
    pswf_prolate_free(psi);
}

// The rule's sum for cos(k . x). It frees the rule.
static double wave_on(pswf_rule *rule, size_t dim, const double *k) {
    size_t len = pswf_rule_len(rule);
    const double *nodes = pswf_rule_nodes(rule), *weights = pswf_rule_weights(rule);
    double sum = 0;
    for (size_t j = 0; j < len; j++) {
        double phase = 0;
        for (size_t axis = 0; axis < dim; axis++) phase += k[axis] * nodes[axis * len + j];
        sum += weights[j] * cos(phase);
    }
    pswf_rule_free(rule);
    return sum;
}

static void each_kind_of_rule_integrates_a_wave(void) {
    const pswf_kind kinds[] = {PSWF_PROLATE, PSWF_CHRISTOFFEL, PSWF_GAUSSIAN};
    const size_t lens[] = {50, 45, 44};
    const double w = 97;
    pswf_rule *rule;
    for (int i = 0; i < 3; i++) {
        OK(pswf_rule_for_bandlimit(100, 1e-10, kinds[i], 1, 3, &rule));
        CHECK(pswf_rule_len(rule) == lens[i] && pswf_rule_error_estimate(rule) <= 1e-10);
        NEAR(wave_on(rule, 1, &w), (sin(3 * w) - sin(w)) / w, 1e-10);
    }
    FAILS(pswf_rule_for_bandlimit(100, 1e-30, PSWF_CHRISTOFFEL, 0, 1, &rule),
          PSWF_TOLERANCE_NOT_MET, "below what doubles can give");
    NEAR(wave_on(rule, 1, &w), sin(w) / w, 1e-13);

    REFUSED(pswf_rule_for_bandlimit(100, 1e-10, 77, 0, 1, &rule), "kind = 77");
    REFUSED(pswf_rule_for_bandlimit(100, NAN, PSWF_CHRISTOFFEL, 0, 1, &rule), "tol");
    REFUSED(pswf_rule_for_bandlimit(1e11, 1e-3, PSWF_CHRISTOFFEL, 0, 1, &rule), "out of range");
    CHECK(rule == NULL && pswf_rule_len(rule) == 0 && pswf_rule_nodes(rule) == NULL);
    pswf_rule_free(NULL);
}

// The integral of cos(7 x) over a ball at 0.
static double ball(double r) { return 4 * PI * (sin(7 * r) - 7 * r * cos(7 * r)) / 343; }

static void each_region_integrates_a_wave(void) {
    const double k[] = {2, 3, 6}, center[] = {0.5, 0.25, 0.125}, shift = cos(2.5), zero[] = {0, 0};
    const double intervals[] = {0, 1, 0, 2, 0, 3}, vertices[] = {0, 0, 1, 0, 0, 1};
    const double planar[] = {3, 4}, j1_of_10 = 0.04347274616886144, j1_of_5 = -0.3275791375914652;
    pswf_rule *rule;
    OK(pswf_rule_disc(7, 1e-10, center, 2, 1, &rule));
    NEAR(wave_on(rule, 2, planar), shift * 2 * PI * (2 * j1_of_10 - j1_of_5) / 5, 1e-10);
    OK(pswf_rule_ball(7, 1e-10, center, 2, 1, &rule));
    NEAR(wave_on(rule, 3, k), shift * (ball(2) - ball(1)), 1e-10);
    OK(pswf_rule_sphere(7, 1e-10, center, 2, &rule));
    NEAR(wave_on(rule, 3, k), shift * 16 * PI * sin(14) / 14, 1e-10);
    OK(pswf_rule_box(7, 1e-10, 3, intervals, &rule));
    NEAR(wave_on(rule, 3, k), cos(13) * 8 * sin(1) * sin(3) * sin(9) / 36, 1e-10);
    OK(pswf_rule_triangle(7, 1e-10, vertices, &rule));
    NEAR(wave_on(rule, 2, k), cos(2) / 2 - cos(3) / 3 - 1.0 / 6, 1e-10);

    REFUSED(pswf_rule_disc(7, 1e-10, NULL, 1, 0, &rule), "center must not be NULL");
    REFUSED(pswf_rule_disc(1e6, 1e-6, zero, 1, 0, &rule), "out of range");
    REFUSED(pswf_rule_box(7, 1e-10, 0, NULL, &rule), "intervals");
}

static double wave(double x, void *w) { return cos(*(double *)w * x); }
static double step(double x, void *edge) { return x == *(double *)edge ? NAN : x > *(double *)edge; }
static double power(double x, void *exponent) { return pow(x, *(double *)exponent); }

// cos(300 x), until it has used up its calls.
static int waves(size_t len, const double *x, double *values, void *calls) {
    for (size_t i = 0; i < len; i++) values[i] = cos(300 * x[i]);
    return --*(int *)calls < 0 ? 42 : 0;
}

static pswf_options no_options(void) {
    pswf_options options;
    memset(&options, 0, sizeof options);
    options.size = sizeof options;
    return options;
}

static void the_integrator_takes_each_option(void) {
    double w = 300, edge = 0.3;
    pswf_integral plain, found;
    pswf_options options = no_options();
    OK(pswf_integrate(wave, &w, 0, 2, NULL, &plain));
    NEAR(plain.value, sin(600) / 300, 1e-12);
    CHECK(plain.error_estimate > 0 && plain.error_estimate < 2e-12);
    NEAR(plain.bandlimit, 350, 100);
    OK(pswf_integrate(wave, &w, 0, 2, &options, &found));
    CHECK(found.value == plain.value && found.evaluations == plain.evaluations);

    options.bandlimit = 300;
    OK(pswf_integrate(wave, &w, 0, 2, &options, &found));
    CHECK(found.evaluations < plain.evaluations);

    options = no_options();
    options.points_len = 1;
    options.points = &edge;
    OK(pswf_integrate(step, &edge, 0, 1, &options, &found));
    NEAR(found.value, 0.7, 1e-12);
    CHECK(found.evaluations < 200);

    options = no_options();
    options.tol = 1e-30;
    FAILS(pswf_integrate(wave, &w, 0, 2, &options, &found), PSWF_TOLERANCE_NOT_MET, "1.0e-30");
    NEAR(found.value, plain.value, 1e-12);
    options.rtol = 1e-6;
    OK(pswf_integrate(wave, &w, 0, 2, &options, &found));

    w = 1e5;
    options.max_evaluations = 500;
    FAILS(pswf_integrate(wave, &w, 0, 2, &options, &found), PSWF_TOLERANCE_NOT_MET, "max_eval");
    CHECK(found.evaluations <= 500);
}

static double bell(double x, void *width) { return exp(-pow(x / *(double *)width, 2)); }

static void the_integrator_takes_infinite_ranges_and_poles(void) {
    double width = 3, minus_two = -2, minus_one = -1, pole = 0;
    pswf_integral found;
    pswf_options options = no_options();
    OK(pswf_integrate(bell, &width, -INFINITY, INFINITY, NULL, &found));
    NEAR(found.value, 3 * sqrt(PI), 1e-11);
    OK(pswf_integrate(power, &minus_two, 4, INFINITY, NULL, &found));
    NEAR(found.value, 0.25, 1e-12);

    options.poles_len = 1;
    options.poles = &pole;
    OK(pswf_integrate(power, &minus_one, -1, 2, &options, &found));
    NEAR(found.value, log(2), 1e-11);
}

static void the_integrator_takes_many_points_and_stops(void) {
    int calls = 1000;
    pswf_integral found;
    OK(pswf_integrate_many(waves, &calls, 2, 0, NULL, &found));
    NEAR(found.value, -sin(600) / 300, 1e-12);
    OK(pswf_integrate_many(waves, &calls, 1, 1, NULL, &found));
    CHECK(found.value == 0);
    calls = 1;
    FAILS(pswf_integrate_many(waves, &calls, 0, 2, NULL, &found), PSWF_STOPPED, "42");
    CHECK(calls == -1 && isnan(found.value));
}

static void the_integrator_refuses_bad_input(void) {
    double w = 1, nan = NAN, minus_one = -1;
    pswf_integral found;
    pswf_options options = no_options();
    FAILS(pswf_integrate(power, &minus_one, 0, 1, NULL, &found), PSWF_TOLERANCE_NOT_MET, "diverge");
    REFUSED(pswf_integrate(wave, &nan, 0, 1, NULL, &found), "NaN");
    REFUSED(pswf_integrate(wave, &w, 0, NAN, NULL, &found), "NaN");
    REFUSED(pswf_integrate(NULL, &w, 0, 1, NULL, &found), "f must not be NULL");
    CHECK(isnan(found.value));
    REFUSED(pswf_integrate(wave, &w, 0, 1, NULL, NULL), "result must not be NULL");
    options.tol = NAN;
    REFUSED(pswf_integrate(wave, &w, 0, 1, &options, &found), "tol = NaN");
    options.points_len = 1;
    REFUSED(pswf_integrate(wave, &w, 0, 1, &options, &found), "points must not be NULL");
    options.size = 0;
    REFUSED(pswf_integrate(wave, &w, 0, 1, &options, &found), "options.size");
}

// The right values are SciPy's, for m = 2, n = 3 and c = 4.
static void a_basis_has_each_shape_and_kind(void) {
    enum { COUNT = 200, LEN = 2, SIZE = COUNT * LEN, N_IS_3 = 1 * LEN };
    const double inside[LEN] = {0.4, 2}, outside[LEN] = {1.5, 0.25};
    double r1[SIZE], d1[SIZE], r2[SIZE], d2[SIZE];
    int64_t e1[SIZE], e2[SIZE];
    pswf_spheroidal_basis *basis;

    OK(pswf_spheroidal_basis_new(0, 4, 2, COUNT, PSWF_NORM_FLAMMER, &basis));
    NEAR(pswf_spheroidal_basis_chi(basis)[1], 16.812958507566513, 1e-12);
    OK(pswf_spheroidal_basis_eval(basis, LEN, inside, r1, d1));
    NEAR(r1[N_IS_3], 4.427051116083639, 1e-12);
    NEAR(d1[N_IS_3], 3.9509911845517434, 1e-12);
    OK(pswf_spheroidal_basis_eval(basis, LEN, inside, r2, NULL));
    CHECK(r2[N_IS_3] == r1[N_IS_3] && isnan(r2[N_IS_3 + 1]));
    pswf_spheroidal_basis_free(basis);

    OK(pswf_spheroidal_basis_new(1, 4, 2, COUNT, PSWF_NORM_UNIT, &basis));
    OK(pswf_spheroidal_basis_radial(basis, 1, LEN, outside, r1, d1, NULL));
    OK(pswf_spheroidal_basis_radial(basis, 2, LEN, outside, r2, d2, NULL));
    NEAR(r1[N_IS_3], 0.03308900755949715, 1e-12);
    NEAR(r1[N_IS_3] * d2[N_IS_3] - d1[N_IS_3] * r2[N_IS_3], 1 / (4 * (1.5 * 1.5 + 1)), 1e-14);
    CHECK(isinf(r2[SIZE - 1]));

    // With exponents, the Wronskian holds even where the functions are beyond the range of doubles.
    OK(pswf_spheroidal_basis_radial(basis, 1, LEN, outside, r1, d1, e1));
    OK(pswf_spheroidal_basis_radial(basis, 2, LEN, outside, r2, d2, e2));
    for (int i = 0; i < SIZE; i++) {
        double x = outside[i % LEN], wronskian = r1[i] * d2[i] - d1[i] * r2[i];
        NEAR(ldexp(wronskian, (int)(e1[i] + e2[i])) * 4 * (x * x + 1), 1, 1e-12);
    }

    REFUSED(pswf_spheroidal_basis_radial(basis, 3, LEN, outside, r1, d1, NULL), "kind");
    REFUSED(pswf_spheroidal_basis_radial(basis, 1, LEN, outside, r1, NULL, NULL), "slopes");
    pswf_spheroidal_basis_free(basis);
    REFUSED(pswf_spheroidal_basis_new(0, 4, 2, SIZE_MAX, PSWF_NORM_UNIT, &basis), "count");
    REFUSED(pswf_spheroidal_basis_new(0, 4, 2, 1, -1, &basis), "norm = -1");
    CHECK(pswf_spheroidal_basis_chi(basis) == NULL);
}

static void tapers_have_the_concentrations_that_they_claim(void) {
    enum { LEN = 32, COUNT = 5 };
    const double nw = 2.5;
    double tapers[COUNT][LEN], shares[COUNT];
    OK(pswf_tapers(LEN, nw, COUNT, &tapers[0][0], shares));
    for (int k = 0; k < COUNT; k++) {
        double share = 0;
        for (int i = 0; i < LEN; i++)
            for (int j = 0; j < LEN; j++) {
                double kernel = i == j ? 2 * nw / LEN : sin(2 * PI * nw * (i - j) / LEN) / (PI * (i - j));
                share += tapers[k][i] * kernel * tapers[k][j];
            }
        NEAR(shares[k], share, 1e-13);
        CHECK(tapers[k][0] > 0 && shares[k] < (k ? shares[k - 1] : 1) && shares[k] > 0.7);
    }
    REFUSED(pswf_tapers(LEN, NAN, COUNT, &tapers[0][0], shares), "nw");
    REFUSED(pswf_tapers(SIZE_MAX / 2, nw, COUNT, &tapers[0][0], shares), "larger than memory");
}

enum { THREADS = 4, POINTS = 500 };

typedef struct {
    const pswf_prolate *psi;
    double values[POINTS];
    int has_own_message;
} job;

static void *work(void *argument) {
    job *mine = (job *)argument;
    double x[POINTS];
    for (int i = 0; i < POINTS; i++) x[i] = 2.0 * i / POINTS;
    pswf_prolate_eval(mine->psi, POINTS, x, mine->values, NULL);
    mine->has_own_message = !*pswf_last_error() && !pswf_rule_len(NULL) && *pswf_last_error();
    return NULL;
}

static void threads_share_a_function_but_no_message(void) {
    pswf_prolate *psi;
    pthread_t threads[THREADS];
    job jobs[THREADS];
    REFUSED(pswf_prolate_new(-1, 0, &psi), "c = -1");
    OK(pswf_prolate_new(1000, 700, &psi));
    for (int i = 0; i < THREADS; i++) {
        jobs[i].psi = psi;
        CHECK(pthread_create(&threads[i], NULL, work, &jobs[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0 && jobs[i].has_own_message);
        for (int j = 0; j < POINTS; j++) CHECK(jobs[i].values[j] == value_at(2.0 * j / POINTS, psi));
    }
    CHECK(strstr(pswf_last_error(), "c = -1") != NULL);
    pswf_prolate_free(psi);
}

// Programs that were built against a release rely on these.
static void numbers_and_layouts_stay_as_released(void) {
    CHECK(PSWF_OK == 0 && PSWF_TOLERANCE_NOT_MET == 1 && PSWF_INTERNAL_ERROR == 6);
    CHECK(PSWF_PROLATE == 0 && PSWF_CHRISTOFFEL == 1 && PSWF_GAUSSIAN == 2);
    CHECK(sizeof(pswf_status) == sizeof(int) && sizeof(pswf_integral) == 128);
    CHECK(offsetof(pswf_integral, value) == 0 && offsetof(pswf_integral, evaluations) == 24);
}

int main(void) {
    a_function_has_its_values_and_eigenvalues();
    c_comes_from_a_tolerance();
    a_function_refuses_bad_input();
    each_kind_of_rule_integrates_a_wave();
    each_region_integrates_a_wave();
    the_integrator_takes_each_option();
    the_integrator_takes_infinite_ranges_and_poles();
    the_integrator_takes_many_points_and_stops();
    the_integrator_refuses_bad_input();
    a_basis_has_each_shape_and_kind();
    tapers_have_the_concentrations_that_they_claim();
    threads_share_a_function_but_no_message();
    numbers_and_layouts_stay_as_released();
    return failures != 0;
}
