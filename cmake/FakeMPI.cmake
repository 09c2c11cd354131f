# Sequential MUMPS defines fake MPI functions. Where they meet the real ones, either side may get
# the other's: MUMPS then aborts, or every rank takes itself for the first.

# hcd_check_fake_mpi(USER) stops if they could not be hidden. USER names what has the real MPI; with
# none, that is left to the program that links the library, so it only warns.
function(hcd_check_fake_mpi)
  if(NOT HCD_WITH_MUMPS)
    return()
  endif()
  get_target_property(reason MUMPS::sequential EXPOSES_MPI)
  if(NOT reason)
    return()
  endif()
  string(CONCAT cause "The fake MPI functions of sequential MUMPS cannot be hidden: ${reason}. "
    "Hiding them takes a static MUMPS compiled with -fPIC, named by MUMPS_ROOT, and the linker and "
    "objcopy of GNU or LLVM.")
  if(ARGC GREATER 0)
    message(FATAL_ERROR "${cause} They would clash with the real MPI of ${ARGV0}.")
  endif()
  message(WARNING "${cause} Do not load this build in a program that uses MPI.")
endfunction()
