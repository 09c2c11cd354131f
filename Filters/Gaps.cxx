#include "Gaps.h"

#include "Sites.h"

#include <map>
#include <set>

namespace hopfcole {
namespace {

// A face of a refined octree cell has up to eight, and one of a dual mesh a few more.
constexpr std::size_t mostCorners = 16;

using Edge = std::pair<Index, Index>;

// The triangles of welded points that have a tetrahedron on one side only, with sorted corners.
std::vector<Triangle> findOpenTriangles(const std::vector<bool> &isWelded,
                                        const std::vector<Index> &tetrahedra) {
  const auto welded = [&](Index point) {
    return static_cast<std::size_t>(point) < isWelded.size() && isWelded[point];
  };
  std::vector<std::pair<Triangle, Index>> sides; // with the opposite corner
  for (auto first = tetrahedra.begin(); first != tetrahedra.end(); first += 4) {
    if (std::count_if(first, first + 4, welded) < 3)
      continue;
    for (int opposite = 0; opposite < 4; ++opposite) {
      Triangle face = {first[(opposite + 1) % 4], first[(opposite + 2) % 4],
                       first[(opposite + 3) % 4]};
      std::sort(face.begin(), face.end());
      if (std::all_of(face.begin(), face.end(), welded))
        sides.emplace_back(face, first[opposite]);
    }
  }
  std::sort(sides.begin(), sides.end());
  sides.erase(std::unique(sides.begin(), sides.end()), sides.end());

  std::vector<Triangle> open;
  for (std::size_t side = 0; side < sides.size(); ++side)
    if ((side == 0 || sides[side - 1].first != sides[side].first) &&
        (side + 1 == sides.size() || sides[side + 1].first != sides[side].first))
      open.push_back(sides[side].first);
  return open;
}

std::map<Edge, std::vector<Index>> listByEdge(const std::vector<Triangle> &triangles) {
  std::map<Edge, std::vector<Index>> byEdge;
  for (Index number = 0; number < static_cast<Index>(triangles.size()); ++number) {
    const auto [a, b, c] = triangles[number];
    for (const Edge &edge : {Edge(a, b), Edge(a, c), Edge(b, c)})
      byEdge[edge].push_back(number);
  }
  return byEdge;
}

// Triangles make a sheet across the edges that just two have; four meet where two gaps do. The
// sheets on the two sides of a gap have the same points.
std::map<std::set<Index>, std::vector<Triangle>> groupSheets(const std::vector<Triangle> &open) {
  std::vector<Index> sheetOf(open.size());
  std::iota(sheetOf.begin(), sheetOf.end(), 0);
  for (const auto &[edge, triangles] : listByEdge(open))
    if (triangles.size() == 2)
      unite(sheetOf, triangles[0], triangles[1]);

  std::map<Index, std::vector<Triangle>> sheets;
  for (Index number = 0; number < static_cast<Index>(open.size()); ++number)
    sheets[findRoot(sheetOf, number)].push_back(open[number]);

  std::map<std::set<Index>, std::vector<Triangle>> groups;
  for (const auto &[root, sheet] : sheets) {
    std::set<Index> points;
    for (const Triangle &triangle : sheet)
      points.insert(triangle.begin(), triangle.end());
    std::vector<Triangle> &group = groups[points];
    group.insert(group.end(), sheet.begin(), sheet.end());
  }
  return groups;
}

// A true boundary is closed too, but it has more points than a face, or is far from flat, or is a
// slit, with two points at one place.
bool isGap(const std::vector<Triangle> &triangles, Nodes corners, const Points &x) {
  std::set<Vector> places;
  if (corners.size() > mostCorners ||
      corners.any([&](Index point) { return !places.insert(x[point]).second; }))
    return false;
  for (const auto &[edge, sharing] : listByEdge(triangles))
    if (sharing.size() != 2)
      return false;
  Vector normal{};
  for (const auto &[a, b, c] : triangles)
    if (const Vector own = cross(x[b] - x[a], x[c] - x[a]); norm(own) > norm(normal))
      normal = own;
  const double width = std::sqrt(norm(normal));
  return corners.all([&](Index point) {
    return std::abs(dot(x[point] - x[corners[0]], normal)) <= 0.5 * width * norm(normal);
  });
}

} // namespace

void fillGaps(const Points &points, const std::vector<bool> &isWelded, const FaceSplitter &order,
              std::vector<Index> &tetrahedra) {
  for (const auto &[members, triangles] : groupSheets(findOpenTriangles(isWelded, tetrahedra))) {
    const std::vector<Index> corners(members.begin(), members.end());
    if (!isGap(triangles, corners, points))
      continue;
    const Index apex = order.lowest(corners);
    for (const auto &[a, b, c] : triangles)
      if (a != apex && b != apex && c != apex)
        tetrahedra.insert(tetrahedra.end(), {apex, a, b, c});
  }
}

} // namespace hopfcole
