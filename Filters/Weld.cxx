#include "Weld.h"

#include "Progress.h"
#include "WallFinder.h"

#include <map>
#include <unordered_map>

namespace hopfcole {
namespace {

// Fails, and changes nothing, unless each point of the domain has an id that is at one site only.
bool weldByGlobalIds(const Piece &piece, Sites &sites, std::vector<Index> &welded) {
  if (piece.globalIds.empty())
    return false;
  std::vector<std::pair<std::int64_t, Index>> byId;
  for (Index point = 0; point < piece.pointCount(); ++point)
    if (sites.isUsed[point])
      byId.emplace_back(piece.globalIds[point], point);
  std::sort(byId.begin(), byId.end());
  const auto disagree = [&](const auto &a, const auto &b) {
    return a.first == b.first && sites.of[a.second] != sites.of[b.second];
  };
  if (byId.front().first < 0 ||
      std::adjacent_find(byId.begin(), byId.end(), disagree) != byId.end())
    return false;

  for (Index point = 0; point < piece.pointCount(); ++point) {
    const Index site = sites.of[point];
    const std::int64_t id = piece.globalIds[point];
    const auto first = std::lower_bound(byId.begin(), byId.end(), std::make_pair(id, Index{0}));
    const bool isKnown = first != byId.end() && first->first == id;
    welded[point] = isKnown && sites.of[first->second] == site ? first->second : site;
    if (sites.isUsed[point] && welded[point] != site)
      sites.hasTwins[site] = true;
  }
  return true;
}

// All points of a site become one, but for the sites of a wall or of twins. Those may have two
// sides, so their points become one only where cells coincide, or meet at a facet that is no wall.
class Welder {
public:
  Welder(const Piece &piece, const Sites &sites, std::vector<Index> &welded)
      : piece(piece), sites(sites), welded(welded), wall(piece, sites, welded),
        isSeam(piece.markSeams()), isDelicate(piece.points.size()) {}

  void run(Progress &progress) {
    for (Index point = 0; point < piece.pointCount(); ++point) {
      const Index site = sites.of[point];
      if (!sites.isUsed[point] || site == point)
        continue;
      if (sites.hasTwins[site] || wall.touchesCell(point) || wall.touchesTag(point)) {
        isDelicate[site] = true;
        members.try_emplace(site, 1, site).first->second.push_back(point);
      } else {
        welded[point] = site;
      }
    }
    if (members.empty())
      return;

    std::map<Key, std::vector<Index>> firstCopies;
    piece.domain.forEach([&](const Cell &cell) {
      progress.tick();
      if (!touchesDelicate(cell.nodes))
        return;
      const auto [first, isNew] =
          firstCopies.try_emplace(keyOf(cell.nodes), cell.nodes.begin(), cell.nodes.end());
      join(first->second, cell.nodes);
      joinByMates(cell.nodes);
      if (isNew)
        forEachFacet(cell, [&](Nodes facet) {
          if (touchesDelicate(facet))
            facets[keyOf(facet)].emplace_back(facet.begin(), facet.end());
        });
    });
    flatten();
    for (const auto *sides : findPassages())
      for (const std::vector<Index> &side : *sides)
        join(sides->front(), side);
    flatten();
  }

private:
  using Key = std::vector<Index>;                // sorted sites
  using Sides = std::vector<std::vector<Index>>; // a facet's points in each cell that has it

  bool touchesDelicate(Nodes nodes) const {
    return nodes.any([&](Index point) { return isDelicate[sites.of[point]]; });
  }

  Key keyOf(Nodes nodes) const {
    Key key;
    for (const Index point : nodes)
      key.push_back(sites.of[point]);
    std::sort(key.begin(), key.end());
    key.erase(std::unique(key.begin(), key.end()), key.end());
    return key;
  }

  // The facets that have two sides and are no wall.
  std::vector<const Sides *> findPassages() const {
    const auto isFacet = [&](const Key &key) {
      return static_cast<int>(key.size()) >= piece.dimension;
    };
    std::vector<bool> isOnBoundary(piece.points.size());
    for (const auto &[key, sides] : facets)
      if (isFacet(key) && sides.size() == 1)
        for (const Index site : key)
          isOnBoundary[site] = true;

    std::vector<const Sides *> passages;
    for (const auto &[key, sides] : facets) {
      if (!isFacet(key) || sides.size() == 1)
        continue;
      // Tagged points that all lie on the boundary span a chord across a corner, and no wall.
      const Nodes corners(key);
      bool isWall = corners.all([&](Index site) {
        return wall.touchesTag(site);
      }) && corners.any([&](Index site) { return isDelicate[site] && !isOnBoundary[site]; });
      for (const std::vector<Index> &side : sides)
        isWall = isWall || !wall.covering(side).empty();
      if (!isWall)
        passages.push_back(&sides);
    }
    return passages;
  }

  // Blocks may cut the faces between them in different ways, so that no facets match. Two points of
  // a wall are on one side all the same if their cells share a point that is clear of the wall.
  void joinByMates(Nodes nodes) {
    for (const Index point : nodes) {
      const Index site = sites.of[point];
      if (!isDelicate[site] || sites.hasTwins[site])
        continue;
      for (const Index mate : nodes)
        if (!isDelicate[sites.of[mate]] && !wall.touchesCell(mate) && !wall.touchesTag(mate))
          unite(welded, point,
                firstByMate.try_emplace({site, sites.of[mate]}, point).first->second);
    }
  }

  void join(Nodes these, Nodes those) {
    for (const Index a : these)
      for (const Index b : those)
        if (a != b && sites.of[a] == sites.of[b] && !wouldJoinTwins(a, b))
          unite(welded, a, b);
  }

  bool wouldJoinTwins(Index a, Index b) {
    const Index site = sites.of[a];
    if (!sites.hasTwins[site])
      return false;
    const auto holds = [&](Index point, Index member) {
      return !isSeam[member] && findRoot(welded, member) == findRoot(welded, point);
    };
    for (const Index first : members.at(site))
      for (const Index second : members.at(site))
        if (holds(a, first) && holds(b, second) && sites.inOneBody(first, second))
          return true;
    return false;
  }

  void flatten() {
    for (const auto &[site, points] : members)
      for (const Index point : points)
        welded[point] = findRoot(welded, point);
  }

  const Piece &piece;
  const Sites &sites;
  std::vector<Index> &welded;
  const WallFinder wall;
  std::vector<bool> isSeam, isDelicate;
  std::unordered_map<Index, std::vector<Index>> members; // of each delicate site
  std::map<Key, Sides> facets;                           // those that touch one
  std::map<std::pair<Index, Index>, Index> firstByMate;
};

} // namespace

std::vector<Index> weld(const Piece &piece, Sites &sites, Progress &progress) {
  std::vector<Index> welded = sites.of;
  bool anyCoincide = false;
  for (Index point = 0; point < piece.pointCount(); ++point) {
    if (sites.isUsed[point] && sites.of[point] != point) {
      welded[point] = point;
      anyCoincide = true;
    }
  }
  if (anyCoincide && !weldByGlobalIds(piece, sites, welded))
    Welder(piece, sites, welded).run(progress);
  return welded;
}

} // namespace hopfcole
