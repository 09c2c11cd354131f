#!/bin/bash
# ParaView finds the plugin that cmake --install or the .deb gives, with no LoadPlugin.
source "$(dirname "$0")/common.sh"

install_copy -DHCD_BUILD=Plugin
(cd build && cpack)
mv build/*.deb plugin.deb
delete_trees

use_plugin() {
  "$1" --no-mpi --disable-registry "$root/Testing/Install/use_plugin.py" "$root/data/annulus.vtk"
}

if find prefix -name 'libvtk*' | grep .; then
  fail "the plugin should be one file"
fi
PV_PLUGIN_PATH=$work/prefix/bin/plugins use_plugin "$HCD_PVPYTHON"

dpkg-deb --field plugin.deb Depends | grep 'paraview (<<' || fail "ParaView's version is not pinned"
dpkg-deb --extract plugin.deb system
test -f system/usr/bin/Macros/HopfColeView.py || fail "the macro's link is broken"
# ParaView searches beside its own program, so a copy of that stands for the installed system.
cp "$HCD_PVPYTHON" system/usr/bin/pvpython
use_plugin system/usr/bin/pvpython
