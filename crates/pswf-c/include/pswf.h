// pswf: prolate spheroidal wave functions, and the quadratures built on them.
//
// Errors. A call that can fail returns a `pswf_status`, and `pswf_last_error` then says why. A call
// that only reads a property returns NaN, 0 or NULL instead, and leaves a message too. If a call
// fails, do not use what is in its output arrays.
//
// Pointers. A pointer may be NULL only where its call says so, or where its array has no entries.
// Any other must point to as many entries as the call says, since that cannot be checked. The arrays
// of one call must not overlap. They stay yours, and the library keeps no pointer to them.
//
// Objects. A call that makes an object stores it through its last argument, or stores NULL if it
// fails. You own the object, and must give it once to the `_free` of its type. That takes NULL too.
// An array that an object returns belongs to that object, and lasts until it is freed.
//
// Threads. Any number of threads may use one object at once, through the calls that take it as
// `const`. No other thread may use an object while it is freed.
//
// Floating point. The library needs the default environment: no traps, rounding to nearest, and no
// flushing of small numbers to zero. It may raise exception flags on the way to a right result.
//
// Later releases keep every name, number and layout that is here, so a program needs no new build.
//
// cbindgen writes this file from the comments in the crate's source. Make any change there.

#ifndef PSWF_H
#define PSWF_H

#include <stddef.h>
#include <stdint.h>

// How a call ended. It has the size of an `int`. Later releases may add other failures.
typedef enum {
  // It succeeded.
  PSWF_OK = 0,
  // The integral or the rule is less accurate than you asked. It is still filled in, with the best
  // that could be done, and such a rule must be freed.
  PSWF_TOLERANCE_NOT_MET = 1,
  // An argument is NULL, NaN or past a limit, or your function gave a value that cannot be used.
  PSWF_OUT_OF_RANGE = 2,
  // An iteration did not converge, so there is no number to trust.
  PSWF_NO_CONVERGENCE = 3,
  // The system refused a large allocation. If it refuses a small one, the program is aborted.
  PSWF_OUT_OF_MEMORY = 4,
  // Your function asked to stop.
  PSWF_STOPPED = 5,
  // The library has a bug.
  PSWF_INTERNAL_ERROR = 6,
} pswf_status;

// The prolate spheroidal wave function psi_n with the parameter c. It has n roots in (-1, 1). Its L2
// norm on [-1, 1] is 1, and psi(1) > 0.
typedef struct pswf_prolate pswf_prolate;

// The nodes and weights of a rule, on an interval or on a region. It integrates every wave
// exp(i k . x) with |k| <= `bandlimit`, to the absolute error `tol`, which must be above 0. If doubles
// cannot give that, you get the best rule that they can give, and `PSWF_TOLERANCE_NOT_MET`.
typedef struct pswf_rule pswf_rule;

// The spheroidal functions of one c and one order m, for the `count` degrees from n = m on. A call at
// `len` points writes `count * len` entries to each array. That for the degree m + j and the point i
// is at `j * len + i`. A point that is NaN, or is outside the function's range, gets NaN.
typedef struct pswf_spheroidal_basis pswf_spheroidal_basis;

// A kind of rule on an interval: `PSWF_CHRISTOFFEL`, `PSWF_PROLATE` or `PSWF_GAUSSIAN`.
typedef int pswf_kind;

// The options of `pswf_integrate`. Set `size`, and leave 0 in each field that you do not need:
//
//     pswf_options options = {.size = sizeof options, .tol = 1e-10};
//
// The error that is allowed is the larger of `tol` and `rtol` times the value. If both are 0, it is
// 1e-12 of the integral of |f|, or what doubles can give.
typedef struct {
  // `sizeof(pswf_options)`. Later releases add fields at the end, and know by this which you have.
  size_t size;
  // The absolute error that is allowed.
  double tol;
  // The share of the value that is allowed as its error.
  double rtol;
  // A guess at the highest angular frequency in f. A wrong guess only costs more values of f.
  double bandlimit;
  // The most values of f to take. 0 stands for 10,000,000.
  size_t max_evaluations;
  // The number of `points`.
  size_t points_len;
  // Places where f is not smooth, in any order. f is never called there.
  const double *points;
  // The number of `poles`.
  size_t poles_len;
  // Simple poles of f. The result is then Cauchy's principal value. f is never called there.
  const double *poles;
} pswf_options;

