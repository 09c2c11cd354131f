#!/bin/bash
# The core builds with Clang, and solves.
source "$(dirname "$0")/common.sh"

CC=clang install_copy -DHCD_BUILD=Core
delete_trees
run_released_program prefix/lib
