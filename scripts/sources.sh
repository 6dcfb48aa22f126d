# shellcheck shell=bash
# What scripts/lint and scripts/format share: the tools, and the files sorted by language.

source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

c_files=() python_files=() shell_files=()
tools=$project/build/tools

# Sorts the files named, or else all of the project's, and moves to the project's folder.
collect_sources() {
    local file files
    if (($#)); then
        mapfile -t files < <(find "$@" -type f -exec realpath --relative-to="$project" {} +)
        wait $!
    else
        mapfile -t files < <(cd "$project" && find . \( -name build -o -name .git -o -name "*venv" \) -prune -o -type f -printf "%P\n")
    fi
    cd "$project" || return
    for file in "${files[@]}"; do
        case $file in
        */__pycache__/* | *_cache/*) ;;
        *.[ch] | *.cpp) c_files+=("$file") ;;
        *.py) python_files+=("$file") ;;
        *.sh | *.bash | *.sbatch) shell_files+=("$file") ;;
        *) if head -n 1 "$file" | grep -qaE '^#!.*\b(ba)?sh\b'; then shell_files+=("$file"); fi ;;
        esac
    done
}

install_tools() {
    "$project/scripts/packages" lint
    python_environment "$tools" "$project/scripts/lint-requirements.txt" --system-site-packages
}
