# Bash completion for glvet. Commands, options and rules come from glvet itself.
# shellcheck shell=bash

# _glvet_offer WORDS: completes the last item of a list that commas separate.
_glvet_offer() {
    local word=${COMP_WORDS[COMP_CWORD]}
    mapfile -t COMPREPLY < <(compgen -P "${word%"${word##*,}"}" -W "$1" -- "${word##*,}")
}

_glvet() {
    local glvet=${COMP_WORDS[0]} command=${COMP_WORDS[1]} i
    COMPREPLY=()
    if [ "$COMP_CWORD" -eq 1 ]; then
        _glvet_offer "$("$glvet" --help | sed -n 's/^  \([a-z]*\) .*/\1/p') --help --version"
        return
    fi
    for ((i = 2; i < COMP_CWORD; i++)); do
        if [ "${COMP_WORDS[i]}" = -- ]; then
            if [ $((i + 1)) -eq "$COMP_CWORD" ]; then
                mapfile -t COMPREPLY < <(compgen -c -- "${COMP_WORDS[COMP_CWORD]}")
            fi
            return
        fi
    done
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --target) _glvet_offer "$("$glvet" rules --targets) all" ;;
    --driver-errors) _glvet_offer "on off" ;;
    --color) _glvet_offer "auto always never" ;;
    --enable | --disable | explain) _glvet_offer "$("$glvet" rules | cut -d ' ' -f 1)" ;;
    *)
        if [[ ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
            _glvet_offer "$("$glvet" "$command" --help 2>/dev/null | sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p') --help"
        fi
        ;;
    esac
}

complete -o default -F _glvet glvet
