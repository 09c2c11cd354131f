#include "Sites.h"

#include "PointTree.h"
#include "Progress.h"

#include <limits>
#include <tuple>

namespace hopfcole {
namespace {

// Relative to the coordinates: a few roundings in single precision, and six printed digits.
constexpr double weldNoise = 1e-6;
constexpr double wallNoise = 1e-5;
// A shorter edge is a collapsed one, such as at the pole of a grid.
constexpr double doubleNoise = 1e-14;

// The cells at a point.
struct Star {
  double shortestEdge = std::numeric_limits<double>::infinity();
  double longestEdge = 0;
  Index cellCount = 0;
};

std::vector<Index> findBodyStarts(const Piece &piece) {
  std::vector<Index> reach(piece.points.size(), noIndex); // of the cells that start at each point
  piece.domain.forEach([&](const Cell &cell) {
    Index first = cell.nodes[0], last = first;
    for (const Index point : cell.nodes) {
      first = std::min(first, point);
      last = std::max(last, point);
    }
    reach[first] = std::max(reach[first], last);
  });
  std::vector<Index> starts;
  for (Index point = 0, end = noIndex; point < piece.pointCount(); ++point) {
    if (reach[point] != noIndex && point > end)
      starts.push_back(point);
    end = std::max(end, reach[point]);
  }
  return starts;
}

bool hasRepeatedGlobalIds(const Piece &piece) {
  std::vector<std::int64_t> ids = piece.globalIds;
  std::sort(ids.begin(), ids.end());
  return std::adjacent_find(std::lower_bound(ids.begin(), ids.end(), 0), ids.end()) != ids.end();
}

// Those of the wall and, beside other datasets, all: a patch gets the values of the mesh.
std::vector<Index> listLoosePoints(const Piece &piece, const Sites &sites) {
  std::vector<Index> loose;
  if (piece.datasetStarts.size() > 1) {
    for (Index point = 0; point < piece.pointCount(); ++point)
      if (!sites.isUsed[point])
        loose.push_back(point);
    return loose;
  }
  for (const CellList *cells : {&piece.wallCells, &piece.wallPoints})
    for (const Index point : cells->nodes)
      if (!sites.isUsed[point])
        loose.push_back(point);
  return loose;
}

class SiteFinder {
public:
  SiteFinder(const Piece &piece, Sites &sites, const std::vector<Index> &members,
             Progress &progress)
      : piece(piece), sites(sites), progress(progress), tree(piece.points, members) {
    for (const Index point : members)
      farthest = std::max(farthest, norm(piece.points[point]));
    measureStars(members);
  }

  // Joins the sites of the points that lie where `point` does.
  void joinCoincident(Index point) {
    progress.tick();
    const double radius = weldRadius(point);
    tree.forEachWithin(piece.points[point], radius, [&](PointTree::Hit hit) {
      if (hit.point != point && hit.distance <= weldRadius(hit.point))
        unite(sites.of, point, hit.point);
    });
  }

  // Gives the point of the mesh at each loose point, or noIndex.
  std::vector<Index> match(const std::vector<Index> &loose) {
    std::vector<PointTree::Hit> hits;
    double noise = 0;
    for (const Index point : loose) {
      progress.tick();
      PointTree::Hit hit = tree.nearest(piece.points[point]);
      if (hit.distance > matchRadius(hit.point, wallNoise))
        hit.point = noIndex;
      else if (hit.distance > 0)
        noise = std::max(noise, hit.distance / scale(hit.point));
      hits.push_back(hit);
    }
    std::vector<Index> matches;
    for (std::size_t number = 0; number < loose.size(); ++number) {
      const PointTree::Hit hit = hits[number];
      const bool isSure = hit.point == noIndex || hit.distance == 0;
      matches.push_back(isSure ? hit.point : outermost(loose[number], hit, 1.5 * noise));
    }
    return matches;
  }

private:
  // What rounding errors are relative to. Near the origin they come from larger numbers.
  double scale(Index point) const { return norm(piece.points[point]) + 1e-3 * farthest; }

  double weldRadius(Index point) const {
    return std::min(weldNoise * scale(point), 0.1 * stars[point].shortestEdge);
  }

