load helpers

@test "every tool has --help with an example, --version, and usage errors" {
    for tool in $(tools); do
        contains "$("$tool" --help)" "Usage: $tool"
        contains "$("$tool" -h | grep -A1 '^Example:')" "$tool"
        contains "$("$tool" --version)" "$tool (Quadrel) "
        misused "$tool: unknown option '--bogus'" "$tool" --bogus
    done
}

@test "options may be joined, split, or follow the file" {
    six_points > -points
    pts2dt -- -points > expected
    pts2dt -qj2 ./-points | cmp - expected
    pts2dt ./-points --threads=3 | cmp - expected
    pts2dt --threads 1 - < -points | cmp - expected
    misused 'needs an argument' pts2dt -j
    misused 'whole number' pts2dt -j0
    misused "unexpected argument 'b'" dt2ct a b
}

@test "standard error is silent, unless -v asks for counts and times" {
    six_points > points
    equal "$(pts2dt points 2>&1 > /dev/null)" ''
    equal "$(reported triangles pts2dt points)" 4
    contains "$(pts2dt -v points 2>&1)" 'pts2dt: sorting took'
}

@test "-o replaces a file only on success, keeping its mode and links to it" {
    echo old > out
    chmod 640 out
    ln -s out link
    printf '0 0\n1 x\n' | refuses 'not a number' pts2dt -o link
    equal "$(cat out)" old
    six_points | pts2dt -o link
    qdcheck out
    [ -L link ]
    equal "$(find . -name out -perm 640)$(find . -name '.quadrel*')" ./out
}

@test "a missing input or folder is reported" {
    refuses 'absent: cannot open' pts2dt absent
    refuses 'cannot read' pts2dt .
    refuses 'no/out: cannot write' qdgen grid 4 -o no/out
}

@test "a full disk is reported" {
    [ -w /dev/full ] || skip 'no /dev/full'
    six_points > points
    refuses '/dev/full: cannot write' pts2dt points -o /dev/full
    refuses 'stdout: cannot write' bash -c 'pts2dt points > /dev/full'
}

@test "exhausted memory is reported" {
    [ -z "${QUADREL_SANITIZE:-}" ] || skip 'sanitizers need the address space'
    qdgen uniform 500000 > points
    refuses 'out of memory' bash -c 'ulimit -v 40000 && exec pts2dt points'
}

@test "a closed pipe is silent, even if SIGPIPE is ignored" {
    qdgen uniform 100000 > points
    equal "$(bash -c 'pts2dt points | head -n 1' 2>&1)" 'quadrel dt 1'
    equal "$(bash -c 'trap "" PIPE; pts2dt points | head -n 1' 2>&1)" 'quadrel dt 1'
}

@test "long work shows progress on a terminal, unless -q is given" {
    script -qec true /dev/null > /dev/null 2>&1 || skip "util-linux's script is not installed"
    qdgen uniform 100000 | pts2dt > slow.dt
    for flag in q j1; do
        script -qfec "echo \$\$ > $flag.pid; exec qdstat -$flag --measure dilation slow.dt" "$flag.log" > /dev/null 3>&- &
    done
    for _ in $(seq 600); do
        if grep -qs 'qdstat: measuring, 3 s' j1.log; then break; fi
        sleep 0.1
    done
    kill "$(cat q.pid)" "$(cat j1.pid)"
    wait
    contains "$(cat j1.log)" $'\r\033[Kqdstat: measuring, 3 s\r'
    equal "$(awk '/measuring,/' q.log)" ''
}

@test "-o appends to a descriptor, and a closed standard error spoils no file" {
    echo old > log
    qdgen grid 1 -o /dev/fd/1 >> log
    qdgen grid 1 -o /dev/fd/7 7>> log
    equal "$(cat log)" $'old\n0 0\n0 0'
    printf 'lon,lat\n1,2\n' | pts2dt -o out 2>&-
    qdcheck out
    refuses 'stdout: cannot write' bash -c 'qdgen grid 1 >&-'
}

@test "-o keeps the owner and the group" {
    echo old > out
    chown 12345:23456 out 2> /dev/null || skip 'only root can give files away'
    qdgen grid 1 -o out
    equal "$(find out -user 12345 -group 23456)" out
}

@test "a CPU quota limits the threads, in both versions of control groups" {
    mkdir -p root/a/b root/cpu,cpuacct/job
    echo '0::/a/b' > unified
    echo 'max 100000' > root/a/b/cpu.max
    equal "$("$BUILD/tests/test_cpus" unified root)" 0
    echo '250000 100000' > root/a/cpu.max
    equal "$("$BUILD/tests/test_cpus" unified root)" 3
    echo '150000 100000' > root/a/b/cpu.max
    equal "$("$BUILD/tests/test_cpus" unified root)" 2
    printf '4:memory:/a\n3:cpu,cpuacct:/job\n' > separate
    echo 50000 > root/cpu,cpuacct/job/cpu.cfs_quota_us
    echo 100000 > root/cpu,cpuacct/job/cpu.cfs_period_us
    equal "$("$BUILD/tests/test_cpus" separate root)" 1
    mv root/cpu,cpuacct root/cpuacct,cpu
    echo '3:cpuacct,cpu:/job' > swapped
    equal "$("$BUILD/tests/test_cpus" swapped root)" 1
}

@test "no, one and two points pass through every one of these tools" {
    six_points | pts2dt > six.dt
    for box in 9,9,9,9:0 0,0,0,0:1 0,0,0,4:2; do
        dtsplit -q --box "${box%:*}" six.dt > few.dt
        count=${box#*:}
        equal "$(pts2qt -q few.dt | qt2knn -q | wc -l)" $((count / 2 * 2))
        equal "$(dt2emst few.dt | emst2tour -q | wc -l)" "$count"
        equal "$(dt2emst few.dt | emst2linkage | wc -l)" $((count / 2))
        equal "$(dt2emst few.dt | emst2linkage -q --clusters 1 | wc -l)" "$count"
        contains "$(qdstat --measure dilation few.dt)" 'dilation 1'
        pts2qt -q few.dt | qt2wspd -e 0.25 | wspd2spanner | graph2mst | graph2ct --dilation 3 | qdcheck
        dt2tq --neighbors 1 few.dt | qdcheck --pass | qddraw > picture
    done
}

@test "a message keeps letters, and spells out controls" {
    printf '1 2\n3 4\n5 6\n7 \303\204\302\265\302\233\033\n' | refuses $'\303\204\302\265''\xc2\x9b\x1b' pts2dt
}
