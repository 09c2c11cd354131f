#include "anderson.h"

#include <math.h>

hcd_status hcd_create_anderson(hcd_pool *pool, hcd_index size, hcd_anderson *mixer) {
  *mixer = (hcd_anderson){.size = size, .count = -1};
  HCD_NEW(pool, mixer->last_residual, size);
  HCD_NEW(pool, mixer->last_iterate, size);
  HCD_NEW(pool, mixer->residual_steps, (size_t)HCD_ANDERSON_DEPTH * size);
  HCD_NEW(pool, mixer->iterate_steps, (size_t)HCD_ANDERSON_DEPTH * size);
  return HCD_OK;
}

static double dot(size_t size, const double *a, const double *b) {
  double sum = 0;
  for (size_t i = 0; i < size; i++)
    sum += a[i] * b[i];
  return sum;
}

static void subtract_scaled(size_t size, double *a, double factor, const double *b) {
  for (size_t i = 0; i < size; i++)
    a[i] -= factor * b[i];
}

/* Adds the latest step by Gram-Schmidt. A step that brings nothing new starts the history anew. */
static void add_step(hcd_anderson *mixer, const double *residual, const double *iterate) {
  const size_t size = (size_t)mixer->size;
  if (mixer->count == HCD_ANDERSON_DEPTH)
    mixer->count = 0;
  double *residual_step = &mixer->residual_steps[mixer->count * size];
  double *iterate_step = &mixer->iterate_steps[mixer->count * size];
  for (size_t i = 0; i < size; i++) {
    residual_step[i] = residual[i] - mixer->last_residual[i];
    iterate_step[i] = iterate[i] - mixer->last_iterate[i];
  }
  const double whole = sqrt(dot(size, residual_step, residual_step));
  for (int k = 0; k < mixer->count; k++) {
    const double share = dot(size, residual_step, &mixer->residual_steps[k * size]);
    subtract_scaled(size, residual_step, share, &mixer->residual_steps[k * size]);
    subtract_scaled(size, iterate_step, share, &mixer->iterate_steps[k * size]);
  }
  const double length = sqrt(dot(size, residual_step, residual_step));
  if (!(length > 1e-4 * whole)) {
    mixer->count = 0;
    return;
  }
  for (size_t i = 0; i < size; i++) {
    residual_step[i] /= length;
    iterate_step[i] /= length;
  }
  mixer->count++;
}

void hcd_mix(hcd_anderson *mixer, const double *residual, double *iterate) {
  const size_t size = (size_t)mixer->size;
  if (mixer->count < 0)
    mixer->count = 0;
  else
    add_step(mixer, residual, iterate);
  for (size_t i = 0; i < size; i++) {
    mixer->last_residual[i] = residual[i];
    mixer->last_iterate[i] = iterate[i];
  }
  for (int k = 0; k < mixer->count; k++)
    subtract_scaled(size, iterate, dot(size, residual, &mixer->residual_steps[k * size]),
                    &mixer->iterate_steps[k * size]);
}
