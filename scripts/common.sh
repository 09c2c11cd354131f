# shellcheck shell=bash disable=SC2034
# What the scripts share. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${HCD_BUILD_DIR:-$root/build}
export PYTHONDONTWRITEBYTECODE=1

CORE_PACKAGES=(build-essential cmake ninja-build libmumps-seq-dev libopenblas-dev libmetis-dev)
BUILD_PACKAGES=("${CORE_PACKAGES[@]}" paraview paraview-dev python3-paraview python3-dev
  python3-numpy libdouble-conversion-dev libhypre-dev libopenmpi-dev)
PICTURE_PACKAGES=(xvfb xauth libgl1-mesa-dri)
CORE_TEST_PACKAGES=("${CORE_PACKAGES[@]}" libcmocka-dev pkgconf)
TEST_PACKAGES=("${PICTURE_PACKAGES[@]}" "${CORE_TEST_PACKAGES[@]}" openmpi-bin gmsh
  locales python3-matplotlib file time
  openfoam libcgns-dev python3-scipy patchelf python3-pip)
# Clang also compiles the core, in a test.
LINT_PACKAGES=(flake8 mypy shellcheck clang libomp-dev)

# Each version of Clang's tools formats and warns in its own way, so the sources follow one.
CLANG_VERSION=14
if grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; then
  LINT_PACKAGES+=("clang-format-$CLANG_VERSION" "clang-tidy-$CLANG_VERSION")
  # Qt 5's tools make the plugin's help page, which it can do without.
  BUILD_PACKAGES+=(qtbase5-dev qttools5-dev qtxmlpatterns5-dev-tools)
  TEST_PACKAGES+=(libqt5svg5)
else
  TEST_PACKAGES+=(qt6-svg-plugins)
fi

# Installs those of the Debian packages that are missing, through sudo unless run as root.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so nothing is installed. Needed are the likes of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing and there is no sudo. As root: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# configure FOLDER [CMAKE_OPTION ...]. A folder that exists keeps its generator.
configure() {
  CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$@" --log-level=WARNING -Wno-dev
}

# compile FOLDER [CMAKE_OPTION ...]
compile() {
  cmake --build "$@" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
}

# Builds the core for Windows, and sets $dll to its file.
build_dll() {
  install_packages cmake ninja-build gcc-mingw-w64-x86-64-posix
  configure "$build/windows/dll" -DHCD_BUILD=Core --toolchain "$root/cmake/MinGW.cmake"
  compile "$build/windows/dll" --target hcd
  dll=$build/windows/dll/Core/hcd.dll
}

# Builds only the plugin, and sets $plugin to its file.
build_plugin() {
  configure "$build" -DHCD_BUILD=Plugin
  compile "$build" --target HopfColeDistance
  plugin=$(<"$build/plugin-path.txt")
}
