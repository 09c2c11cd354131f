#!/bin/bash
# The core builds with Clang, without a warning, and solves.
source "$(dirname "$0")/common.sh"

CC=clang install_copy -DHCD_BUILD=Core -DHCD_WERROR=ON
delete_trees
run_released_program prefix/lib
