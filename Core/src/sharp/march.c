/* Fast marching with the Hopf-Lax update. Obtuse cells let a later point lower an earlier one, so
 * a point may be taken more than once. */
#include "sharp/march.h"
#include "base/heap.h"
#include "mesh/element.h"
#include "sharp/hopf_lax.h"

/* A smaller gain, in shortest edges, is not worth taking a point again for. It grows each time,
 * since tangled cells could otherwise lower one another by tiny steps almost for ever. */
static const double LEAST_GAIN = 1e-6;
static const double GAIN_GROWTH = 1.25;

typedef struct front {
  hcd_sharp *sharp; /* its distance holds the values of the points taken so far */
  hcd_heap heap;
  double *least_gain; /* [point_count], 0 until a point is taken */
} front;

/* The value that an update must beat. */
static double value_to_beat(const front *march, hcd_index point) {
  const hcd_index place = march->heap.places[point];
  return place ? march->heap.entries[place].value
               : march->sharp->distance[point] - march->least_gain[point];
}

static void offer(front *march, hcd_index point, const hcd_step *step, double to_beat) {
  const double value = hcd_max(step->value, march->sharp->straight[point]);
  if (!(value < to_beat))
    return;
  int heaviest = step->weight[1] > step->weight[0];
  heaviest = step->weight[2] > step->weight[heaviest] ? 2 : heaviest;
  march->sharp->labels[point] = march->sharp->labels[step->point[heaviest]];
  hcd_heap_lower(&march->heap, point, value);
}

/* Whether some edge from the facet's apex makes an obtuse angle with the edge to `taken`. */
static bool is_obtuse(const hcd_mesh *mesh, const hcd_facet *facet, hcd_index taken) {
  const hcd_vec apex = mesh->points[facet->apex];
  const hcd_vec edge = hcd_subtract(mesh->points[taken], apex);
  double least = 0;
  for (int k = 0; k < mesh->dimension; k++)
    least = hcd_min(least, hcd_dot(edge, hcd_subtract(mesh->points[facet->point[k]], apex)));
  return least < 0;
}

static void update_around(front *march, hcd_index taken) {
  const hcd_sharp *sharp = march->sharp;
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index s = mesh->star_start[taken]; s < mesh->star_start[taken + 1]; s++)
    for (int k = 0; k <= mesh->dimension; k++) {
      const hcd_index point = mesh->cells[mesh->stars[s]].point[k];
      if (point == taken || sharp->standing[point] != HCD_IN_SHADOW)
        continue;
      const double to_beat = value_to_beat(march, point);
      const hcd_facet facet = hcd_facet_opposite(mesh, mesh->stars[s], point);
      if (to_beat <= sharp->distance[taken] && !is_obtuse(mesh, &facet, taken))
        continue;
      hcd_step step = {.value = to_beat};
      hcd_step_from_facet(mesh, sharp->distance, mesh->points[point], facet.point, &step);
      offer(march, point, &step, to_beat);
    }
}

static bool borders_on_light(const hcd_sharp *sharp, hcd_index point) {
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index n = mesh->neighbour_start[point]; n < mesh->neighbour_start[point + 1]; n++)
    if (sharp->standing[mesh->neighbours[n]] != HCD_IN_SHADOW)
      return true;
  return false;
}

hcd_status hcd_march(hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  front march = {.sharp = sharp};
  HCD_TRY(hcd_create_heap(&mesh->context->scratch, mesh->point_count, &march.heap));
  HCD_NEW(&mesh->context->scratch, march.least_gain, mesh->point_count);
  double shadow_count = 0;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    HCD_TRY(hcd_poll_at(mesh->context, i));
    if (sharp->standing[i] != HCD_IN_SHADOW)
      continue;
    shadow_count++;
    if (borders_on_light(sharp, i)) {
      const hcd_step step = hcd_step_from_star(mesh, sharp->distance, i);
      offer(&march, i, &step, INFINITY);
    }
  }
  for (int64_t taken_count = 0; march.heap.count > 0; taken_count++) {
    if (taken_count % 1024 == 0)
      HCD_TRY(hcd_poll(mesh->context, (double)taken_count / shadow_count));
    const hcd_heap_entry taken = hcd_heap_pop(&march.heap);
    sharp->distance[taken.point] = taken.value;
    march.least_gain[taken.point] =
        hcd_max(GAIN_GROWTH * march.least_gain[taken.point],
                LEAST_GAIN * mesh->shortest_edge[taken.point] + 1e-15 * taken.value);
    update_around(&march, taken.point);
  }
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (sharp->standing[i] == HCD_IN_SHADOW)
      sharp->direction[i] = hcd_unit_gradient(mesh, sharp->distance, i);
  return HCD_OK;
}
