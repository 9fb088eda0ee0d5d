# shellcheck shell=bash
# Bash completion for sintegrity. It asks the executable for its flags, passes and codes.

_sintegrity() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local commands="check explain run leaks reveals verify certify fmt fix lsp serve" command=check words=
  [[ " $commands " == *" ${COMP_WORDS[1]} "* ]] && command=${COMP_WORDS[1]}
  # Bash splits --flag=value at the equals sign.
  [[ $word == = ]] && word=
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

  case $previous in
    --stop-after | --dump-ir-after) words=$("$1" --list-passes | cut -d ' ' -f 1) ;;
    --format) [[ $command == check || $command == verify ]] && words="text json sarif" || words="text json" ;;
    --derivation-format) words="text latex" ;;
    --color) words="auto always never" ;;
    explain) words=$("$1" explain) ;;
  esac
  if [[ $word == -* ]]; then
    words=$("$1" "$command" --help | grep -oE -- '--[a-z][a-z-]*')
  elif ((COMP_CWORD == 1)); then
    words="$commands $(compgen -f -- "$word")"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -o filenames -F _sintegrity sintegrity
