# shellcheck shell=bash
# What the scripts beside this file share. Source it; do not run it.

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() {
    printf '==> %s\n' "$*" >&2
}

# Prints the first Python that has all the modules named. The system's is tried before the one on
# the PATH, since only it sees what apt installs.
python_with() {
    local python probe='import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))'
    for python in ${ECOSWEEP_PYTHON:+"$ECOSWEEP_PYTHON"} /usr/bin/python3 python3; do
        if "$python" -c "$probe" "$@" 2>/dev/null; then
            command -v "$python"
            return
        fi
    done
    return 1
}

# python_environment FOLDER REQUIREMENTS [VENV OPTION...]: makes FOLDER hold those PyPI packages.
python_environment() {
    local folder=$1 requirements=$2
    if ! cmp -s "$requirements" "$folder/requirements.txt"; then
        say "Installing into $folder: $(grep -v '^[#-]' "$requirements" | xargs)"
        "$(python_with venv ensurepip)" -m venv "${@:3}" "$folder"
        "$folder/bin/python" -m pip install --quiet --requirement "$requirements"
        cp "$requirements" "$folder/requirements.txt"
    fi
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

# build PRESET [TARGET...]
build() {
    say "Building in build/$1"
    (cd "$project" && quietly cmake --preset "$1")
    local words=(cmake --build "$project/build/$1" ${2:+--target "${@:2}"})
    words+=(--parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}")
    # A terminal shows progress on one line; a log would get a line for each file.
    if [[ -t 1 ]]; then "${words[@]}"; else quietly "${words[@]}"; fi
}

# Prints a script's opening comment, if its first argument asks for help.
offer_help() {
    if [[ ${1-} == --help || ${1-} == -h ]]; then
        sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
        exit
    fi
}
