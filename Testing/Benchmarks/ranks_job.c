/* ranks_job ACROSS inner|inlet HOLDERS SOLVER solves a half turn of ACROSS x 4 ACROSS x ACROSS
 * hexahedra, cut into boxes for the first HOLDERS ranks, with no ghosts and no ids. Each rank
 * prints its number, seconds, peak megabytes beyond its input, bytes sent, rounds and iterations.
 */
#include <hcd_mpi.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static const double PI = 3.14159265358979323846;

typedef struct box {
  int first[3], size[3]; /* in cells */
} box;

/* Halves the longest side until each holder has a box. Their number is a power of two. */
static box box_of(int across, int rank, int holders) {
  box own = {.size = {across, 4 * across, across}};
  for (int half = holders / 2; half > 0; half /= 2) {
    int axis = 0;
    for (int other = 1; other < 3; other++)
      axis = own.size[other] > own.size[axis] ? other : axis;
    const int lower = own.size[axis] / 2;
    own.first[axis] += rank & half ? lower : 0;
    own.size[axis] = rank & half ? own.size[axis] - lower : lower;
  }
  return own;
}

/* A structured block of the box's points, which the caller frees. */
static hcd_block block_of(int across, box part) {
  hcd_block block = {.size = sizeof block, .point_count = 1, .cell_count = 1};
  for (int axis = 0; axis < 3; axis++) {
    block.lattice[axis] = part.size[axis] + 1;
    block.point_count *= part.size[axis] + 1;
    block.cell_count *= part.size[axis] > 0 ? part.size[axis] : 1;
  }
  double *x = malloc(3 * (size_t)block.point_count * sizeof *x);
  block.points = (hcd_array){x, HCD_DOUBLE};
  for (int k = 0; x && k <= part.size[2]; k++)
    for (int j = 0; j <= part.size[1]; j++)
      for (int i = 0; i <= part.size[0]; i++) {
        const double radius = 1 + (double)(part.first[0] + i) / across;
        const double angle = PI * (part.first[1] + j) / (4 * across);
        *x++ = radius * cos(angle);
        *x++ = radius * sin(angle);
        *x++ = (double)(part.first[2] + k) / across;
      }
  return block;
}

static double peak_megabytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return 1024e-6 * (double)usage.ru_maxrss;
}

static void require(hcd_context *context, hcd_status status) {
  if (status == HCD_OK)
    return;
  fprintf(stderr, "%s\n", hcd_context_get_error(context));
  MPI_Abort(MPI_COMM_WORLD, 1);
}

int main(int argc, char **argv) {
  if (argc != 5)
    return 2;
  const int across = (int)strtol(argv[1], NULL, 10);
  const int wall_axis = strcmp(argv[2], "inlet") == 0;
  const int holders = (int)strtol(argv[3], NULL, 10);
  hcd_options options = HCD_DEFAULT_OPTIONS;
  options.solver = (hcd_solver)strtol(argv[4], NULL, 10);
  int rank = 0;
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  hcd_context *context = NULL;
  hcd_problem *problem = NULL;
  hcd_result *result = NULL;
  hcd_block volume = {0};
  hcd_block wall = {0};
  require(NULL, hcd_context_create(&context));
  require(context, hcd_problem_create(context, &problem));
  box own = box_of(across, rank, holders);
  if (rank < holders) {
    volume = block_of(across, own);
    require(context, hcd_problem_add_block(problem, &volume));
  }
  if (rank < holders && own.first[wall_axis] == 0) {
    own.size[wall_axis] = 0;
    wall = block_of(across, own);
    require(context, hcd_problem_add_block(problem, &wall));
    require(context,
            hcd_problem_choose_cells(problem, HCD_ROLE_WALL, 1, wall.cell_count, NULL, NULL));
  }

  MPI_Barrier(MPI_COMM_WORLD);
  const double megabytes = peak_megabytes();
  const double start = MPI_Wtime();
  require(context, hcd_problem_solve_mpi(problem, MPI_COMM_WORLD, &options, &result));
  const hcd_report *report = hcd_result_get_report(result);
  printf("%d %.3f %.1f %" PRId64 " %" PRId64 " %d\n", rank, MPI_Wtime() - start,
         peak_megabytes() - megabytes, report->bytes_sent, report->rounds, report->iterations);

  hcd_result_destroy(result);
  hcd_problem_destroy(problem);
  hcd_context_destroy(context);
  free((void *)volume.points.data);
  free((void *)wall.points.data);
  MPI_Finalize();
  return 0;
}
