/* An extended Kalman filter on the state and a bias on the cathode's rate. */
#include "fleetgov_parts.h"

#define SIZE (FLEETGOV_STATES + 1U)

static inline real dot5(const real a[], const real b[]) {
  return mad(a[BIAS], b[BIAS], dot4(a, b));
}

/* Forgets what the past has shown. */
void fleetgov_kalman_reset(fleetgov_estimator *filter) {
  (void)memset(filter->p, 0, sizeof(filter->p));
  for (uint32_t i = 0U; i < SIZE; i++) {
    const real deviation = PLANT->uncertainty.starting_noise[i];
    filter->p[i][i] = deviation * deviation;
  }
}

/*
 * Row i of a Runge-Kutta step of x' = A x, which is F = I + (I + (I + (I + hA/4) hA/3) hA/2) hA.
 * The bias is constant, and adds to the cathode's rate alone.
 */
static void transition_row(real columns[][FLEETGOV_STATES], uint32_t i, real row[]) {
  (void)memset(row, 0, SIZE * sizeof(real));
  row[i] = ONE;
  for (uint32_t order = 4U; order > 0U; order--) {
    const real h = PLANT->step_s / (real)order;
    const real before[FLEETGOV_STATES] = {row[0], row[1], row[2], row[3]};
    row[0] = h * dot4(before, columns[0]);
    row[1] = h * dot4(before, columns[1]);
    row[2] = h * dot4(before, columns[2]);
    row[3] = h * dot4(before, columns[3]);
    row[BIAS] = h * before[P_CA];
    row[i] += ONE;
  }
}

/* x = f(x, v), and P = F P F' + Q. */
void fleetgov_kalman_predict(fleetgov_estimator *filter, real command_a) {
  real columns[FLEETGOV_STATES][FLEETGOV_STATES];
  real f[SIZE][SIZE];
  real fp[SIZE][SIZE];
  fleetgov_jacobian(filter->x, columns);
  for (uint32_t i = 0U; i < SIZE; i++) {
    transition_row(columns, i, f[i]);
    for (uint32_t j = 0U; j < SIZE; j++) {
      fp[i][j] = dot5(f[i], filter->p[j]);
    }
  }
  for (uint32_t i = 0U; i < SIZE; i++) {
    const real noise = PLANT->uncertainty.process_noise[i];
    for (uint32_t j = 0U; j < SIZE; j++) {
      /* A symmetric P stays so to the bit. */
      filter->p[i][j] = (j < i) ? filter->p[j][i] : dot5(fp[i], f[j]);
    }
    filter->p[i][i] += noise * noise;
  }
  const fleetgov_drive drive = fleetgov_drive_of(command_a, filter->x[BIAS]);
  fleetgov_outputs unused;
  fleetgov_advance(&drive, 1U, filter->x, &unused);
}

/* With h the gradient and K = P h / (h'P h + R): x += K innovation, and P -= K h'P. */
void fleetgov_kalman_correct(fleetgov_estimator *filter, const real gradient[], real innovation,
                             real noise_variance) {
  real ph[SIZE];
  for (uint32_t i = 0U; i < SIZE; i++) {
    ph[i] = dot4(filter->p[i], gradient);
  }
  const real variance = greater(ZERO, dot4(ph, gradient)) + noise_variance;
  if (!(variance > ZERO)) {
    return;
  }
  for (uint32_t i = 0U; i < SIZE; i++) {
    const real gain = ph[i] / variance;
    filter->x[i] += gain * innovation;
    for (uint32_t j = i; j < SIZE; j++) {
      filter->p[i][j] -= gain * ph[j];
      filter->p[j][i] = filter->p[i][j];
    }
  }
}

/* h'P h */
real fleetgov_kalman_variance(const fleetgov_estimator *filter, const real gradient[]) {
  real variance = ZERO;
  for (uint32_t i = 0U; i < FLEETGOV_STATES; i++) {
    variance += gradient[i] * dot4(filter->p[i], gradient);
  }
  return greater(ZERO, variance);
}
