/* The two kinds of turn: a side's windows cross its triangle, or a node becomes a source. A turn
 * changes nothing. It only tells what follows from it, so many can be taken at once. */
#ifndef HCD_WINDOW_TURNS_H
#define HCD_WINDOW_TURNS_H

#include "sharp/window_gate.h"

/* A way to a node, with the members of hcd_node. */
typedef struct hcd_way {
  double distance, entry;
  hcd_index node, arrival;
  int32_t label;
  bool is_bent;
} hcd_way;

/* Within rounding, a straight way beats a bent one, and else the first stays. */
static inline bool hcd_is_shorter(const hcd_way *way, const hcd_node *node) {
  static const double handicap[2][2] = {{1 + HCD_WAY_ROUNDING, 1 - HCD_WAY_ROUNDING},
                                        {1 + HCD_WAY_ROUNDING, 1}};
  return way->distance * handicap[way->is_bent][node->is_bent] < node->distance;
}

/* Windows that have left a triangle, in the frame of the side that they enter by. */
typedef struct hcd_outflow {
  double nearest;
  hcd_index from, to; /* the sides of exit and of entry */
  hcd_index count;
} hcd_outflow;

typedef struct hcd_crossing {
  hcd_way to_apex; /* infinite unless it is the shortest yet */
  hcd_outflow outflows[2];
  double crowding; /* 1 over the triangle's shortest side */
} hcd_crossing;

/* Each of `leaving` has room for `count` windows. */
void hcd_cross_triangle(const hcd_layout *layout, double tolerance, hcd_index side,
                        const hcd_window *row, hcd_index count, hcd_window *const leaving[2],
                        hcd_crossing *crossing);

typedef struct hcd_lone_window {
  hcd_outflow outflow;
  hcd_window window;
} hcd_lone_window;

/* Takes one window out of a triangle through `side`. Gives false if it goes no farther. */
bool hcd_leave_by(const hcd_layout *layout, double tolerance, hcd_index side, hcd_window window,
                  hcd_lone_window *left);

/* Both lists have room for twice the node's corners. */
typedef struct hcd_radiation {
  hcd_way *ways;
  hcd_lone_window *windows;
  hcd_index way_count, window_count;
} hcd_radiation;

void hcd_radiate(const hcd_layout *layout, double tolerance, hcd_index number, hcd_radiation *out);

#endif
