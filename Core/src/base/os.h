/* What the operating system knows about memory. Outside Linux these do nothing. */
#ifndef HCD_OS_H
#define HCD_OS_H

#include <stddef.h>

/* Bytes that this process and the others of its job on this machine may still take, or infinity. */
double hcd_available_memory(void);

/* Bytes left in the process's control groups, or infinity. `root` holds /proc and /sys. */
double hcd_available_in_cgroups(const char *root);

/* Bytes of address space left under the process's limits, or infinity. */
double hcd_available_address_space(void);

/* Zeroed memory straight from the system, which takes it back at once when it is unmapped; the heap
 * would keep it. It is in large pages where it can be. NULL where there is none, or no way. */
void *hcd_map_pages(size_t bytes);
void hcd_unmap_pages(void *start, size_t bytes);

#endif
