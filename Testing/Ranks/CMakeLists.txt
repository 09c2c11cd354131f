find_package(MPI REQUIRED COMPONENTS C)
add_library(hcd_test_scenes STATIC piece.c scenes.c whole_mesh.c)
target_link_libraries(hcd_test_scenes PUBLIC hcd_mpi_static MPI::MPI_C m)

# hcd_test_on_ranks(NAME COUNT ...) runs test_NAME.c on each number of ranks.
function(hcd_test_on_ranks name)
  add_executable(ranks_${name} test_${name}.c)
  target_link_libraries(ranks_${name} PRIVATE hcd_test_scenes)
  foreach(count IN LISTS ARGN)
    add_test(NAME ranks.${name}${count} COMMAND
      "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_NUMPROC_FLAG} ${count} $<TARGET_FILE:ranks_${name}>)
    # The timeout ends a run in which a rank hangs. Open MPI leaks, so the tests count the core's
    # memory themselves.
    set_tests_properties(ranks.${name}${count} PROPERTIES TIMEOUT 900 PROCESSORS ${count}
      ENVIRONMENT "OMP_NUM_THREADS=1;ASAN_OPTIONS=detect_leaks=0")
  endforeach()
endfunction()

hcd_test_on_ranks(partitions 1 2 5)

check_linker_flag(C "LINKER:--wrap=calloc" HCD_LINKER_WRAPS)
if(HCD_LINKER_WRAPS)
  hcd_test_on_ranks(faults 2)
  target_include_directories(ranks_faults PRIVATE "${PROJECT_SOURCE_DIR}/Core/src")
  target_link_options(ranks_faults PRIVATE "LINKER:--wrap=calloc")

  hcd_test_on_ranks(host 2)
  target_include_directories(ranks_host PRIVATE "${PROJECT_SOURCE_DIR}/Core/src")
  target_link_libraries(ranks_host PRIVATE HYPRE::HYPRE)
  foreach(call MPI_Comm_dup MPI_Comm_split_type MPI_Allreduce MPI_Alltoall MPI_Waitall
      MPI_Query_thread pthread_create hcd_available_memory HYPRE_IJMatrixAssemble)
    target_link_options(ranks_host PRIVATE "LINKER:--wrap=${call}")
  endforeach()
endif()
