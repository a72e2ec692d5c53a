/* Arithmetic that the library's files share. It is private. */
#ifndef FLEETGOV_MATH_H
#define FLEETGOV_MATH_H

#include <math.h>
#include <string.h>

#include "fleetgov.h"

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && (__FINITE_MATH_ONLY__ > 0))
#error "fleetgov must see NaN to notice a failed sensor; compile it without -ffast-math"
#endif

typedef fleetgov_real real;

#define REAL(number) ((real)(number))
#define ZERO REAL(0.0)
#define HALF REAL(0.5)
#define ONE REAL(1.0)
#define TWO REAL(2.0)

#ifdef FLEETGOV_DOUBLE

#define MAGNITUDE(x) fabs(x)
#define ROOT(x) sqrt(fabs(x))

static inline real mad(real a, real b, real c) {
  return (a * b) + c;
}

static inline real real_exp(real x) {
  return exp(fmax(-700.0, fmin(700.0, x)));
}

#else

#define MAGNITUDE(x) fabsf(x)
/* With no negative argument, the C library never sets errno. */
#define ROOT(x) sqrtf(fabsf(x))

/* a b + c, rounded once. It is one instruction on a Cortex-M4F, and the same bits everywhere. */
static inline real mad(real a, real b, real c) {
  return fmaf(a, b, c);
}

/*
 * exp(x) = 2^n 2^r, with n whole and |r| <= 1/2. The C library's takes several times as long, and
 * differs between targets.
 */
static inline real real_exp(real x) {
  real t = x * 1.44269504F;
  if (!(fabsf(t) < 120.0F)) {
    t = (t > 0.0F) ? 120.0F : -120.0F;
  }
  const real shifted = t + 127.5F;
  const uint32_t exponent = (uint32_t)shifted;
  const real r = t - ((real)exponent - 127.0F);
  const uint32_t bits = exponent << 23U;
  real power;
  (void)memcpy((void *)&power, (const void *)&bits, sizeof(power));
  const real high = mad(mad(1.32764720e-3F, r, 9.67554133e-3F), r, 5.55071327e-2F);
  return power * mad(mad(mad(high, r, 2.40221197e-1F), r, 6.93146967e-1F), r, 1.00000007F);
}

#endif

static inline bool is_finite(real x) {
  return (x - x) == ZERO;
}

static inline real lesser(real a, real b) {
  return (b < a) ? b : a;
}

static inline real greater(real a, real b) {
  return (b > a) ? b : a;
}

/* The point between two ends, given in either order, that is nearest to x. */
static inline real between(real x, real one_end, real other_end) {
  return greater(lesser(one_end, other_end), lesser(greater(one_end, other_end), x));
}

static inline real dot4(const real a[], const real b[]) {
  return mad(a[3], b[3], mad(a[2], b[2], mad(a[1], b[1], a[0] * b[0])));
}

#endif
