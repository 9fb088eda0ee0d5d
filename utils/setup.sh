# shellcheck shell=bash
# Installing and building, for the scripts beside it, which source it.

# shellcheck disable=SC2034
{
  build_packages=(g++ cmake ninja-build pkg-config antlr4 libantlr4-runtime-dev uuid-dev
    libboost-program-options-dev libfmt-dev libutf8proc-dev nlohmann-json3-dev libevent-dev
    libjs-codemirror libjs-marked libcadical-dev)
  test_packages=(libgtest-dev libgmock-dev llvm-14-tools python3 graphviz texlive-latex-base
    neovim chromium dpkg-dev file time)
  lint_packages=(clang-format-14 clang-tidy-14 shellcheck flake8 mypy)
  clang_packages=(clang-14 lld libclang-rt-14-dev)
}

# Whether a package of the build seems to be there, on a system that is not Debian.
present() {
  local header
  case $1 in
  g++) command -v "${CXX:-c++}" ;;
  cmake | pkg-config) command -v "$1" ;;
  ninja-build) command -v ninja ;;
  antlr4) command -v antlr4 || command -v antlr ;;
  libjs-*) [[ -d /usr/share/javascript/${1#libjs-} ]] ;;
  libantlr4-runtime-dev) header=antlr4-runtime/antlr4-runtime.h ;;
  libboost-program-options-dev) header=boost/program_options.hpp ;;
  libfmt-dev) header=fmt/format.h ;;
  libutf8proc-dev) header=utf8proc.h ;;
  nlohmann-json3-dev) header=nlohmann/json.hpp ;;
  libevent-dev) header=event2/http.h ;;
  libcadical-dev) header=cadical.hpp ;;
  esac || return 1
  [[ -z ${header:-} ]] ||
    "${CXX:-c++}" -E -x c++ - <<<"#if !__has_include(<$header>)"$'\n#error\n#endif'
} &>/dev/null

# CMake may yet find a library in a place of the user's, so only its own absence is the end.
name_missing() {
  local package missing=()
  for package; do present "$package" || missing+=("$package"); done
  ((${#missing[@]})) || return 0
  echo "There is no apt-get here. These seem to be missing, by their Debian names:" >&2
  printf '  %s\n' "${missing[@]}" >&2
  echo "docs/installing.md says how to build here, or to use the static executable." >&2
  present cmake
}

# Installs those of the given packages that are missing, and says so.
need() {
  command -v apt-get >/dev/null || { name_missing "$@"; return; }
  local package missing=() sudo=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing the missing packages: ${missing[*]}" >&2
  ((EUID == 0)) || sudo=(sudo)
  # apt fails if it is already running, so two of these scripts take turns.
  local apt_get=(flock --close /etc/apt "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  "${apt_get[@]}" update >&2 </dev/null
  "${apt_get[@]}" install --no-install-recommends "${missing[@]}" >/dev/null </dev/null
}

# Installs the npm packages of a folder, unless they are as new as its lock file.
need_npm() {
  command -v npm >/dev/null || need nodejs npm
  [[ $1/node_modules/.package-lock.json -nt $1/package-lock.json ]] && return 0
  echo "Installing the npm packages of $1" >&2
  (cd "$1" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2)
}

# Installs a package of conda-forge in a folder of its own, unless it is there.
need_conda() {
  [[ -d $1/bin ]] && return 0
  echo "Installing $2 from conda-forge" >&2
  micromamba create --yes --quiet --prefix "$1" --override-channels --channel conda-forge "$2" >&2
}

# Runs a command, and shows what it printed only if it fails.
quietly() {
  local log
  log=$("$@" 2>&1) || { echo "$log" >&2 && return 1; }
}

# Configures and builds a preset. It shows its progress on a terminal, and else only its errors.
build() {
  quietly cmake --preset "$1" || return
  local command=(cmake --build --preset "$1" --parallel "$(nproc)" "${@:2}")
  if [[ -t 2 ]]; then "${command[@]}" >&2; else quietly "${command[@]}"; fi
}
