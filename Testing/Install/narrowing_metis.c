/* Stands for a METIS with 64-bit indices: it narrows the call and hands it to the real one. */
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>

typedef int narrow_call(int32_t, int32_t *, int32_t *, int32_t *, int32_t, int32_t *, int32_t *,
                        int32_t *, int32_t *);

static int32_t *narrowed(const int64_t *wide, int64_t count) {
  int32_t *narrow = calloc(count, sizeof *narrow);
  for (int64_t i = 0; i < count; i++)
    narrow[i] = (int32_t)wide[i];
  return narrow;
}

int METIS_NodeNDP(int64_t count, int64_t *start, int64_t *neighbours, int64_t *weights,
                  int64_t parts, int64_t *options, int64_t *point_at, int64_t *place_of,
                  int64_t *sizes) {
  if (weights || options || parts != 1)
    abort();
  narrow_call *real = (narrow_call *)dlsym(dlopen(REAL_METIS, RTLD_NOW), "METIS_NodeNDP");
  int32_t *points = narrowed(point_at, count);
  int32_t *places = narrowed(place_of, count);
  const int status =
      real((int32_t)count, narrowed(start, count + 1), narrowed(neighbours, start[count]), NULL, 1,
           NULL, points, places, narrowed(sizes, 1));
  for (int64_t i = 0; i < count; i++) {
    point_at[i] = points[i];
    place_of[i] = places[i];
  }
  return status;
}
