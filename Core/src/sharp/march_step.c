#include "sharp/march_step.h"

#include "sharp/hopf_lax.h"

double hcd_step_to_place(const hcd_sharp *sharp, hcd_vec x, const hcd_index facet[3], double best) {
  hcd_step step = {.value = best};
  hcd_step_from_facet(sharp->mesh, sharp->distance, x, facet, &step);
  return step.value;
}
