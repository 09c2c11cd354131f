/* Anderson mixing: the next iterate is the combination of the last few whose residual is least. */
#ifndef HCD_ANDERSON_H
#define HCD_ANDERSON_H

#include "context.h"

#define HCD_ANDERSON_DEPTH 8

typedef struct hcd_anderson {
  hcd_index size;
  int count;              /* of steps held, or -1 before the first iterate */
  double *last_residual;  /* [size] */
  double *last_iterate;   /* [size] */
  double *residual_steps; /* [depth][size], orthonormal */
  double *iterate_steps;  /* [depth][size], combined as the residual's are */
} hcd_anderson;

hcd_status hcd_create_anderson(hcd_pool *pool, hcd_index size, hcd_anderson *mixer);

/* Replaces the plain next iterate by the mixed one. */
void hcd_mix(hcd_anderson *mixer, const double *residual, double *iterate);

#endif
