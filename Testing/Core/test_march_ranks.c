/* Marching across ranks, which here are threads with halos made by hand. */
#include "marching.h"

#include <pthread.h>
#include <string.h>

enum { MAX_RANKS = 6 };

typedef struct team team;

typedef struct member {
  team *team;
  hcd_ranks ranks;
  test_march march;
  hcd_status status;
  const void *posted; /* what the others read during a collective call */
  const int64_t *posted_at;
} member;

struct team {
  pthread_barrier_t barrier;
  member members[MAX_RANKS];
};

static void reduce(void *state, hcd_reduction reduction, double *values, int count) {
  member *self = state;
  double own[HCD_ERROR_SIZE + 1];
  self->posted = memcpy(own, values, (size_t)count * sizeof *values);
  pthread_barrier_wait(&self->team->barrier);
  for (int k = 0; k < count; k++)
    for (int r = 0; r < self->ranks.count; r++) {
      const double other = ((const double *)self->team->members[r].posted)[k];
      values[k] = r == 0                 ? other
                  : reduction == HCD_SUM ? values[k] + other
                                         : fmax(values[k], other);
    }
  pthread_barrier_wait(&self->team->barrier);
  self->posted = NULL;
}

static void transpose(void *state, const void *sent, void *received, int size) {
  member *self = state;
  self->posted = sent;
  pthread_barrier_wait(&self->team->barrier);
  for (int r = 0; r < self->ranks.count; r++)
    memcpy((char *)received + r * size,
           (const char *)self->team->members[r].posted + self->ranks.rank * size, (size_t)size);
  pthread_barrier_wait(&self->team->barrier);
}

static void exchange(void *state, const char *sent, const int64_t *sent_at,
                     const int64_t *sent_bytes, char *received, const int64_t *received_bytes) {
  (void)sent_bytes;
  member *self = state;
  self->posted = sent;
  self->posted_at = sent_at;
  pthread_barrier_wait(&self->team->barrier);
  for (int r = 0; r < self->ranks.count; received += received_bytes[r++]) {
    const member *other = &self->team->members[r];
    memcpy(received, (const char *)other->posted + other->posted_at[self->ranks.rank],
           (size_t)received_bytes[r]);
  }
  pthread_barrier_wait(&self->team->barrier);
}

typedef int (*partition)(hcd_vec);

/* The cells at a rank's points and at the sides x = 0 and x = 1, with their corners in another
 * order on each rank. */
static test_mesh part_of(test_mesh mesh, partition owner, int rank) {
  test_mesh part = copy_mesh(mesh);
  part.cell_count = 0;
  for (hcd_index c = 0; c < mesh.cell_count; c++) {
    bool is_near = false;
    for (int k = 0; k < 4; k++) {
      part.cells[4 * part.cell_count + (k + rank) % 4] = mesh.cells[4 * c + k];
      const hcd_vec x = mesh.points[mesh.cells[4 * c + k]];
      is_near |= owner(x) == rank || (rank < MAX_RANKS - 1 && (x.x == 0 || x.x == 1));
    }
    part.cell_count += is_near;
  }
  return part;
}

/* The points of `rank` that `holder` has copies of, in the numbering of `mesh`. */
static void list_shared(test_mesh whole, partition owner, int rank, const hcd_mesh *holder,
                        const hcd_mesh *mesh, hcd_index *list, int64_t *end) {
  for (hcd_index i = 0; i < whole.point_count; i++)
    if (holder->point_of_input[i] != HCD_NONE && owner(whole.points[i]) == rank)
      list[(*end)++] = mesh->point_of_input[i];
}

static void join_team(team *all, int rank, test_mesh whole, partition owner) {
  member *self = &all->members[rank];
  hcd_mesh *mesh = self->march.session.mesh;
  mesh->context->ranks = &self->ranks;
  mesh->is_foreign = lasting_memory((size_t)mesh->point_count, sizeof(bool));
  for (hcd_index i = 0; i < mesh->point_count; i++)
    mesh->is_foreign[i] = owner(whole.points[mesh->input_of_point[i]]) != rank;
  hcd_parcels *lists[] = {&mesh->halo.owned, &mesh->halo.copies};
  for (int k = 0; k < 2; k++) {
    hcd_index *items = lasting_memory((size_t)mesh->point_count * MAX_RANKS, sizeof *items);
    int64_t *start = lasting_memory(MAX_RANKS + 1, sizeof *start);
    for (int r = 0; r < self->ranks.count; r++) {
      start[r + 1] = start[r];
      if (r != rank)
        list_shared(whole, owner, k ? r : rank, k ? mesh : all->members[r].march.sharp.mesh, mesh,
                    items, &start[r + 1]);
    }
    *lists[k] = (hcd_parcels){items, start};
  }
}

/* Ranks agree on the unit, whatever their part's size. */
static void share_unit(test_march *march, double unit) {
  hcd_mesh *mesh = march->session.mesh;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    mesh->points[i] = hcd_scale(mesh->unit / unit, mesh->points[i]);
    mesh->shortest_edge[i] *= mesh->unit / unit;
    march->sharp.distance[i] *= mesh->unit / unit;
  }
  mesh->unit = unit;
}

