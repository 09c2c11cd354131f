/* The calls for images, as a C program makes them. */
#include "support.h"

#include <string.h>

enum { X = 37, Y = 6, Z = 5, VOXELS = X * Y * Z };

static const int32_t WALL = -7;

static hcd_image scattered_labels(uint64_t seed) {
  int16_t *labels = lasting_memory(VOXELS, sizeof *labels);
  for (int k = 0; k < VOXELS; k++)
    labels[k] = random_between(&seed, 0, 1) < 0.02 ? WALL : 3;
  hcd_image image = HCD_DEFAULT_IMAGE;
  memcpy(image.lattice, (int64_t[]){X, Y, Z}, sizeof image.lattice);
  for (int axis = 0; axis < 3; axis++)
    image.spacing[axis] = exp(random_between(&seed, -3, 3));
  image.labels = (hcd_array){labels, HCD_INT16};
  image.wall_count = 1;
  image.wall_labels = &WALL;
  return image;
}

static hcd_vec place_of(const hcd_image *image, int voxel) {
  const int at[3] = {voxel % X, voxel / X % Y, voxel / (X * Y)};
  return (hcd_vec){image->spacing[0] * at[0], image->spacing[1] * at[1], image->spacing[2] * at[2]};
}

static hcd_context *new_context(void) {
  hcd_context *context = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  return context;
}

static double distance[VOXELS], nearest[3 * VOXELS];
static const hcd_image_fields FIELDS = {.distance = distance, .nearest_point = nearest};

TEST(the_transform_is_brute_force_for_any_spacing) {
  hcd_context *context = new_context();
  for (uint64_t seed = 1; seed <= 20; seed++) {
    const hcd_image image = scattered_labels(seed);
    assert_int_equal(hcd_image_transform(context, &image, &FIELDS, NULL), HCD_OK);
    for (int k = 0; k < VOXELS; k++) {
      double exact = INFINITY;
      for (int site = 0; site < VOXELS; site++)
        if (((const int16_t *)image.labels.data)[site] == WALL)
          exact = hcd_min(exact, hcd_distance(place_of(&image, k), place_of(&image, site)));
      assert_near(distance[k], exact, 1e-10);
      assert_near(hcd_distance(place_of(&image, k), hcd_vec_of(&nearest[3 * k])), exact, 1e-10);
    }
  }
  hcd_context_destroy(context);
}

TEST(a_sheared_image_is_left_to_a_problem) {
  hcd_context *context = new_context();
  hcd_image image = scattered_labels(1);
  hcd_image_plan plan;
  image.direction[1] = 1e-3;
  assert_int_equal(hcd_image_make_plan(context, &image, &plan, NULL), HCD_OK);
  assert_int_equal(plan.method, HCD_IMAGE_WHOLE);
  assert_int_equal(hcd_image_transform(context, &image, &FIELDS, NULL), HCD_ERROR_OPTION);
  assert_says(hcd_context_get_error(context), "right angles");
  hcd_context_destroy(context);
}

static bool stop_halfway(void *data, const char *stage, double fraction) {
  (void)data;
  (void)stage;
  return fraction < 0.5;
}

TEST(faults_and_cancelling) {
  hcd_context *context = new_context();
  hcd_image image = scattered_labels(1);
  hcd_image_plan plan;
  image.scheme = HCD_SCHEME_FITTED;
  hcd_context_set_memory_limit(context, 100 * VOXELS);
  assert_int_equal(hcd_image_make_plan(context, &image, &plan, NULL), HCD_ERROR_MEMORY);
  assert_says(hcd_context_get_error(context), "Geometric");
  hcd_context_set_memory_limit(context, VOXELS);
  assert_int_equal(hcd_image_transform(context, &image, &FIELDS, NULL), HCD_ERROR_MEMORY);
  hcd_context_set_memory_limit(context, 0);
  hcd_context_set_progress(context, stop_halfway, NULL);
  assert_int_equal(hcd_image_transform(context, &image, &FIELDS, NULL), HCD_CANCELLED);
  image.wall_labels = &(int32_t){4};
  assert_int_equal(hcd_image_transform(context, &image, &FIELDS, NULL), HCD_ERROR_NO_WALL);
  image.labels.data = NULL;
  assert_int_equal(hcd_image_transform(context, &image, &FIELDS, NULL), HCD_ERROR_INPUT);
  assert_int_equal(hcd_image_make_plan(context, NULL, &plan, NULL), HCD_ERROR_INPUT);
  hcd_context_destroy(context);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_transform_is_brute_force_for_any_spacing),
                                     cmocka_unit_test(a_sheared_image_is_left_to_a_problem),
                                     cmocka_unit_test(faults_and_cancelling)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
