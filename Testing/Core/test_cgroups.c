/* The memory left in a container, read from made-up copies of /proc and /sys. */
#include "base/os.h"
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct mock_file {
  const char *path, *text;
} mock_file;

static double available_with(const mock_file *files, int count) {
  char root[] = "cgroups-XXXXXX";
  char path[256];
  assert_non_null(mkdtemp(root));
  for (int k = 0; k < count; k++) {
    (void)snprintf(path, sizeof path, "%s%s", root, files[k].path);
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
      *slash = '\0';
      (void)mkdir(path, S_IRWXU);
      *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(files[k].text, file) >= 0 && fclose(file) == 0);
  }
  const double available = hcd_available_in_cgroups(root);
  for (int k = 0; k < count; k++) {
    (void)snprintf(path, sizeof path, "%s%s", root, files[k].path);
    while (remove(path) == 0 && strchr(path, '/'))
      *strrchr(path, '/') = '\0';
  }
  return available;
}

TEST(a_warm_file_cache_counts_as_free) {
  const mock_file second_version[] = {
      {"/proc/self/cgroup", "0::/job/step\n"},
      {"/sys/fs/cgroup/job/step/memory.max", "max\n"},
      {"/sys/fs/cgroup/job/memory.max", "1000\n"},
      {"/sys/fs/cgroup/job/memory.current", "990\n"},
      {"/sys/fs/cgroup/job/memory.stat", "anon 260\nfile 730\ninactive_file 30\nactive_file 700\n"},
  };
  assert_near(available_with(second_version, COUNT(second_version)), 1000 - 260, 0);

  const mock_file first_version[] = {
      {"/proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n"},
      {"/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"},
      {"/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "1000\n"},
      {"/sys/fs/cgroup/memory/job/memory.usage_in_bytes", "990\n"},
      {"/sys/fs/cgroup/memory/job/memory.stat",
       "inactive_file 1\nactive_file 2\ntotal_inactive_file 30\ntotal_active_file 700\n"},
  };
  assert_near(available_with(first_version, COUNT(first_version)), 1000 - 260, 0);
}

TEST(the_tightest_level_counts) {
  const mock_file files[] = {
      {"/proc/self/cgroup", "0::/job\n"},
      {"/sys/fs/cgroup/job/memory.max", "1000\n"},
      {"/sys/fs/cgroup/job/memory.current", "100\n"},
      {"/sys/fs/cgroup/memory.max", "2000\n"},
      {"/sys/fs/cgroup/memory.current", "1950\n"},
  };
  assert_near(available_with(files, COUNT(files)), 50, 0);
  assert_near(available_with(files, 3), 900, 0);
  assert_true(isinf(available_with(files, 1)));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_warm_file_cache_counts_as_free),
      cmocka_unit_test(the_tightest_level_counts),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
