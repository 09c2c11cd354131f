/* A wall given by its points: the faces and edges that they span, and the label of each. */
#ifndef HCD_POINT_TAGS_H
#define HCD_POINT_TAGS_H

#include "cells/cell_list.h"

/* A face with one label makes its bare points needless. On one with several they keep their own. */
enum { HCD_ON_PLAIN_FACE = 1, HCD_ON_MIXED_FACE = 2 };

typedef struct hcd_point_tags {
  uint8_t *is_tagged; /* [points] */
  int32_t *labels;    /* [points] */
  uint8_t *uses;      /* [points] */
} hcd_point_tags;

/* In scratch memory, with no point tagged. */
static inline hcd_status hcd_create_point_tags(hcd_context *context, hcd_index count,
                                               hcd_point_tags *tags) {
  HCD_NEW(&context->scratch, tags->is_tagged, count);
  HCD_NEW(&context->scratch, tags->labels, count);
  HCD_NEW(&context->scratch, tags->uses, count);
  return HCD_OK;
}

static inline bool hcd_are_all_tagged(const hcd_point_tags *tags, hcd_nodes nodes) {
  for (int k = 0; k < nodes.size; k++)
    if (nodes.at[k] != HCD_NONE && !tags->is_tagged[nodes.at[k]])
      return false;
  return true;
}

/* Steps through what the tags span of a boundary face: all of it, or else those of its edges that
 * have both ends tagged. Start from `hcd_face span = {0}`, or with `next` at 1 for edges alone. */
static inline bool hcd_next_span(const hcd_point_tags *tags, hcd_nodes face, hcd_face *span) {
  if (span->next == 0 && hcd_are_all_tagged(tags, face)) {
    *span = (hcd_face){.nodes = face, .next = face.size + 1};
    return true;
  }
  for (span->next += span->next == 0; span->next <= face.size;) {
    span->store[0] = face.at[(span->next + face.size - 2) % face.size];
    span->store[1] = face.at[span->next++ - 1];
    span->nodes = (hcd_nodes){span->store, 2};
    if (hcd_are_all_tagged(tags, span->nodes))
      return true;
  }
  return false;
}

/* Gives a span the label that most of its points have, and the lowest in a tie. Tells whether they
 * differ. Only a span that `is_kept` on this rank makes its bare points needless. */
static inline bool hcd_vote_on_label(const hcd_point_tags *tags, hcd_nodes span, bool is_kept,
                                     int32_t *label) {
  int most = 0;
  for (int k = 0; k < span.size; k++) {
    const int32_t own = tags->labels[span.at[k]];
    int votes = 0;
    for (int other = 0; other < span.size; other++)
      votes += tags->labels[span.at[other]] == own;
    if (votes > most || (votes == most && own < *label)) {
      most = votes;
      *label = own;
    }
  }
  for (int k = 0; k < span.size; k++)
    tags->uses[span.at[k]] |= most < span.size ? HCD_ON_MIXED_FACE
                              : is_kept        ? HCD_ON_PLAIN_FACE
                                               : 0;
  return most < span.size;
}

#endif
