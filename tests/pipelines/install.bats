# bats file_tags=long
load install

@test "an installation runs the main job and completes options, and uninstall leaves no file" {
    make_here install DESTDIR="$PWD/stage area" PREFIX=/opt/expic
    prefix="$PWD/stage area/opt/expic"
    main_job_runs "$prefix"
    [[ -s $prefix/share/man/man1/pic-step.1 && -s $prefix/share/man/man7/expic.7 ]]
    # shellcheck source=tools/setup/completion.bash
    source "$prefix/share/bash-completion/completions/pic-step"
    complete -p pic-step
    _expic pic-step --ever
    [[ ${COMPREPLY[*]} == '--every --every-steps' ]]
    make_here uninstall DESTDIR="$PWD/stage area" PREFIX=/opt/expic
    [[ -z $(find 'stage area' -type f) ]]
}
