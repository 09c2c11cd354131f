#include "base/os.h"

#include "base/vector.h"

#ifdef __linux__

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LINE_SIZE = 512, KILOBYTE = 1024, HUGE_PAGE = 2 << 20 };

/* Copies what follows `key` on the first line of a file that has it, other than inside a word. */
static void read_after(const char *path, const char *key, char rest[LINE_SIZE]) {
  char line[LINE_SIZE];
  rest[0] = '\0';
  FILE *file = fopen(path, "r");
  if (!file)
    return;
  while (fgets(line, sizeof line, file)) {
    line[strcspn(line, "\n")] = '\0';
    const char *found = strstr(line, key);
    if (found && (found == line || !isalpha((unsigned char)found[-1]))) {
      (void)snprintf(rest, LINE_SIZE, "%s", found + strlen(key));
      break;
    }
  }
  (void)fclose(file);
}

static double read_number(const char *folder, const char *name, const char *key, double otherwise) {
  char path[3 * LINE_SIZE];
  char text[LINE_SIZE];
  char *end = NULL;
  (void)snprintf(path, sizeof path, "%s/%s", folder, name);
  read_after(path, key, text);
  const double number = strtod(text, &end);
  return end == text ? otherwise : number;
}

typedef struct cgroup_version {
  const char *key, *mount, *limit, *usage;
  const char *cold_cache, *warm_cache; /* of files: in use, but the kernel reclaims both */
} cgroup_version;

/* A container or a batch job may be capped at any level of its control group. */
static double left_in_cgroup(const char *root, const cgroup_version *version) {
  char group[LINE_SIZE];
  char folder[2 * LINE_SIZE];
  (void)snprintf(folder, sizeof folder, "%s/proc/self/cgroup", root);
  read_after(folder, version->key, group);
  (void)snprintf(folder, sizeof folder, "%s%s%s/", root, version->mount, group);
  double left = INFINITY;
  while (strlen(folder) > strlen(root) + strlen(version->mount)) {
    *strrchr(folder, '/') = '\0';
    const double limit = read_number(folder, version->limit, "", INFINITY);
    if (limit < 0x1p60)
      left = hcd_min(left, limit - read_number(folder, version->usage, "", 0) +
                               read_number(folder, "memory.stat", version->cold_cache, 0) +
                               read_number(folder, "memory.stat", version->warm_cache, 0));
  }
  return left;
}

double hcd_available_in_cgroups(const char *root) {
  static const cgroup_version first = {":memory:",
                                       "/sys/fs/cgroup/memory",
                                       "memory.limit_in_bytes",
                                       "memory.usage_in_bytes",
                                       "total_inactive_file ",
                                       "total_active_file "};
  static const cgroup_version second = {
      "0::", "/sys/fs/cgroup", "memory.max", "memory.current", "inactive_file ", "active_file "};
  return hcd_min(left_in_cgroup(root, &first), left_in_cgroup(root, &second));
}

static double left_under_limit(int resource, const char *usage_key) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return INFINITY;
  return (double)limit.rlim_cur - KILOBYTE * read_number("/proc/self", "status", usage_key, 0);
}

double hcd_available_address_space(void) {
  return hcd_min(left_under_limit(RLIMIT_AS, "VmSize:"), left_under_limit(RLIMIT_DATA, "VmData:"));
}

double hcd_available_memory(void) {
  const double machine = KILOBYTE * read_number("/proc", "meminfo", "MemAvailable:", INFINITY);
  return hcd_min(machine, hcd_available_in_cgroups(""));
}

/* Only whole, aligned stretches get huge pages, so a wider mapping is trimmed to start on one. */
void *hcd_map_pages(size_t bytes) {
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  const size_t kept = (bytes + page - 1) / page * page;
  char *wide =
      mmap(NULL, kept + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (wide == MAP_FAILED)
    return NULL;
  const size_t skipped = -(uintptr_t)wide % HUGE_PAGE;
  if (skipped > 0)
    (void)munmap(wide, skipped);
  (void)munmap(wide + skipped + kept, HUGE_PAGE - skipped);
  (void)madvise(wide + skipped, kept, MADV_HUGEPAGE);
  return wide + skipped;
}

void hcd_unmap_pages(void *start, size_t bytes) {
  (void)munmap(start, bytes);
}

#else

double hcd_available_in_cgroups(const char *root) {
  (void)root;
  return INFINITY;
}

double hcd_available_memory(void) {
  return INFINITY;
}

double hcd_available_address_space(void) {
  return INFINITY;
}

void *hcd_map_pages(size_t bytes) {
  (void)bytes;
  return NULL;
}

void hcd_unmap_pages(void *start, size_t bytes) {
  (void)start;
  (void)bytes;
}

#endif