  double matchRadius(Index point, double noise) const {
    return std::min(noise * scale(point), 0.25 * stars[point].longestEdge);
  }

  // Rounding may move a wall's point past some layers of cells. The one on the wall has the fewest.
  Index outermost(Index point, PointTree::Hit best, double noise) {
    const auto rank = [&](const PointTree::Hit &hit) {
      return std::make_tuple(stars[hit.point].cellCount, hit.distance);
    };
    tree.forEachWithin(piece.points[point], matchRadius(best.point, noise),
                       [&](PointTree::Hit hit) { best = rank(hit) < rank(best) ? hit : best; });
    return best.point;
  }

  void measureStars(const std::vector<Index> &members) {
    std::vector<std::uint8_t> isMember(piece.points.size());
    for (const Index point : members)
      isMember[point] = 1;
    stars.resize(piece.points.size());
    piece.domain.forEach([&](const Cell &cell) {
      progress.tick();
      if (!cell.nodes.any([&](Index point) { return isMember[point]; }))
        return;
      for (const Index point : cell.nodes)
        ++stars[point].cellCount;
      forEachFacet(cell, [&](Nodes facet) {
        Index from = facet[facet.size() - 1];
        for (const Index to : facet) {
          const double length = norm(piece.points[to] - piece.points[from]);
          for (Star *star : {&stars[from], &stars[to]}) {
            star->longestEdge = std::max(star->longestEdge, length);
            if (length > doubleNoise * farthest)
              star->shortestEdge = std::min(star->shortestEdge, length);
          }
          from = to;
        }
      });
    });
  }

  const Piece &piece;
  Sites &sites;
  Progress &progress;
  PointTree tree;
  double farthest = 0;
  std::vector<Star> stars;
};

// A body that has two points at a site, off its seams, means them to be apart.
void markTwins(const Piece &piece, Sites &sites) {
  const std::vector<bool> isSeam = piece.markSeams();
  // Bodies follow each other, so twins come one after the other among the points of their site.
  std::vector<Index> latest(piece.points.size(), noIndex);
  for (Index point = 0; point < piece.pointCount(); ++point) {
    if (!sites.isUsed[point] || isSeam[point])
      continue;
    const Index site = sites.of[point];
    if (latest[site] != noIndex && sites.inOneBody(latest[site], point))
      sites.hasTwins[site] = true;
    latest[site] = point;
  }
}

} // namespace

Sites findSites(const Piece &piece, Progress &progress) {
  Sites sites;
  sites.of.resize(piece.points.size());
  std::iota(sites.of.begin(), sites.of.end(), 0);
  sites.hasTwins.resize(piece.points.size());
  sites.isUsed.resize(piece.points.size());
  for (const Index point : piece.domain.nodes)
    sites.isUsed[point] = 1;
  sites.bodyStarts = findBodyStarts(piece);

  std::vector<Index> used, rim;
  for (Index point = 0; point < piece.pointCount(); ++point)
    if (sites.isUsed[point])
      used.push_back(point);
  std::copy_if(piece.rimPoints.begin(), piece.rimPoints.end(), std::back_inserter(rim),
               [&](Index point) { return sites.isUsed[point]; });
  const std::vector<Index> loose = listLoosePoints(piece, sites);
  const bool searchAll =
      sites.bodyStarts.size() > 1 || !piece.ghostPoints.empty() || hasRepeatedGlobalIds(piece);

  std::vector<Index> matches;
  if (searchAll || !rim.empty() || !loose.empty()) {
    SiteFinder finder(piece, sites, searchAll || !loose.empty() ? used : rim, progress);
    matches = finder.match(loose);
    for (const Index point : searchAll ? used : rim)
      finder.joinCoincident(point);
    for (const Index point : matches)
      if (!searchAll && point != noIndex)
        finder.joinCoincident(point);
    for (const Index point : used)
      sites.of[point] = findRoot(sites.of, point);
    markTwins(piece, sites);
  }

  for (Index point = 0; point < piece.pointCount(); ++point)
    if (!sites.isUsed[point])
      sites.of[point] = noIndex;
  for (std::size_t number = 0; number < loose.size(); ++number)
    if (matches[number] != noIndex)
      sites.of[loose[number]] = sites.of[matches[number]];
  return sites;
}

} // namespace hopfcole
