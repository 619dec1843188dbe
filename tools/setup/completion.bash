# Bash completion for every tool of expic. The options come from the tool's --help; other words are files.
_expic() {
    [[ $2 == -* ]] || return 0
    mapfile -t COMPREPLY < <(compgen -W "$("$1" --help | sed -nE 's/^  (-o, )?(--[-A-Za-z0-9]+).*/\2/p')" -- "$2")
}

# This file is installed under the name of each tool.
complete -o default -F _expic "${BASH_SOURCE[0]##*/}"
