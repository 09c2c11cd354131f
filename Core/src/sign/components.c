/* A wall whose rim lies on the mesh's boundary has no inside, but it parts the mesh. The edges that
 * stay clear of it join the points into connected components. These and the wall's sheets are then
 * two-coloured, so that each sheet has one sign in front and the other behind. Where that cannot be
 * done, as round a loose panel or bodies that overlap, the points stay unknown. */
#include "base/disjoint_sets.h"
#include "base/parallel.h"
#include "sign/sign.h"

/* An edge is clear if it keeps this share of its length from the wall, which allows for a rim that
 * is rounded off the boundary. It is halved this often to find out. A gap that is too narrow for
 * either counts as closed. */
static const double CLEARANCE = 0.01;
enum { HALVINGS = 4 };

/* A point with a smaller hcd_facing may be looking past the rim, and so contradicts nothing. */
static const double SURE_FACING = 0.7;

/* Votes that differ by less than this share are a tie. */
static const double TIE = 1e-4;

typedef struct probe {
  hcd_vec place;
  double distance;
} probe;

typedef struct component {
  int64_t corners; /* of cells, as a measure of its size */
  int64_t rank;
} component;

/* A component next to a sheet, as one of its points sees it. */
typedef struct contact {
  hcd_index component, sheet;
  double facing;
} contact;

typedef struct parting {
  const hcd_surface *surface;
  const hcd_grid *grid;
  hcd_context *context;
  double *distances;       /* [own points] */
  hcd_index *leaves;       /* [own points]: that hold their nearest faces */
  bool *is_near;           /* [own points]: on an edge that the wall comes close to */
  hcd_index *component_of; /* [own points]: first as sets, then numbered after the wall's faces */
  HCD_LIST(component) components; /* of all ranks */
  /* Sets of 2 n + s that have one sign. For a component n, s = 0 is itself and 1 its opposite; for
   * a sheet, 0 is its front and 1 its back. */
  hcd_index *colours;
} parting;

static void measure_range(const void *data, hcd_range range) {
  const parting *work = data;
  hcd_nearest nearest = {0};
  for (hcd_index i = range.begin; i < range.end; i++) {
    nearest = hcd_find_nearest(&work->surface->walls, work->grid->points.items[i], nearest.leaf);
    work->distances[i] = hcd_length(nearest.offset);
    work->leaves[i] = nearest.leaf;
  }
}

/* The balls round the ends hold no wall, so a segment that they cover is clear. */
static bool is_clear(const parting *work, probe a, probe b, double clearance, hcd_index leaf,
                     int halvings) {
  if (a.distance + b.distance > hcd_distance(a.place, b.place) + 2 * clearance)
    return true;
  if (halvings == 0 || hcd_min(a.distance, b.distance) < clearance)
    return false;
  const double share = a.distance / (a.distance + b.distance); /* where a flat wall would cross */
  const hcd_vec place = hcd_add_scaled(a.place, share, hcd_subtract(b.place, a.place));
  const hcd_nearest nearest = hcd_find_nearest(&work->surface->walls, place, leaf);
  const probe middle = {place, hcd_length(nearest.offset)};
  return middle.distance >= clearance &&
         is_clear(work, a, middle, clearance, nearest.leaf, halvings - 1) &&
         is_clear(work, middle, b, clearance, nearest.leaf, halvings - 1);
}

static void try_edge(const parting *work, hcd_index i, hcd_index j) {
  const probe a = {work->grid->points.items[i], work->distances[i]};
  const probe b = {work->grid->points.items[j], work->distances[j]};
  const double clearance = CLEARANCE * hcd_distance(a.place, b.place);
  if (!is_clear(work, a, b, clearance, 0, 0))
    work->is_near[i] = work->is_near[j] = true;
  if (hcd_root_of(work->component_of, i) != hcd_root_of(work->component_of, j) &&
      is_clear(work, a, b, clearance, work->leaves[i], HALVINGS))
    hcd_unite(work->component_of, i, j);
}

