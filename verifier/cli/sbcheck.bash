# shellcheck shell=bash
# Bash completion for sbcheck. Options, settings and test cases come from the command itself.

# Adds the words, one a line on standard input, that begin with $1 in either case.
_sbcheck_offer() {
    local word
    while IFS= read -r word; do
        [[ ${word,,} == "${1,,}"* ]] && COMPREPLY+=("$word")
    done
    return 0
}

_sbcheck() {
    local command=$1 current=$2 previous=$3
    COMPREPLY=()
    # Bash makes "--tc=STOP" three words.
    if [[ $previous == = && $COMP_CWORD -ge 2 ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    case $previous in
    --tc | --explain)
        _sbcheck_offer "$current" < <("$command" --list 2>/dev/null | cut -d ' ' -f 1)
        ;;
    -T | --format)
        _sbcheck_offer "$current" < <(printf '%s\n' text json junit html markdown csv)
        ;;
    -o | --set)
        _sbcheck_offer "$current" < <("$command" --help 2>/dev/null |
            sed -n 's/^  \([a-z_]*:\).*/\1/p')
        compopt -o nospace 2>/dev/null
        ;;
    --rules)
        compopt +o default -o dirnames 2>/dev/null
        ;;
    --iteration | --frames | --from | --to | -j | --jobs)
        compopt +o default 2>/dev/null
        ;;
    *)
        if [[ $current == -* ]]; then
            _sbcheck_offer "$current" < <("$command" --help 2>/dev/null |
                sed -n 's/^  ... \(--[a-z-]*\).*/\1/p')
        fi
        ;;
    esac
    return 0
}

complete -o default -F _sbcheck sbcheck