// What `pswf_integrate` found. If there is no result, `value` and `error_estimate` are NaN.
typedef struct {
  // The integral.
  double value;
  // What its error is likely to be below.
  double error_estimate;
  // The highest angular frequency that was found in f, or 0 if f is no wave.
  double bandlimit;
  // The number of values of f that were taken.
  uint64_t evaluations;
  // Room for the fields of later releases, so that the size never changes.
  uint64_t reserved[12];
} pswf_integral;

// How an angular function is scaled: one of the `PSWF_NORM_` constants.
typedef int pswf_norm;

// A `pswf_kind`: the rule of Osipov and Rokhlin's paper, whose nodes are the roots of psi_n.
#define PSWF_PROLATE 0

// A `pswf_kind`: the same nodes with better weights, so that fewer are needed. Take this one.
#define PSWF_CHRISTOFFEL 1

// A `pswf_kind`: the fewest nodes, and at most 3000. The time to build it grows like their square.
#define PSWF_GAUSSIAN 2

// A `pswf_norm`: the L2 norm on [-1, 1] is 1.
#define PSWF_NORM_UNIT 0

// A `pswf_norm`: equal to Legendre's function at 0, in value or in slope. SciPy uses it.
#define PSWF_NORM_FLAMMER 1

// A `pswf_norm`: the same L2 norm as Legendre's function. The DLMF and Mathematica use it.
#define PSWF_NORM_MEIXNER_SCHAFKE 2

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The message of the last call on this thread that did not succeed, or "" if there was none. It is
// never NULL. The library owns the text, which lasts until the next such call on this thread.
const char *pswf_last_error(void);

// Makes psi_n, for c from 0 to 1e12 and n up to 1e13.
pswf_status pswf_prolate_new(double c, uint64_t n, pswf_prolate **psi);

// Makes the psi_n with psi_n(1) = `value`, by finding its c. With n = 0 and a tolerance as `value`,
// this is the usual kernel of a non-uniform FFT or an Ewald sum.
pswf_status pswf_prolate_for_end_value(double value, uint64_t n, pswf_prolate **psi);

// Makes the psi_n that has the share `leakage` of its energy outside [-1, 1], by finding its c.
pswf_status pswf_prolate_for_leakage(double leakage, uint64_t n, pswf_prolate **psi);

// Frees `psi`.
void pswf_prolate_free(pswf_prolate *psi);

// The parameter c.
double pswf_prolate_c(const pswf_prolate *psi);

// The eigenvalue chi in ((1 - x^2) psi')' + (chi - c^2 x^2) psi = 0.
double pswf_prolate_chi(const pswf_prolate *psi);

// |lambda|, where the integral of exp(i c x t) psi(t) over [-1, 1] is i^n |lambda| psi(x).
double pswf_prolate_lambda_abs(const pswf_prolate *psi);

// mu = c |lambda|^2 / (2 pi), which is the share of the energy of psi that lies in [-1, 1].
double pswf_prolate_mu(const pswf_prolate *psi);

// 1 - mu, with all its digits even when it is tiny.
double pswf_prolate_leakage(const pswf_prolate *psi);

// Writes psi and psi' at each of `len` points, which may be any real numbers in any order. `slopes`
// may be NULL. A point that is NaN gets NaN, and is no error. One long call beats many short ones.
pswf_status pswf_prolate_eval(const pswf_prolate *psi,
                              size_t len,
                              const double *x,
                              double *values,
                              double *slopes);

// Writes the integral of psi from `a` to `b`, which must both be in [-1, 1].
pswf_status pswf_prolate_integral(const pswf_prolate *psi, double a, double b, double *integral);

// Writes the integral of exp(i w x) psi(x) over [-1, 1] for an even n, when it is real. For an odd n
// it is imaginary, and this writes it divided by i. `w` may be any real number.
pswf_status pswf_prolate_transform(const pswf_prolate *psi,
                                   double w,
                                   double *transform);

// Makes a rule on [a, b]. It has about `bandlimit` (b - a) / (2 pi) nodes, which ascend.
pswf_status pswf_rule_for_bandlimit(double bandlimit,
                                    double tol,
                                    pswf_kind kind,
                                    double a,
                                    double b,
                                    pswf_rule **rule);

// Makes a rule on a disc, whose `center` is two numbers. An `inner_radius` above 0 leaves a hole.
pswf_status pswf_rule_disc(double bandlimit,
                           double tol,
                           const double *center,
                           double radius,
                           double inner_radius,
                           pswf_rule **rule);

