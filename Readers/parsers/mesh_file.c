/* The steps from a path to blocks: load, decode, parse into a draft, and build. */
#include "mesh_file.h"

#include "encoding.h"
#include "gmsh.h"
#include "su2.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

typedef struct owned_file {
  hcd_mesh_file file; /* first, so that a pointer to it points to the whole */
  hcd_arena arena;
} owned_file;

static hcd_status load_open_file(hcd_context *context, FILE *stream, hcd_text *contents) {
  struct stat status;
  if (fstat(fileno(stream), &status) != 0 || !S_ISREG(status.st_mode))
    HCD_FAIL(context, HCD_ERROR_INPUT, "It is a folder or a device. Choose a mesh file.");
  const size_t size = (size_t)status.st_size;
  HCD_TRY(hcd_require_memory(context, (double)size, "Loading the file", "Free some memory."));
  char *bytes = NULL;
  HCD_NEW(&context->scratch, bytes, size);
  *contents = (hcd_text){bytes, bytes + fread(bytes, 1, size, stream)};
  if (ferror(stream))
    HCD_FAIL(context, HCD_ERROR_INPUT, "Reading failed: %s. Check the disk.", strerror(errno));
  return HCD_OK;
}

static hcd_status load(hcd_context *context, const char *path, hcd_text *contents) {
  FILE *stream = fopen(path, "rb");
  if (!stream)
    HCD_FAIL(context, HCD_ERROR_INPUT, "It cannot be opened: %s. Check the path.", strerror(errno));
  const hcd_status status = load_open_file(context, stream, contents);
  (void)fclose(stream);
  return status;
}

static hcd_status parse(hcd_arena *arena, hcd_file_format format, hcd_text contents,
                        owned_file **owned) {
  hcd_context *context = arena->context;
  hcd_scanner scanner = {.context = context, .file = contents};
  HCD_TRY(hcd_decode_file(&context->scratch, &scanner.file));
  scanner.at = scanner.token = scanner.file.begin;

  hcd_draft draft = {.zone_count = 1};
  HCD_TRY(format == HCD_FORMAT_GMSH ? hcd_parse_gmsh(&scanner, &draft)
                                    : hcd_parse_su2(&scanner, &draft));
  HCD_NEW(arena, *owned, 1);
  return hcd_draft_build_blocks(arena, &draft, &(*owned)->file);
}

hcd_status hcd_mesh_file_parse(hcd_context *context, hcd_file_format format, const char *bytes,
                               size_t size, hcd_mesh_file **file) {
  hcd_arena arena = {.context = context};
  owned_file *owned = NULL;
  const hcd_status status = parse(&arena, format, (hcd_text){bytes, bytes + size}, &owned);
  *file = NULL;
  if (status == HCD_OK) {
    owned->arena = arena;
    *file = &owned->file;
  } else {
    hcd_arena_destroy(arena);
  }
  return hcd_finish_call(context, status);
}

hcd_status hcd_mesh_file_read(hcd_context *context, hcd_file_format format, const char *path,
                              hcd_mesh_file **file) {
  hcd_text contents = {0};
  *file = NULL;
  const hcd_status status = load(context, path, &contents);
  if (status != HCD_OK)
    return hcd_finish_call(context, status);
  return hcd_mesh_file_parse(context, format, contents.begin, hcd_size(contents), file);
}

void hcd_mesh_file_destroy(hcd_mesh_file *file) {
  if (file)
    hcd_arena_destroy(((owned_file *)file)->arena);
}
