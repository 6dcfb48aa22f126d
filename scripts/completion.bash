# shellcheck shell=bash
# Bash completion for ecosweep. Commands, options and models are read from the program itself.

_ecosweep_commands() {
    "$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p'
}

_ecosweep_models() {
    "$1" models | sed -n 's/^ *\([a-z][a-z0-9-]*\)  .*/\1/p'
}

# A line for each option of a command's help: its forms, and then the name of its value.
_ecosweep_options() {
    sed -nE '/^Options:/,/^$/s/^  (-., |    )(--[a-z-]+)( [^ ]+)?.*/\1\2\3/p' <<<"$1" | sed 's/, / /'
}

_ecosweep_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$current")
}

_ecosweep_offer_files() {
    compopt -o filenames 2>/dev/null
    _ecosweep_offer -d
    local ending
    for ending; do
        _ecosweep_offer -f -X "!*$ending"
    done
}

_ecosweep_offer_value() {
    case $1 in
    FILE) _ecosweep_offer_files "" ;;
    FILE.*) _ecosweep_offer_files "${1#FILE}" ;;
    M) _ecosweep_offer -W "$("$program" trace --help | sed -n '/^Methods:/,/^$/s/^  \([^ ]*\).*/\1/p')" ;;
    *\|*) _ecosweep_offer -W "${1//|/ }" ;;
    esac
}

_ecosweep() {
    local program=${1/#\~/$HOME} current=$2 previous=$3 help options value usage
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then
        _ecosweep_offer -W "$(_ecosweep_commands "$program") --help --version"
        return
    fi
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return
    options=$(_ecosweep_options "$help")
    # Bash splits --option=value into three words.
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    value=$(awk -v word="$previous" '$NF !~ /^-/ && ($1 == word || $(NF - 1) == word) { print $NF }' <<<"$options")
    usage=${help%%$'\n'*}
    if [[ -n $value ]]; then
        _ecosweep_offer_value "$value"
    elif [[ $current == -* ]]; then
        _ecosweep_offer -W "$(grep -o -- '--[a-z-]*' <<<"$options")"
    else
        [[ $usage != *SWEEP* && $usage != *NAME* ]] || _ecosweep_offer -W "$(_ecosweep_models "$program")"
        [[ $usage != *SWEEP* ]] || _ecosweep_offer_files .yaml .yml .json .xml .sbml .ode
        [[ $usage != *.h5* ]] || _ecosweep_offer_files .h5
        [[ $usage != *.ode* ]] || _ecosweep_offer_files .xml .sbml .ode
    fi
}

complete -F _ecosweep ecosweep
