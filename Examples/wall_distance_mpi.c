/* The distance to a strip of floor in a channel of hexahedra, of which each rank holds a slab.
 *
 *   mpicc wall_distance_mpi.c $(pkg-config --cflags --libs hcd_mpi) && mpiexec -n 4 ./a.out */
#include <hcd_mpi.h>
#include <stdio.h>

enum { N = 8, M = N + 1 }; /* the cells and the points along each side of a slab */

static double points[M * M * M][3];
static hcd_index hexahedra[N * N * N][8];
static hcd_index floor_faces[N * N][4];
static double distance[M * M * M];

/* A unit cube that starts at x = rank. It has no ghosts and no global ids. */
static void make_slab(int rank) {
  for (int p = 0; p < M * M * M; p++) {
    const int place[3] = {p % M + rank * N, p / M % M, p / (M * M)};
    for (int axis = 0; axis < 3; axis++)
      points[p][axis] = (double)place[axis] / N;
  }
  for (int c = 0; c < N * N * N; c++) {
    const hcd_index first = c % N + M * (c / N % N + M * (c / (N * N)));
    const hcd_index base[4] = {first, first + 1, first + 1 + M, first + M};
    for (int k = 0; k < 4; k++) {
      hexahedra[c][k] = base[k];
      hexahedra[c][k + 4] = base[k] + M * M;
      if (c < N * N)
        floor_faces[c][k] = base[k];
    }
  }
}

int main(int argc, char **argv) {
  int rank = 0;
  int thread_level = 0; /* below MPI_THREAD_FUNNELED, each rank takes one thread */
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &thread_level);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  make_slab(rank);
  const hcd_block volume = {.size = sizeof(hcd_block),
                            .point_count = (int64_t)M * M * M,
                            .points = {points, HCD_DOUBLE},
                            .cell_count = (int64_t)N * N * N,
                            .shape = HCD_SHAPE_HEXAHEDRON,
                            .nodes = {hexahedra, HCD_INT32}};
  hcd_block wall = volume; /* on the same points. Only the first rank has any. */
  wall.cell_count = rank == 0 ? N * N : 0;
  wall.shape = HCD_SHAPE_QUAD;
  wall.nodes.data = floor_faces;
  hcd_options options = HCD_DEFAULT_OPTIONS;
  options.correction = HCD_CORRECTION_SHARP;

  /* These calls send nothing, so the other ranks would not hear of a failure. */
  hcd_context *context = NULL;
  hcd_problem *problem = NULL;
  if (hcd_context_create(&context) || hcd_problem_create(context, &problem) ||
      hcd_problem_add_block(problem, &volume) || hcd_problem_add_block(problem, &wall) ||
      hcd_problem_choose_cells(problem, HCD_ROLE_WALL, 1, wall.cell_count, NULL, NULL)) {
    fprintf(stderr, "%s\n", hcd_context_get_error(context));
    MPI_Abort(MPI_COMM_WORLD, 1);
  }

  /* This one fails on all ranks or on none. */
  hcd_result *result = NULL;
  const bool failed = hcd_problem_solve_mpi(problem, MPI_COMM_WORLD, &options, &result) ||
                      hcd_result_get_field(result, 0, HCD_FIELD_DISTANCE, distance);
  if (!failed)
    printf("rank %d: %.6f at (%d, 1, 1)\n", rank, distance[M * M * M - 1], rank + 1);
  else if (rank == 0)
    fprintf(stderr, "%s\n", hcd_context_get_error(context));

  hcd_result_destroy(result);
  hcd_problem_destroy(problem);
  hcd_context_destroy(context);
  MPI_Finalize();
  return failed;
}
