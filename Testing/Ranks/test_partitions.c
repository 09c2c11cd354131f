/* Every scene, on every partition, gives the serial result. An argument picks scenes by name. */
#include "check.h"
#include "scene.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* In edges, which are about 1 long. */
static const double IN_SHADOW = 0.02;
static const double ROUNDING = 1e-12;

static whole_mesh whole;
static piece serial_piece, own_piece;

typedef struct outcome {
  const piece *piece;
  hcd_result *result;
} outcome;

enum { CELL_DISTANCE = HCD_FIELD_NEAREST_POINT + 1, FIRST_DISTANCE, LABELS };
static const char *const FIELD_NAMES[] = {
    "distance",     "viscous distance", "phi",           "straight distance", "direction",
    "shortest way", "signed distance",  "nearest point", "cell distance",     "first cell distance",
    "label"};

/* Gives the number of values, or -1 if the result has no such field. */
static int64_t read_field(const outcome *from, int b, int field, double *found) {
  const hcd_block *block = &from->piece->blocks[b].block;
  static int32_t labels[MAX_POINTS];
  if (field == LABELS) {
    if (hcd_result_get_labels(from->result, b, labels))
      return -1;
    for (int64_t i = 0; i < block->point_count; i++)
      found[i] = labels[i];
    return block->point_count;
  }
  if (field < CELL_DISTANCE)
    return hcd_result_get_field(from->result, b, (hcd_field)field, found) ? -1 : block->point_count;
  return hcd_result_get_cell_field(from->result, b, (hcd_cell_field)(field - CELL_DISTANCE), found)
             ? -1
             : block->cell_count;
}

static const int *numbers_of(const piece_block *part, int field) {
  return field == CELL_DISTANCE || field == FIRST_DISTANCE ? part->whole_cell : part->whole_point;
}

/* The serial piece has one block that is not free. Its values go by their whole numbers. */
static bool read_serial(const outcome *serial, int field, int width, double *by_number) {
  static double found[3 * MAX_CELLS];
  const int64_t count = read_field(serial, 0, field, found);
  for (int64_t k = 0; k < count * width; k++)
    by_number[numbers_of(&serial->piece->blocks[0], field)[k / width] * width + k % width] =
        found[k];
  return count >= 0;
}

static double difference(double a, double b) {
  if (isnan(a) || isnan(b))
    return isnan(a) && isnan(b) ? 0 : INFINITY;
  return fabs(a - b);
}

/* As hcd.h has it, for the outputs that state_problem asks for. */
static bool is_asked_for(const scene *scene, int field) {
  const bool is_straight = scene->route == HCD_ROUTE_STRAIGHT;
  switch (field) {
  case HCD_FIELD_VISCOUS_DISTANCE:
  case HCD_FIELD_PHI:
    return !is_straight;
  case HCD_FIELD_SHORTEST_WAY:
    return is_straight || scene->outputs & HCD_OUTPUT_SHORTEST_WAY;
  case HCD_FIELD_SIGNED_DISTANCE:
    return scene->outputs & HCD_OUTPUT_SIGNED_DISTANCE;
  default:
    return true;
  }
}

static void compare_field(const outcome *own, const outcome *serial, int field) {
  static double wanted[3 * MAX_CELLS];
  static double found[3 * MAX_CELLS];
  static double straight[MAX_CELLS];
  static double distance[MAX_CELLS];
  const int width = field == HCD_FIELD_DIRECTION || field == HCD_FIELD_NEAREST_POINT ? 3 : 1;
  const bool is_straight = whole.scene->route == HCD_ROUTE_STRAIGHT;
  const bool is_expected = is_asked_for(whole.scene, field);
  CHECK(read_serial(serial, field, width, wanted) == is_expected, "one rank has %s %s",
        is_expected ? "no" : "a", FIELD_NAMES[field]);
  const bool is_sharp =
      field == HCD_FIELD_STRAIGHT_DISTANCE ||
      (field == HCD_FIELD_DISTANCE && whole.scene->correction == HCD_CORRECTION_SHARP);
  read_serial(serial, HCD_FIELD_STRAIGHT_DISTANCE, 1, straight);
  read_serial(serial, HCD_FIELD_DISTANCE, 1, distance);
  for (int b = 0; b < own->piece->block_count && !own->piece->blocks[b].block.is_free; b++) {
    const int64_t count = read_field(own, b, field, found);
    CHECK((count >= 0) == is_expected, "there is %s %s", is_expected ? "no" : "a",
          FIELD_NAMES[field]);
    for (int64_t k = 0; k < count * width; k++) {
      const int number = numbers_of(&own->piece->blocks[b], field)[k / width];
      const double value = wanted[number * width + k % width];
      const bool is_exact = is_straight || (is_sharp && !isnan(straight[number]));
      /* A direction is a matter of choice on the wall, and at a tie. */
      if (field == HCD_FIELD_DIRECTION && (distance[number] == 0 || has_ties(whole.scene)))
        continue;
      if (field == HCD_FIELD_NEAREST_POINT && has_ties(whole.scene))
        continue;
      if (difference(found[k], value) > (is_exact ? ROUNDING : IN_SHADOW)) {
        note_failure("the %s of %d is %.15g, and %.15g on one rank", FIELD_NAMES[field], number,
                     found[k], value);
        return;
      }
    }
  }
}

