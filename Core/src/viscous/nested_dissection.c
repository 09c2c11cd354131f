/* Only this file knows METIS, whose indices may have 32 or 64 bits. */
#include "viscous/nested_dissection.h"

#include <metis.h>
#include <pthread.h>
#include <stdlib.h>

/* METIS does not say what it needs, and ends badly without. More would refuse a mesh that fits. */
static const double INDICES_PER_NEIGHBOUR = 15;
static const double INDICES_PER_POINT = 40;

/* METIS draws from the process's one rand(). */
static pthread_mutex_t random_lock = PTHREAD_MUTEX_INITIALIZER;

typedef struct metis_graph {
  idx_t count, *start, *neighbours;
} metis_graph;

/* METIS_NodeND would take over SIGTERM and SIGABRT for the whole process. METIS_NodeNDP, asked for
 * one part, finds the same order and leaves signals alone. Both reseed rand(), which the C library
 * builds on random(), so METIS gets a state of its own. */
static int call_metis(metis_graph graph, idx_t *point_at, idx_t *place_of) {
  static int32_t own_state[32];
  idx_t part_size = 0;
  (void)pthread_mutex_lock(&random_lock);
  char *hosts_state = initstate(1, (char *)own_state, sizeof own_state);
  const int status = METIS_NodeNDP(graph.count, graph.start, graph.neighbours, NULL, 1, NULL,
                                   point_at, place_of, &part_size);
  (void)setstate(hosts_state);
  (void)pthread_mutex_unlock(&random_lock);
  return status;
}

double hcd_dissection_memory(const hcd_mesh *mesh) {
  return sizeof(idx_t) * (INDICES_PER_NEIGHBOUR * mesh->neighbour_start[mesh->point_count] +
                          INDICES_PER_POINT * mesh->point_count);
}

hcd_status hcd_order_by_dissection(const hcd_mesh *mesh, hcd_index *place_of) {
  hcd_arena *scratch = &mesh->context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  const hcd_index count = mesh->point_count;
  metis_graph graph = {.count = count};
  idx_t *point_at = NULL;
  idx_t *places = NULL;
  HCD_NEW(scratch, graph.start, count + 1);
  HCD_NEW(scratch, graph.neighbours, mesh->neighbour_start[count]);
  HCD_NEW(scratch, point_at, count);
  HCD_NEW(scratch, places, count);
  for (hcd_index i = 0; i <= count; i++)
    graph.start[i] = mesh->neighbour_start[i];
  for (hcd_index k = 0; k < mesh->neighbour_start[count]; k++)
    graph.neighbours[k] = mesh->neighbours[k];

  const int status = call_metis(graph, point_at, places);
  if (status != METIS_OK)
    HCD_FAIL(mesh->context, HCD_ERROR_SOLVER,
             "METIS could not order the system (status %d). Use the Fitted scheme with the "
             "Iterative solver.",
             status);
  for (hcd_index i = 0; i < count; i++)
    place_of[i] = (hcd_index)places[i];
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}
