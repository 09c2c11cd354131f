#include "Image.h"

#include "Output.h"
#include "Progress.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkIntArray.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkTypeInt32Array.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace hopfcole {
namespace {

hcd_type typeOf(vtkDataArray &array) {
  if (array.GetDataType() == VTK_FLOAT || array.GetDataType() == VTK_DOUBLE)
    return array.GetDataType() == VTK_FLOAT ? HCD_FLOAT : HCD_DOUBLE;
  const bool isSigned = array.GetDataTypeMin() < 0;
  switch (array.GetDataTypeSize()) {
  case 1:
    return isSigned ? HCD_INT8 : HCD_UINT8;
  case 2:
    return isSigned ? HCD_INT16 : HCD_UINT16;
  case 4:
    return isSigned ? HCD_INT32 : HCD_UINT32;
  default:
    return isSigned ? HCD_INT64 : HCD_UINT64;
  }
}

// The extent need not begin at 0.
void takeGeometry(vtkImageData &data, hcd_image &image) {
  const int *extent = data.GetExtent();
  for (int axis = 0; axis < 3; ++axis)
    image.lattice[axis] = std::int64_t{extent[2 * axis + 1]} - extent[2 * axis] + 1;
  data.TransformIndexToPhysicalPoint(extent[0], extent[2], extent[4], image.origin);
  data.GetSpacing(image.spacing);
  std::copy_n(data.GetDirectionMatrix()->GetData(), 9, image.direction);
}

// The values of a part, in an array for the whole.
vtkSmartPointer<vtkAbstractArray> spread(vtkAbstractArray &part, const std::vector<Index> &numbers,
                                         vtkIdType count) {
  auto whole = vtk::TakeSmartPointer(part.NewInstance());
  whole->SetName(part.GetName());
  whole->SetNumberOfComponents(part.GetNumberOfComponents());
  whole->CopyComponentNames(&part);
  whole->SetNumberOfTuples(count);
  if (whole->GetNumberOfTuples() != count)
    throw std::bad_alloc();
  if (auto *values = vtkDataArray::SafeDownCast(whole)) {
    const bool isReal = values->GetDataType() == VTK_FLOAT || values->GetDataType() == VTK_DOUBLE;
    values->Fill(isReal ? notANumber : std::max<double>(HCD_NO_LABEL, values->GetDataTypeMin()));
  }
  for (std::size_t item = 0; item < numbers.size(); ++item)
    whole->SetTuple(numbers[item], static_cast<vtkIdType>(item), &part);
  return whole;
}

} // namespace

Image::Image(Input &input, hcd_image asked, Progress &progress) : image(asked) {
  if (!input.isLoneImage)
    return;
  hcd_context *newContext = nullptr;
  if (hcd_context_create(&newContext) != HCD_OK)
    throw std::bad_alloc();
  context.reset(newContext);
  hcd_context_set_progress(newContext, Progress::forward, &progress);

  vtkDataSet *&data = input.blocks[0].data;
  const auto &[wall, obstacles, sides] = input.request.roles;
  image.needs_problem |= input.request.surface || !wall.selectors.empty() ||
                         !obstacles.selectors.empty() || !sides.isEmpty();
  takeGeometry(*vtkImageData::SafeDownCast(data), image);
  takeLabels(input);
  checkStatus(hcd_image_make_plan(newContext, &image, &plan, counts.data()), newContext);
  if (plan.method == HCD_IMAGE_MASKED) {
    extractOpenPart(*data, input.dimension);
    data = openPart;
  }
}

Image::~Image() = default;

void Image::takeLabels(const Input &input) {
  labels = input.request.array.in(input.blocks[0]);
  if (!labels)
    return;
  if (!labels->HasStandardMemoryLayout() || labels->GetDataType() == VTK_BIT) {
    vtkNew<vtkDoubleArray> plain;
    plain->DeepCopy(labels);
    labels = plain;
  }
  const auto &[wall, obstacles, sides] = input.request.roles;
  if (!input.surfaceHasArray)
    ids.assign(wall.ids.begin(), wall.ids.end());
  image.wall_count = static_cast<int>(ids.size());
  image.obstacle_count = static_cast<int>(obstacles.ids.size());
  ids.insert(ids.end(), obstacles.ids.begin(), obstacles.ids.end());
  counts.resize(ids.size());
  image.wall_labels = ids.data();
  image.obstacle_labels = ids.data() + image.wall_count;
  image.labels = {labels->GetVoidPointer(0), typeOf(*labels)};
  image.is_on_cells = !input.request.array.onPoints;
}

void Image::extractOpenPart(vtkDataSet &whole, int dimension) {
  const int size = 1 << dimension;
  vtkNew<vtkDoubleArray> places;
  vtkNew<vtkTypeInt32Array> nodes;
  numbers = {std::vector<Index>(plan.point_count), std::vector<Index>(plan.cell_count)};
  checkStatus(hcd_image_extract(context.get(), &image, allocate(*places, plan.point_count, 3),
                                allocate(*nodes, size * plan.cell_count), numbers[0].data(),
                                numbers[1].data()),
              context.get());
  vtkNew<vtkPoints> points;
  vtkNew<vtkCellArray> cells;
  points->SetData(places);
  cells->SetData(size, nodes);
  openPart = vtkSmartPointer<vtkUnstructuredGrid>::New();
  openPart->SetPoints(points);
  openPart->SetCells(dimension == 3 ? VTK_HEXAHEDRON : VTK_QUAD, cells);
  for (const int kind : {vtkDataObject::POINT, vtkDataObject::CELL}) {
    vtkDataSetAttributes &arrays = *openPart->GetAttributes(kind);
    const auto count = static_cast<vtkIdType>(numbers[kind].size());
    arrays.CopyAllocate(whole.GetAttributes(kind), count);
    for (vtkIdType item = 0; item < count; ++item)
      arrays.CopyData(whole.GetAttributes(kind), numbers[kind][item], item);
  }
}