/* The points' own places, read as an array of the wall, must give the nearest points back. */
static void check_wall_values(const outcome *own) {
  static double found[MAX_BLOCKS][3 * MAX_POINTS];
  static double feet[3 * MAX_POINTS];
  const piece_block *blocks = own->piece->blocks;
  const hcd_wall_array places = {.size = sizeof places,
                                 .components = 3,
                                 .sources = (const double *[]){blocks[0].points, blocks[1].points},
                                 .at_points = (double *[]){found[0], found[1]}};
  CHECK(!hcd_result_get_wall_values_mpi(own->result, MPI_COMM_WORLD, &places), "no wall values");
  for (int b = 0; b < own->piece->block_count && !blocks[b].block.is_free; b++) {
    double worst = 0;
    for (int64_t k = 3 * read_field(own, b, HCD_FIELD_NEAREST_POINT, feet) - 1; k >= 0; k--)
      worst = fmax(worst, difference(found[b][k], feet[k]));
    const double allowed = whole.scene->wall == AS_POINTS ? 1 : 1e-9; /* a node set has no faces */
    CHECK(worst <= allowed, "the wall's values are read %g from the nearest point", worst);
  }
}

static int64_t count_originals(const outcome *of) {
  static bool is_original[MAX_POINTS];
  int64_t count = 0;
  for (int b = 0; b < of->piece->block_count && !of->piece->blocks[b].block.is_free; b++) {
    CHECK(!hcd_result_get_originals(of->result, b, is_original), "block %d has no originals", b);
    for (int64_t i = 0; i < of->piece->blocks[b].block.point_count; i++)
      count += is_original[i];
  }
  return count;
}

static void compare_reports(const outcome *own, const outcome *serial, bool has_ids) {
  const hcd_report *found = hcd_result_get_report(own->result);
  const hcd_report *wanted = hcd_result_get_report(serial->result);
  int64_t originals = count_originals(own);
  MPI_Allreduce(MPI_IN_PLACE, &originals, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
  CHECK(found->rank_count == test.rank_count, "it reports %d ranks", found->rank_count);
  CHECK(found->was_gathered == (whole.scene->gathers && test.rank_count > 1), "gathered is %d",
        found->was_gathered);
  CHECK((found->rounds > 0) == (test.rank_count > 1), "%" PRId64 " rounds", found->rounds);
  if (test.rank_count > 1 && !found->was_gathered && whole.scene->route != HCD_ROUTE_STRAIGHT)
    CHECK(found->solver == (whole.scene->solver ? whole.scene->solver : HCD_SOLVER_ITERATIVE),
          "the solver is %d", found->solver);
  if (test.rank != test.rank_count - 1)
    return;
  const bool may_split = whole.scene->has_inner_wall && !has_ids;
  CHECK(may_split || originals == count_originals(serial),
        "%" PRId64 " originals, and %" PRId64 " points", originals, count_originals(serial));
  CHECK(may_split || found->wall_face_count == wanted->wall_face_count,
        "%" PRId64 " wall faces, not %" PRId64, found->wall_face_count, wanted->wall_face_count);
  CHECK(difference(found->viscosity, wanted->viscosity) <= 1e-9, "the viscosity is %g, not %g",
        found->viscosity, wanted->viscosity);
  CHECK(found->correction == wanted->correction, "the correction is %d", found->correction);
  CHECK(found->period_count == wanted->period_count, "%d periods", found->period_count);
  if (whole.scene->has_seam) { /* a rank may see a seam's faces, and not its partner points */
    CHECK(found->warning_count > 0 && strstr(found->warnings[0], "The mesh is cut"), "no warning");
    return;
  }
  for (int k = 0; k < found->warning_count || k < wanted->warning_count; k++) {
    const char *text = k < found->warning_count ? found->warnings[k] : "";
    const char *serial_text = k < wanted->warning_count ? wanted->warnings[k] : "";
    CHECK(strcmp(text, serial_text) == 0, "it warns \"%s\", not \"%s\"", text, serial_text);
  }
}

static outcome solve(hcd_context *context, const piece *piece, MPI_Comm communicator) {
  const hcd_options options = options_of(whole.scene);
  hcd_problem *problem = NULL;
  outcome solved = {piece, NULL};
  hcd_status status = state_problem(context, piece, &problem);
  CHECK(status == HCD_OK, "%s", hcd_context_get_error(context));
  status = communicator == MPI_COMM_NULL
               ? hcd_problem_solve(problem, &options, &solved.result)
               : hcd_problem_solve_mpi(problem, communicator, &options, &solved.result);
  CHECK(status == HCD_OK, "%s", hcd_context_get_error(context));
  hcd_problem_destroy(problem);
  return solved;
}

static void try_partitions(hcd_context *context, const scene *scene) {
  make_whole(scene, &whole);
  BEGIN("%s, serial", scene->name);
  cut_piece(&whole, &partitions[0], 0, 1, &serial_piece);
  const outcome serial = solve(context, &serial_piece, MPI_COMM_NULL);
  for (int p = 0; serial.result && p < partition_count; p++) {
    if (!suits(&partitions[p], scene))
      continue;
    BEGIN("%s, %s", scene->name, partitions[p].name);
    cut_piece(&whole, &partitions[p], test.rank, test.rank_count, &own_piece);
    const outcome own = solve(context, &own_piece, MPI_COMM_WORLD);
    if (!own.result)
      continue;
    for (int field = 0; field <= LABELS; field++)
      compare_field(&own, &serial, field);
    check_wall_values(&own);
    compare_reports(&own, &serial, partitions[p].has_ids);
    hcd_result_destroy(own.result);
  }
  hcd_result_destroy(serial.result);
}

int main(int argc, char **argv) {
  hcd_context *context = NULL;
  start_tests();
  if (hcd_context_create(&context))
    MPI_Abort(MPI_COMM_WORLD, 1);
  for (int s = 0; s < scene_count; s++)
    if (argc < 2 || strstr(scenes[s].name, argv[1]))
      try_partitions(context, &scenes[s]);
  hcd_context_destroy(context);
  return finish_tests();
}
