// An input that is one image on one rank. The core measures it with no mesh where it can, and
// makes a mesh of a mask's open voxels alone.
#pragma once

#include "Solve.h"

#include <vtkSmartPointer.h>

#include <functional>

class vtkUnstructuredGrid;

namespace hopfcole {

class Image {
public:
  // `asked` has the settings, and gets the rest from `input`. Throws if the image is too large. A
  // mask's open part takes the image's place in `input`. With any other input it does nothing.
  Image(Input &input, hcd_image asked, Progress &progress);
  ~Image();

  bool isTransformed() const { return plan.method == HCD_IMAGE_TRANSFORM; }

  // Adds the labels that the core has found.
  void addFinds(const Input &input, Choices &choices) const;

  // These stand for a solver's result, if the image is transformed.
  hcd_report report() const;
  const double *addFields(vtkDataSet &data) const; // gives the distance
  const double *addExactDistance(vtkDataSet &data) const;

  // Lets `write` add the results to `output`, or to a mask's open part and from there to `output`.
  void fill(vtkDataObject &output, std::vector<std::string> &warnings,
            const std::function<void(vtkDataObject &)> &write) const;

private:
  void takeLabels(const Input &input);
  void extractOpenPart(vtkDataSet &whole, int dimension);

  std::unique_ptr<hcd_context, void (*)(hcd_context *)> context{nullptr, hcd_context_destroy};
  hcd_image image;
  hcd_image_plan plan = {HCD_IMAGE_WHOLE, 0, 0, 0, 0};
  vtkSmartPointer<vtkDataArray> labels;
  std::vector<std::int32_t> ids;    // the wall's, and then the obstacles'
  std::vector<std::int64_t> counts; // of each

  vtkSmartPointer<vtkUnstructuredGrid> openPart;
  std::array<std::vector<Index>, 2> numbers; // of its points and its cells, in the image
};

} // namespace hopfcole
