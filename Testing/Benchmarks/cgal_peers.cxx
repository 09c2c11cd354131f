// CGAL's heat method, AABB tree and exact shortest paths, for ctypes.
#include <CGAL/AABB_traits.h>
#include <CGAL/AABB_tree.h>
#include <CGAL/AABB_triangle_primitive.h>
#include <CGAL/Heat_method_3/Surface_mesh_geodesic_distances_3.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/Surface_mesh_shortest_path.h>

#include <chrono>
#include <cmath>
#include <cstdint>
#include <vector>

using Kernel = CGAL::Simple_cartesian<double>;
using Mesh = CGAL::Surface_mesh<Kernel::Point_3>;
using Vertex = Mesh::Vertex_index;

static Kernel::Point_3 PointAt(const double *x, int64_t i) {
  return {x[3 * i], x[3 * i + 1], x[3 * i + 2]};
}

static Mesh MakeMesh(int64_t pointCount, const double *x, int64_t triangleCount,
                     const int64_t *triangles) {
  Mesh mesh;
  for (int64_t i = 0; i < pointCount; i++)
    mesh.add_vertex(PointAt(x, i));
  for (const int64_t *t = triangles; t < triangles + 3 * triangleCount; t += 3)
    mesh.add_face(Vertex(t[0]), Vertex(t[1]), Vertex(t[2]));
  return mesh;
}

extern "C" void heat_method(int64_t pointCount, const double *x, int64_t triangleCount,
                            const int64_t *triangles, const bool *isWall, double *distance) {
  Mesh mesh = MakeMesh(pointCount, x, triangleCount, triangles);
  const auto values = mesh.add_property_map<Vertex, double>("v:distance", 0).first;
  // Direct is its faster mode, and suits meshes as good as these.
  CGAL::Heat_method_3::Surface_mesh_geodesic_distances_3<Mesh, CGAL::Heat_method_3::Direct> heat(
      mesh);
  for (const Vertex vertex : mesh.vertices())
    if (isWall[vertex])
      heat.add_source(vertex);
  heat.estimate_geodesic_distances(values);
  for (const Vertex vertex : mesh.vertices())
    distance[vertex] = values[vertex];
}

extern "C" void aabb_tree(int64_t pointCount, const double *x, int64_t triangleCount,
                          const int64_t *triangles, double *distance) {
  using Wall = std::vector<Kernel::Triangle_3>;
  using Primitive = CGAL::AABB_triangle_primitive<Kernel, Wall::iterator>;
  Wall wall;
  for (const int64_t *t = triangles; t < triangles + 3 * triangleCount; t += 3)
    wall.emplace_back(PointAt(x, t[0]), PointAt(x, t[1]), PointAt(x, t[2]));
  CGAL::AABB_tree<CGAL::AABB_traits<Kernel, Primitive>> tree(wall.begin(), wall.end());
  tree.accelerate_distance_queries();
  for (int64_t i = 0; i < pointCount; i++)
    distance[i] = std::sqrt(tree.squared_distance(PointAt(x, i)));
}

extern "C" void shortest_path(int64_t pointCount, const double *x, int64_t triangleCount,
                              const int64_t *triangles, const bool *isWall, double *distance) {
  const Mesh mesh = MakeMesh(pointCount, x, triangleCount, triangles);
  CGAL::Surface_mesh_shortest_path<CGAL::Surface_mesh_shortest_path_traits<Kernel, Mesh>> paths(
      mesh);
  for (const Vertex vertex : mesh.vertices())
    if (isWall[vertex])
      paths.add_source_point(vertex);
  paths.build_sequence_tree();
  for (const Vertex vertex : mesh.vertices())
    distance[vertex] = paths.shortest_distance_to_source_points(vertex).first;
}

// The paths to point 0. `seconds` gets the time before the first, and that of them all.
extern "C" void traced_paths(int64_t pointCount, const double *x, int64_t triangleCount,
                             const int64_t *triangles, const bool *isStart, double *seconds,
                             double *length) {
  using Clock = std::chrono::steady_clock;
  const auto begun = Clock::now();
  const Mesh mesh = MakeMesh(pointCount, x, triangleCount, triangles);
  CGAL::Surface_mesh_shortest_path<CGAL::Surface_mesh_shortest_path_traits<Kernel, Mesh>> paths(
      mesh);
  paths.add_source_point(Vertex(0));
  paths.build_sequence_tree();
  const auto built = Clock::now();
  for (const Vertex vertex : mesh.vertices()) {
    std::vector<Kernel::Point_3> corners;
    if (isStart[vertex])
      paths.shortest_path_points_to_source_points(vertex, std::back_inserter(corners));
    length[vertex] = 0;
    for (std::size_t k = 1; k < corners.size(); k++)
      length[vertex] += std::sqrt(CGAL::squared_distance(corners[k - 1], corners[k]));
  }
  seconds[0] = std::chrono::duration<double>(built - begun).count();
  seconds[1] = std::chrono::duration<double>(Clock::now() - built).count();
}
