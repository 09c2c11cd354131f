/* Brings files and names to UTF-8. */
#ifndef HCD_ENCODING_H
#define HCD_ENCODING_H

#include "base/context.h"
#include "text.h"

/* Drops a byte-order mark, and converts UTF-16. Empty and compressed files are refused. */
hcd_status hcd_decode_file(hcd_arena *arena, hcd_text *file);

/* Copies a name, taking it for Latin-1 unless it is UTF-8. Control characters become spaces. */
hcd_status hcd_decode_name(hcd_arena *arena, hcd_text name, const char **copy);

#endif
