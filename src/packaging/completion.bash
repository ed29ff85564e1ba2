# shellcheck shell=bash
# Completes tcim's commands, options and choices from its own --help, and file names otherwise.
_tcim() {
  local program=${1/#\~/$HOME} current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
  if ((COMP_CWORD == 1)); then
    words="select evaluate compare learn convert generate info --help --version"
  elif [[ $current == -* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -nE 's/^ {2,10}(-[a-z], *)?(--?[a-z-]+).*/\2/p')
  else
    words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | awk -v option="$previous" '$1 == option && $2 ~ /\|/ {print $2}')
  fi
  mapfile -t COMPREPLY < <(compgen -W "${words//|/ }" -- "$current")
}
complete -o default -F _tcim tcim
