#include "encoding.h"

static char *put_utf8(char *to, uint32_t code) {
  static const uint8_t LEADS[] = {0, 0xC0, 0xE0, 0xF0};
  int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *to++ = (char)(LEADS[trailing] | code >> 6 * trailing);
  while (trailing-- > 0)
    *to++ = (char)(0x80 | (code >> 6 * trailing & 0x3F));
  return to;
}

static bool is_utf8(hcd_text text) {
  static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
  while (text.begin < text.end) {
    const uint8_t lead = (uint8_t)*text.begin++;
    if (lead < 0x80)
      continue;
    const size_t trailing = (size_t)(lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (trailing == 0 || trailing > hcd_size(text))
      return false;
    uint32_t code = lead & 0x7FU >> trailing;
    for (size_t k = 0; k < trailing; k++, text.begin++) {
      if (((uint8_t)*text.begin & 0xC0) != 0x80)
        return false;
      code = code << 6 | ((uint8_t)*text.begin & 0x3F);
    }
    if (code < LEAST[trailing] || code > 0x10FFFF || code >> 11 == 0xD800 >> 11)
      return false;
  }
  return true;
}

static uint32_t utf16_unit(const char *at, bool is_big_endian) {
  return (uint32_t)(uint8_t)at[!is_big_endian] << 8 | (uint8_t)at[is_big_endian];
}

static hcd_status convert_utf16(hcd_arena *arena, hcd_text *file, bool is_big_endian) {
  char *to = NULL;
  HCD_NEW(arena, to, hcd_size(*file) / 2 * 3);
  const char *start = to;
  for (const char *at = file->begin; file->end - at >= 2; at += 2) {
    uint32_t code = utf16_unit(at, is_big_endian);
    if (code >> 10 == 0xD800 >> 10 && file->end - at >= 4) { /* a surrogate pair */
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (utf16_unit(at, is_big_endian) & 0x3FF));
    }
    to = put_utf8(to, code);
  }
  *file = (hcd_text){start, to};
  return HCD_OK;
}

hcd_status hcd_decode_file(hcd_arena *arena, hcd_text *file) {
  if (hcd_text_starts_with(*file, "\x1F\x8B") || hcd_text_starts_with(*file, "PK\3\4"))
    HCD_FAIL(arena->context, HCD_ERROR_INPUT, "At byte 0: the file is compressed. Unpack it.");
  if (hcd_size(*file) >= 2) {
    const bool is_big_endian = !file->begin[0] || hcd_text_starts_with(*file, "\xFE\xFF");
    if (is_big_endian || !file->begin[1] || hcd_text_starts_with(*file, "\xFF\xFE"))
      HCD_TRY(convert_utf16(arena, file, is_big_endian));
  }
  while (hcd_text_starts_with(*file, "\xEF\xBB\xBF"))
    file->begin += 3;
  if (file->begin < file->end && file->end[-1] == '\x1A') /* DOS's end of file */
    file->end--;
  if (file->begin == file->end)
    HCD_FAIL(arena->context, HCD_ERROR_INPUT, "At line 1: the file is empty. Save the mesh again.");
  return HCD_OK;
}

hcd_status hcd_decode_name(hcd_arena *arena, hcd_text name, const char **copy) {
  char *to = NULL;
  HCD_NEW(arena, to, 2 * hcd_size(name) + 1);
  *copy = to;
  const bool is_latin1 = !is_utf8(name);
  for (const char *at = name.begin; at < name.end; at++) {
    const uint8_t byte = (uint8_t)*at < ' ' ? ' ' : (uint8_t)*at;
    if (is_latin1)
      to = put_utf8(to, byte);
    else
      *to++ = (char)byte;
  }
  return HCD_OK;
}
