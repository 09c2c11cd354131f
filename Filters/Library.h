// A context of the core, whose statuses become exceptions.
#pragma once

#include "Failure.h"
#include "Progress.h"

#include <hcd.h>

#include <memory>
#include <new>

namespace hopfcole {

template <typename T>
using Handle = std::unique_ptr<T, void (*)(T *)>;

// It must outlive what is made in it.
class Library {
public:
  hcd_context *context() {
    hcd_context *made = nullptr;
    if (!handle && hcd_context_create(&made) != HCD_OK)
      throw std::bad_alloc();
    if (made)
      handle.reset(made);
    return handle.get();
  }

  void check(hcd_status status) {
    if (status == HCD_CANCELLED)
      throw Aborted();
    if (status != HCD_OK)
      throw Failure(hcd_context_get_error(context()));
  }

  template <typename T>
  Handle<T> make(hcd_status (*create)(hcd_context *, T **), void (*destroy)(T *)) {
    T *made = nullptr;
    check(create(context(), &made));
    return {made, destroy};
  }

  // Makes a call that moves the filter's progress bar, and that the user can abort.
  template <typename Call>
  void watch(vtkAlgorithm &filter, Call call) {
    Progress progress(filter);
    hcd_context_set_progress(context(), Progress::forward, &progress);
    const hcd_status status = call();
    hcd_context_set_progress(context(), nullptr, nullptr);
    check(status);
  }

private:
  Handle<hcd_context> handle{nullptr, hcd_context_destroy};
};

} // namespace hopfcole