void Image::addFinds(const Input &input, Choices &choices) const {
  for (int k = 0; k < static_cast<int>(ids.size()); ++k) {
    const bool isWall = k < image.wall_count;
    if (counts[k] > 0)
      choices.idsFound[isWall ? HCD_ROLE_WALL : HCD_ROLE_OBSTACLE].insert(
          {ids[k], image.is_on_cells ? input.dimension : 0});
    if (counts[k] > 0 && isWall && isTransformed())
      choices.wallCounts[{text(input.request.array.name, " ", ids[k]),
                          image.is_on_cells ? "cell" : "point"}] = static_cast<double>(counts[k]);
  }
}

hcd_report Image::report() const {
  hcd_report report = {};
  report.has_straight_distance = true;
  report.wall_face_count = plan.wall_face_count;
  report.rank_count = 1;
  report.exact_count = image.lattice[0] * image.lattice[1] * image.lattice[2];
  return report;
}

const double *Image::addFields(vtkDataSet &data) const {
  const auto add = [&](int kind) {
    vtkFieldData &arrays = *data.GetAttributes(kind);
    const vtkIdType count = data.GetNumberOfElements(kind);
    const unsigned outputs = image.outputs;
    hcd_image_fields fields = {};
    fields.distance = addArray<vtkDoubleArray>(arrays, "Distance", count);
    if (outputs & HCD_OUTPUT_DIRECTION && kind == vtkDataObject::POINT)
      fields.direction = addArray<vtkDoubleArray>(arrays, "Direction", count, 3);
    if (outputs & HCD_OUTPUT_SIGNED_DISTANCE && kind == vtkDataObject::POINT)
      fields.signed_distance = addArray<vtkDoubleArray>(arrays, "SignedDistance", count);
    if (outputs & HCD_OUTPUT_LABELS)
      fields.labels = addArray<vtkIntArray>(arrays, "NearestWallId", count);
    if (outputs & HCD_OUTPUT_NEAREST_POINT)
      fields.nearest_point = addArray<vtkDoubleArray>(arrays, "NearestWallPoint", count, 3);
    return fields;
  };
  const bool hasCells = (image.outputs & HCD_OUTPUT_CELL_DISTANCE) != 0;
  const hcd_image_fields points = add(vtkDataObject::POINT);
  const hcd_image_fields cells = hasCells ? add(vtkDataObject::CELL) : hcd_image_fields{};
  checkStatus(hcd_image_transform(context.get(), &image, &points, hasCells ? &cells : nullptr),
              context.get());
  data.GetPointData()->SetActiveScalars("Distance");
  return points.distance;
}

// Where they are equal the two arrays share their values, which saves a third of the memory.
const double *Image::addExactDistance(vtkDataSet &data) const {
  auto *distance = vtkDoubleArray::SafeDownCast(data.GetPointData()->GetArray("Distance"));
  vtkNew<vtkDoubleArray> exact;
  if (image.max_distance > 0 && image.route == HCD_ROUTE_INSIDE)
    std::replace_copy(distance->Begin(), distance->End(),
                      allocate(*exact, data.GetNumberOfPoints()), image.max_distance, notANumber);
  else
    exact->ShallowCopy(distance);
  exact->SetName("ExactDistance");
  data.GetPointData()->AddArray(exact);
  return exact->GetPointer(0);
}

void Image::fill(vtkDataObject &output, std::vector<std::string> &warnings,
                 const std::function<void(vtkDataObject &)> &write) const {
  if (!openPart)
    return write(output);
  vtkNew<vtkUnstructuredGrid> part;
  part->ShallowCopy(openPart);
  part->SetFieldData(output.GetFieldData());
  write(*part);
  vtkDataSet &whole = *listBlocks(&output, true)[0].data;
  for (const int kind : {vtkDataObject::POINT, vtkDataObject::CELL}) {
    vtkFieldData &before = *openPart->GetAttributes(kind), &after = *part->GetAttributes(kind);
    for (int number = 0; number < before.GetNumberOfArrays(); ++number)
      if (const char *name = before.GetArrayName(number); name && !after.HasArray(name))
        whole.GetAttributes(kind)->RemoveArray(name);
    for (int number = 0; number < after.GetNumberOfArrays(); ++number)
      if (vtkAbstractArray *array = after.GetAbstractArray(number);
          array->GetName() && array != before.GetAbstractArray(array->GetName()))
        whole.GetAttributes(kind)->AddArray(
            spread(*array, numbers[kind], whole.GetNumberOfElements(kind)));
  }
  whole.GetPointData()->SetActiveScalars("Distance");
  if (plan.stranded_count > 0)
    warnings.push_back(
        text("The mask is too thin at ", plan.stranded_count, " of its open points, which get NaN ",
             "and let no path through. With labels on points, a passage must be two points wide. ",
             "Put the labels on the cells to keep them: see the manual's page on images."));
}

} // namespace hopfcole
