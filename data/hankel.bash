# Bash completion for hankel. Tasks and options are read from its help, so they cannot go stale.

_hankel()
{
    local program=$1 current=$2 previous=$3 task='' choices word tasks
    COMPREPLY=()
    # Bash splits --option=value into three words.
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        current=
    elif [[ $previous == --check ]]; then
        previous= # its value can only follow an equals sign
    fi

    tasks=$("$program" --help 2>/dev/null | sed -n '/^Tasks:/,/^$/s/^  \([a-z-]\{1,\}\) .*/\1/p')
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -z $task && $'\n'$tasks$'\n' == *$'\n'"$word"$'\n'* ]]; then
            task=$word
        fi
    done

    case $previous in
    --method) choices='auto multilevel townsend direct' ;;
    --from | --to) choices='text csv npy f64 f32 c128' ;;
    --convention) choices='angular cycles fourier inverse-fourier' ;;
    --rule) choices='auto spline log linear trapezoid' ;;
    --tails)
        choices='zero power origin auto'
        [[ $current == *,* ]] && choices=$(printf '%s\n' "${current%%,*}",{zero,power,auto})
        ;;
    --at-unit) choices='deg arcmin arcsec' ;;
    --kernel) choices='bessel tophat tophat-squared gaussian gaussian-squared one-minus' ;;
    --boundary) choices='dirichlet neumann' ;;
    --subtract) choices=last ;;
    --taper) choices=lorch ;;
    --delimiter) choices='tab space comma semicolon' ;;
    --shard) choices=slurm ;;
    --block) choices=last ;;
    --check) choices=all ;;
    -d | --output-dir)
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -d -- "$current")
        return
        ;;
    *)
        if [[ $current == -* ]]; then
            choices=$("$program" ${task:+"$task"} --help 2>/dev/null |
                sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p')
        elif [[ -z $task ]]; then
            choices=$tasks
        else
            return # Bash completes file names
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _hankel hankel
