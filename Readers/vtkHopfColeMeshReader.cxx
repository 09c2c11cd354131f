#include "vtkHopfColeMeshReader.h"

#include "FileBlocks.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkMultiProcessController.h>
#include <vtkMultiProcessStream.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <memory>
#include <new>
#include <stdexcept>

namespace {

// Fills `output` if there is one, and gives the blocks' names. A failure throws its cause.
hopfcole::Outline read(hcd_file_format format, const std::string &path,
                       vtkMultiBlockDataSet *output, std::string &warning) {
  hcd_context *newContext = nullptr;
  if (hcd_context_create(&newContext) != HCD_OK)
    throw std::bad_alloc();
  const std::unique_ptr<hcd_context, decltype(&hcd_context_destroy)> context(newContext,
                                                                             hcd_context_destroy);
  hcd_mesh_file *newFile = nullptr;
  if (hcd_mesh_file_read(context.get(), format, path.c_str(), &newFile) != HCD_OK)
    throw std::runtime_error(hcd_context_get_error(context.get()));
  const std::unique_ptr<hcd_mesh_file, decltype(&hcd_mesh_file_destroy)> file(
      newFile, hcd_mesh_file_destroy);

  hopfcole::Outline outline = hopfcole::outlineOf(*file);
  if (output) {
    hopfcole::makeBlocks(format, outline, file.get(), *output);
    warning = file->warning ? file->warning : "";
  }
  return outline;
}

void broadcast(vtkMultiProcessController &ranks, hopfcole::Outline &outline) {
  vtkMultiProcessStream stream;
  stream << static_cast<int>(outline.size());
  for (const hopfcole::BlockName &block : outline)
    stream << block.zone << block.name;
  ranks.Broadcast(stream, 0);
  int count = 0;
  stream >> count;
  outline.resize(count);
  for (hopfcole::BlockName &block : outline)
    stream >> block.zone >> block.name;
}

} // namespace

vtkHopfColeMeshReader::vtkHopfColeMeshReader(int format) : Format(format) {
  this->SetNumberOfInputPorts(0);
}

void vtkHopfColeMeshReader::PrintSelf(ostream &os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

void vtkHopfColeMeshReader::SetFileName(const char *path) {
  const std::string name = path ? path : "";
  if (name != this->FileName) {
    this->FileName = name;
    this->Modified();
  }
}

int vtkHopfColeMeshReader::RequestInformation(vtkInformation *, vtkInformationVector **,
                                              vtkInformationVector *outputs) {
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkHopfColeMeshReader::RequestData(vtkInformation *, vtkInformationVector **,
                                       vtkInformationVector *outputs) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  vtkInformation *request = outputs->GetInformationObject(0);
  vtkMultiBlockDataSet *output = vtkMultiBlockDataSet::GetData(request);
  const auto format = static_cast<hcd_file_format>(this->Format);
  const int piece = Pipeline::GetUpdatePiece(request);
  const int pieceCount = Pipeline::GetUpdateNumberOfPieces(request);
  // Only when each rank asks for its own piece are all of them here to be told the names.
  vtkMultiProcessController *ranks = vtkMultiProcessController::GetGlobalController();
  const bool isShared = ranks && pieceCount > 1 && pieceCount == ranks->GetNumberOfProcesses() &&
                        piece == ranks->GetLocalProcessId();

  hopfcole::Outline outline;
  std::string warning, error;
  try {
    if (piece == 0 || !isShared)
      outline = read(format, this->FileName, piece == 0 ? output : nullptr, warning);
  } catch (const std::bad_alloc &) {
    error = "Out of memory. Free some, or use a coarser mesh.";
  } catch (const std::runtime_error &failure) {
    error = failure.what();
  }
  if (isShared)
    broadcast(*ranks, outline);
  if (piece != 0)
    hopfcole::makeBlocks(format, outline, nullptr, *output);

  this->SetErrorCode(error.empty() ? vtkErrorCode::NoError : vtkErrorCode::FileFormatError);
  if (!error.empty()) {
    output->Initialize();
    vtkErrorMacro(<< "Cannot read '" << this->FileName << "'. " << error);
  } else if (!warning.empty()) {
    vtkWarningMacro(<< "'" << this->FileName << "': " << warning);
  }
  return 1; // with 0, the pipeline would add an error of its own
}
