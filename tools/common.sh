# shellcheck shell=bash
# What the scripts in this folder share: installing what is missing, configuring and building.
# BRZO_BUILD_DIR moves the build folders, and CMAKE_BUILD_PARALLEL_LEVEL sets the number of jobs.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
builds=${BRZO_BUILD_DIR:-$root/build}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# Prints the Debian packages of one group.
packages_for() {
  case $1 in
    command) echo g++ cmake ninja-build libboost-dev libhwy-dev libcli11-dev nlohmann-json3-dev ;;
    tests) echo doctest-dev libpcre2-dev libre2-dev unicode-data python3 git pkg-config \
      dpkg-dev file ripgrep graphviz ;;
    bench) sed 's/#.*//' "$root/bench/packages.txt" ;;
    lint) echo clang-format-16 clang-tidy-16 flake8 mypy shellcheck ;;
    fuzz) echo clang-16 libclang-rt-16-dev llvm-16 ;;
    clang) echo clang-16 ;;
    libc++) echo clang-16 libc++-16-dev libc++abi-16-dev ;;
    aarch64) echo g++-aarch64-linux-gnu qemu-user ;;
    no-avx) echo qemu-user ;;
    mingw) echo g++-mingw-w64-x86-64-posix wine wine64 ;;
  esac
}

# Installs what is missing of the given groups. Where it cannot, it names the packages and goes on.
install_missing() {
  local wanted missing=() package as_root=()
  wanted=$(for group in "$@"; do packages_for "$group"; done | xargs -n 1 | sort -u | xargs)
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This needs your system's counterparts of these Debian packages: $wanted" >&2
    return
  fi
  for package in $wanted; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      return
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || echo "Going on with the old lists." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" </dev/null >&2
}

# conda_python NAME PACKAGE... installs packages from conda-forge in a build folder of their own, and
# prints the path of their Python. It fails without micromamba.
conda_python() {
  local python=$builds/$1/bin/python3
  [[ -x $python ]] || { command -v micromamba >/dev/null &&
    micromamba create --yes --quiet --prefix "$builds/$1" --override-channels \
      --channel conda-forge "${@:2}" </dev/null >&2; } || return
  echo "$python"
}

# Installs the engines that the dialects are tested against, and prints the Python that has them.
install_peers() {
  if ! conda_python peers python=3.13 pcre2=10.47 oniguruma=6.9.10; then
    echo "The tests against PCRE2, Python and Oniguruma need micromamba, to install those." >&2
    echo python3
  fi
}

# Installs what the Python module and its tests need, for the given version of Python. Sets
# `with_python` to the arguments with which CMake builds it, and `python` to the interpreter.
install_python() {
  local version=$1
  with_python=(-DBRZO_BUILD_PYTHON=OFF)
  if python=$(conda_python "python-$version" "python=$version" nanobind scikit-build-core pip \
    python-build ccache mypy pyarrow polars pandas dask-core distributed); then
    # shellcheck disable=SC2034
    with_python=(-DBRZO_BUILD_PYTHON=ON -DPython_EXECUTABLE="$python")
  else
    echo "Skipping the Python module: it needs micromamba, to install nanobind and more." >&2
  fi
}

# configure NAME [CMAKE_ARGUMENT...] sets up the build folder NAME, with only the library and the
# command unless the arguments ask for more.
configure() {
  cmake -S "$root" -B "$builds/$1" -G Ninja --log-level=WARNING \
    -DBRZO_BUILD_TESTS=OFF -DBRZO_BUILD_BENCH=OFF "${@:2}" </dev/null >&2
}

# build NAME [TARGET]
build() {
  cmake --build "$builds/$1" --parallel "$jobs" --target "${2:-all}" </dev/null >&2
}

# run_tests NAME [CTEST_ARGUMENT...]
run_tests() {
  ctest --test-dir "$builds/$1" --parallel "$jobs" --output-on-failure --no-tests=error "${@:2}"
}