static void *run_member(void *state) {
  member *self = state;
  self->status =
      hcd_agree_on_status(self->march.session.context, hcd_solve_eikonal(&self->march.sharp));
  return NULL;
}

static team *open_team(int count, test_mesh mesh, known_field field, partition owner) {
  team *all = lasting_memory(1, sizeof *all);
  for (int r = 0; r < count; r++) {
    member *self = &all->members[r];
    *self = (member){.team = all, .march = open_march(part_of(mesh, owner, r), field)};
    self->ranks = (hcd_ranks){.rank = r,
                              .count = count,
                              .state = self,
                              .reduce = reduce,
                              .transpose = transpose,
                              .exchange = exchange};
    share_unit(&self->march, 1);
  }
  for (int r = 0; r < count; r++)
    join_team(all, r, mesh, owner);
  return all;
}

static void run_team(team *all) {
  const int count = all->members[0].ranks.count;
  pthread_t threads[MAX_RANKS];
  assert_int_equal(pthread_barrier_init(&all->barrier, NULL, (unsigned)count), 0);
  for (int r = 0; r < count; r++)
    assert_int_equal(pthread_create(&threads[r], NULL, run_member, &all->members[r]), 0);
  for (int r = 0; r < count; r++) {
    pthread_join(threads[r], NULL);
    all->members[r].march.session.context->ranks = NULL;
  }
  pthread_barrier_destroy(&all->barrier);
}

/* Foreign points are compared too. */
static void compare_with_one_rank(int count, test_mesh mesh, known_field field, partition owner,
                                  int period_count) {
  const hcd_motion period = hcd_translation((hcd_vec){1, 0, 0});
  test_march whole = open_march(mesh, field);
  link_sides(whole.session.mesh, period_count, &period);
  assert_int_equal(hcd_solve_eikonal(&whole.sharp), HCD_OK);
  team *all = open_team(count, mesh, field, owner);
  for (int r = 0; r < count; r++)
    link_sides(all->members[r].march.session.mesh, period_count, &period);
  run_team(all);
  for (int r = 0; r < count; r++) {
    const test_march *part = &all->members[r].march;
    assert_int_equal(all->members[r].status, HCD_OK);
    for (hcd_index i = 0; i < part->sharp.mesh->point_count; i++) {
      const hcd_index input = part->sharp.mesh->input_of_point[i];
      const known_way found = way_at(part, i);
      const known_way wanted = way_at(&whole, whole.sharp.mesh->point_of_input[input]);
      assert_near(found.distance, wanted.distance, 1e-10);
      assert_between(hcd_distance(found.direction, wanted.direction), 0, 1e-6);
      assert_int_equal(found.label, wanted.label);
    }
    close_march(part);
  }
  close_march(&whole);
}

static int in_halves(hcd_vec x) {
  return x.y > 0.4;
}

/* Ways cross these many times. The sixth rank stays empty. */
static int in_small_blocks(hcd_vec x) {
  return ((int)(7.1 * x.x) + 2 * (int)(5.1 * x.y) + 3 * (int)(3.1 * x.z)) % 5;
}

static known_way from_origin(hcd_vec x) {
  return (known_way){.is_lit = hcd_length(x) == 0};
}

TEST(any_partition_gives_the_serial_result) {
  for (int k = 0; k < 4; k++) {
    /* Without jitter, the ridge runs through points and many ways tie. */
    const test_mesh mesh =
        make_grid((grid_shape){{16, 16, 8}, .is_hole = is_in_pillar, .jitter = k % 2 ? 0.2 : 0});
    const known_field field = k < 2 ? behind_pillar : from_origin;
    compare_with_one_rank(2, mesh, field, in_halves, 0);
    compare_with_one_rank(6, mesh, field, in_small_blocks, 0);
  }
}

static known_way from_inner_ball(hcd_vec x) {
  const hcd_vec way = hcd_subtract(x, (hcd_vec){0.15, 0.4, 0.5});
  return (known_way){hcd_length(way), hcd_normalise(way), 0, hcd_length(way) < 0.14};
}

TEST(periodic_sides_may_lie_on_other_ranks) {
  for (int sides_match = 0; sides_match < 2; sides_match++)
    compare_with_one_rank(
        6,
        make_grid(
            (grid_shape){{16, 16, 8}, .is_hole = is_in_pillar, .jitter = sides_match ? 0 : 0.2}),
        from_inner_ball, in_small_blocks, 1);
}

TEST(a_rank_without_memory_stops_all) {
  const test_mesh mesh = make_grid((grid_shape){.cells = {8, 8, 8}});
  team *all = open_team(2, mesh, from_origin, in_halves);
  hcd_context_set_memory_limit(all->members[1].march.session.context, 1);
  run_team(all);
  for (int r = 0; r < 2; r++) {
    assert_int_equal(all->members[r].status, HCD_ERROR_MEMORY);
    close_march(&all->members[r].march);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_partition_gives_the_serial_result),
      cmocka_unit_test(periodic_sides_may_lie_on_other_ranks),
      cmocka_unit_test(a_rank_without_memory_stops_all),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