// Makes a rule on a ball, whose `center` is three numbers. An `inner_radius` above 0 leaves a hole.
pswf_status pswf_rule_ball(double bandlimit,
                           double tol,
                           const double *center,
                           double radius,
                           double inner_radius,
                           pswf_rule **rule);

// Makes a rule on the surface of a ball, whose `center` is three numbers.
pswf_status pswf_rule_sphere(double bandlimit,
                             double tol,
                             const double *center,
                             double radius,
                             pswf_rule **rule);

// Makes a rule on a box in `dim` dimensions. `intervals` has 2 `dim` numbers: the lower and upper end
// of the first coordinate, then those of the second, and so on.
pswf_status pswf_rule_box(double bandlimit,
                          double tol,
                          size_t dim,
                          const double *intervals,
                          pswf_rule **rule);

// Makes a rule on a triangle. `vertices` has six numbers: x and y of each corner in turn.
pswf_status pswf_rule_triangle(double bandlimit,
                               double tol,
                               const double *vertices,
                               pswf_rule **rule);

// Frees `rule`, with its nodes and weights.
void pswf_rule_free(pswf_rule *rule);

// The number of nodes.
size_t pswf_rule_len(const pswf_rule *rule);

// The nodes. On a region, it has x of all the nodes, then y of all the nodes, and so on. So coordinate
// k of node j is at `k * len + j`.
const double *pswf_rule_nodes(const pswf_rule *rule);

// The weights, in the order of the nodes.
const double *pswf_rule_weights(const pswf_rule *rule);

// The largest error on any wave of the band, with rounding. It is tested, and not proven.
double pswf_rule_error_estimate(const pswf_rule *rule);

// Integrates `f` from `a` to `b`, either of which may be infinite. `f` may oscillate, and may have
// steps, peaks and integrable singularities. It is never called at `a` or `b`. `options` may be NULL.
//
// `f` is called on this thread, and gets `data` as you gave it, which may be NULL. It may call the
// library. It must return, and not throw an exception or `longjmp`.
pswf_status pswf_integrate(double (*f)(double x, void *data),
                           void *data,
                           double a,
                           double b,
                           const pswf_options *options,
                           pswf_integral *result);

// The same, for an `f` that writes its `values` at `len` points at once. It must return 0 to go on.
// Anything else ends the call with `PSWF_STOPPED`. The two arrays last only until `f` returns.
pswf_status pswf_integrate_many(int (*f)(size_t len, const double *x, double *values, void *data),
                                void *data,
                                double a,
                                double b,
                                const pswf_options *options,
                                pswf_integral *result);

// Makes the prolate functions if `oblate` is 0, and else the oblate ones. c and n may be up to 1e6.
pswf_status pswf_spheroidal_basis_new(int oblate,
                                      double c,
                                      size_t m,
                                      size_t count,
                                      pswf_norm norm,
                                      pswf_spheroidal_basis **basis);

// Frees `basis`.
void pswf_spheroidal_basis_free(pswf_spheroidal_basis *basis);

// The eigenvalue chi of each degree.
const double *pswf_spheroidal_basis_chi(const pswf_spheroidal_basis *basis);

// Writes the angular functions and their slopes, at points in [-1, 1]. `slopes` may be NULL.
pswf_status pswf_spheroidal_basis_eval(const pswf_spheroidal_basis *basis,
                                       size_t len,
                                       const double *x,
                                       double *values,
                                       double *slopes);

// Writes the radial functions of the `kind` 1 or 2, and their slopes. c must be above 0. The points
// start at 1 for the prolate shape, and at 0 for the oblate. `exponents` may be NULL. If it is not,
// each value and slope must be multiplied by 2 to that power, and so cannot overflow or underflow.
pswf_status pswf_spheroidal_basis_radial(const pswf_spheroidal_basis *basis,
                                         int kind,
                                         size_t len,
                                         const double *x,
                                         double *values,
                                         double *slopes,
                                         int64_t *exponents);

// Writes Slepian's tapers (DPSS) of the orders 0 to `count` - 1, each with `len` samples. Their band
// is the frequencies within `nw / len` cycles a sample of zero. `len` may be up to 1e8.
//
// Sample j of taper k goes to `values[k * len + j]`. Each taper has norm 1 and a positive first
// sample. `concentrations` gets the share of each taper's energy that lies in the band.
pswf_status pswf_tapers(size_t len,
                        double nw,
                        size_t count,
                        double *values,
                        double *concentrations);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PSWF_H */
