#!/bin/bash
# The VTK module builds without ParaView, and its class works in plain Python.
source "$(dirname "$0")/common.sh"

install_copy -DHCD_BUILD=VTK -DVTK_DIR="$HCD_VTK_DIR" -DCMAKE_DISABLE_FIND_PACKAGE_ParaView=ON
delete_trees

PYTHONPATH=$(dirname "$(find prefix -type d -name hopfcoledistance)") \
  "$HCD_PYTHON" "$root/Testing/Install/use_vtk_module.py" "$root/data/annulus.vtk"