static hcd_status join_clear_edges(const parting *work) {
  const hcd_cell_list *domain = &work->grid->lists[HCD_DOMAIN];
  const hcd_index *locations = work->grid->locations.items;
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(work->context, cell));
    for (hcd_face face = {0};
         !domain->entries.items[cell].is_foreign && hcd_next_face(domain, cell, &face);)
      for (int k = 0, last = face.nodes.size - 1; k < face.nodes.size; last = k++)
        if (locations[face.nodes.at[last]] <
            locations[face.nodes.at[k]]) /* each comes both ways round */
          try_edge(work, locations[face.nodes.at[last]], locations[face.nodes.at[k]]);
  }
  return HCD_OK;
}

static hcd_status number_components(parting *work) {
  const hcd_cell_list *domain = &work->grid->lists[HCD_DOMAIN];
  hcd_index *number = work->component_of;
  for (hcd_index i = 0; i < work->grid->own_point_count; i++)
    if (number[i] == i) {
      number[i] = (hcd_index)work->components.count;
      HCD_APPEND(&work->context->scratch, work->components,
                 (component){0, hcd_rank(work->context)});
    } else {
      number[i] = number[number[i]]; /* a lower member, which has its number */
    }
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    for (int k = 0; !domain->entries.items[cell].is_foreign && k < nodes.size; k++)
      if (nodes.at[k] != HCD_NONE)
        work->components.items[number[work->grid->locations.items[nodes.at[k]]]].corners++;
  }
  HCD_ALLGATHER_LIST(&work->context->scratch, work->components);
  hcd_index first = work->surface->walls.tree.item_count;
  HCD_TRY(hcd_require_count(work->context, 2 * (first + work->components.count), "parts"));
  HCD_TRY(hcd_create_sets(&work->context->scratch, 2 * (first + work->components.count),
                          &work->colours));
  for (int64_t k = 0; k < work->components.count; k++)
    first += work->components.items[k].rank < hcd_rank(work->context);
  for (hcd_index i = 0; i < work->grid->own_point_count; i++)
    number[i] += first;
  return HCD_OK;
}

static void colour_alike(const parting *work, hcd_index a, hcd_index b) {
  hcd_unite(work->colours, a, b);
  hcd_unite(work->colours, a ^ 1, b ^ 1);
}

/* A point that ranks share is in a cell of the other on each, and has the same place. */
static hcd_status join_ranks(const parting *work) {
  const hcd_grid *grid = work->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  hcd_keyed_list shared = {0};
  bool *is_listed = NULL;
  HCD_NEW(&work->context->scratch, is_listed, grid->own_point_count);
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    for (int k = 0; domain->entries.items[cell].is_foreign && k < nodes.size; k++) {
      const hcd_index i = nodes.at[k];
      if (i == HCD_NONE || i >= grid->own_point_count || is_listed[i])
        continue;
      is_listed[i] = true;
      HCD_APPEND(&work->context->scratch, shared,
                 (hcd_keyed){hcd_hash_place(grid->points.items[i]),
                             work->component_of[grid->locations.items[i]]});
    }
  }
  HCD_ALLGATHER_LIST(&work->context->scratch, shared);
  HCD_TRY(hcd_sort_list(work->context, &shared));
  for (int64_t k = 1; k < shared.count; k++)
    if (shared.items[k].key == shared.items[k - 1].key)
      colour_alike(work, 2 * shared.items[k].item, 2 * shared.items[k - 1].item);
  return HCD_OK;
}

/* The surest contacts come first, so the numbering decides nothing. */
static hcd_status colour_contacts(const parting *work) {
  hcd_arena *scratch = &work->context->scratch;
  const hcd_surface *surface = work->surface;
  HCD_LIST(contact) contacts = {0};
  hcd_keyed_list order = {0};
  for (hcd_index i = 0; i < work->grid->own_point_count; i++) {
    HCD_TRY(hcd_poll_at(work->context, i));
    if (!work->is_near[i])
      continue;
    const hcd_vec place = work->grid->points.items[i];
    const hcd_nearest nearest = hcd_find_nearest(&surface->walls, place, work->leaves[i]);
    HCD_APPEND(scratch, contacts,
               (contact){work->component_of[i], surface->bodies.faces[nearest.item].sheet,
                         hcd_facing(surface, place, &nearest)});
  }
  HCD_ALLGATHER_LIST(scratch, contacts);
  for (hcd_index k = 0; k < contacts.count; k++)
    if (contacts.items[k].facing != 0)
      HCD_APPEND(scratch, order, (hcd_keyed){hcd_key_of(-fabs(contacts.items[k].facing)), k});
  HCD_TRY(hcd_sort_list(work->context, &order));
  for (int64_t k = 0; k < order.count; k++) {
    const contact at = contacts.items[order.items[k].item];
    const hcd_index side = 2 * at.sheet + (at.facing < 0);
    if (fabs(at.facing) >= SURE_FACING ||
        hcd_root_of(work->colours, 2 * at.component) != hcd_root_of(work->colours, side ^ 1))
      colour_alike(work, 2 * at.component, side);
  }
  return HCD_OK;
}

/* What speaks for a colour to be the positive one, the weightiest first: the outside of closed
 * bodies, the front of open faces as they were given, and its share of the mesh. */
enum { BY_SKINS, BY_PANELS, BY_SIZE, VOTE_KINDS };
typedef struct tally {
  double votes[VOTE_KINDS];
  bool has_sheet;
} tally;

static hcd_sign elect(const tally *own, const tally *opposite, bool has_skins) {
  /* Among bodies, a panel that the mesh meets on one side only parts nothing. */
  if (own == opposite || !(own->has_sheet || opposite->has_sheet) ||
      (has_skins && opposite->votes[BY_SIZE] == 0))
    return HCD_SIGN_UNKNOWN;
  for (int k = 0; k < VOTE_KINDS; k++)
    if (fabs(own->votes[k] - opposite->votes[k]) > TIE * (own->votes[k] + opposite->votes[k]))
      return own->votes[k] > opposite->votes[k] ? HCD_SIGN_POSITIVE : HCD_SIGN_NEGATIVE;
  return own < opposite ? HCD_SIGN_POSITIVE : HCD_SIGN_NEGATIVE;
}

static hcd_status choose_signs(const parting *work, uint8_t *sides) {
  const hcd_bodies *bodies = &work->surface->bodies;
  const hcd_index face_count = bodies->tree->item_count;
  tally *tallies = NULL;
  HCD_NEW(&work->context->scratch, tallies, 2 * (face_count + work->components.count));
  for (hcd_index item = 0; item < face_count; item++) {
    const hcd_body_face face = bodies->faces[item];
    const bool is_skin = face.kind == HCD_FACE_SKIN;
    tally *front =
        &tallies[hcd_root_of(work->colours, 2 * face.sheet + (!is_skin && face.is_turned))];
    front->votes[is_skin ? BY_SKINS : BY_PANELS] += hcd_measure_of(&bodies->tree->triangles[item]);
    front->has_sheet = true;
  }
  for (hcd_index k = 0; k < work->components.count; k++)
    tallies[hcd_root_of(work->colours, 2 * (face_count + k))].votes[BY_SIZE] +=
        (double)work->components.items[k].corners;
  for (hcd_index i = 0; i < work->grid->own_point_count; i++) {
    const hcd_index location = work->grid->locations.items[i];
    if (location == HCD_NONE || location >= work->grid->own_point_count)
      continue;
    const hcd_index colour = 2 * work->component_of[location];
    sides[i] = (uint8_t)elect(&tallies[hcd_root_of(work->colours, colour)],
                              &tallies[hcd_root_of(work->colours, colour + 1)], bodies->has_skins);
  }
  return HCD_OK;
}

hcd_status hcd_sign_components(const hcd_surface *surface, const hcd_grid *grid, uint8_t *sides) {
  hcd_context *context = grid->arena.context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  parting work = {.surface = surface, .grid = grid, .context = context};
  HCD_NEW(&context->scratch, work.distances, grid->own_point_count);
  HCD_NEW(&context->scratch, work.leaves, grid->own_point_count);
  HCD_NEW(&context->scratch, work.is_near, grid->own_point_count);
  HCD_TRY(hcd_create_sets(&context->scratch, grid->own_point_count, &work.component_of));
  HCD_TRY(hcd_parallel_for(context, grid->own_point_count, measure_range, &work));
  HCD_TRY(join_clear_edges(&work));
  HCD_TRY(number_components(&work));
  HCD_TRY(join_ranks(&work));
  HCD_TRY(colour_contacts(&work));
  HCD_TRY(choose_signs(&work, sides));
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
