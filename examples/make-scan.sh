#!/bin/sh
# make-scan.sh N: prints a made-up LAS file, the Nth strip of a wooded hill in UTM zone 32.
# Class 2 is the ground, and class 5 the trees, 20 m above it.
set -eu

qdgen uniform 3000 --seed "$1" | awk -v strip="$1" '
    function bytes(value, count) {
        for (; count--; value = int(value / 256)) printf "\\0%03o", value % 256
    }
    function real(value,    power) { # a positive double
        for (power = 0; value >= 2; power++) value /= 2
        for (; value < 1; power--) value *= 2
        bytes((value - 1) * 2 ^ 52, 6)
        bytes((1023 + power) * 16 + int((value - 1) * 16), 2)
    }
    BEGIN {
        west = 431000 + 100 * strip
        printf "LASF"; bytes(0, 20); bytes(1, 1); bytes(2, 1); bytes(0, 68)
        bytes(227, 2); bytes(305, 4); bytes(1, 4); bytes(0, 1); bytes(20, 2) # sizes
        bytes(3000, 4); bytes(3000, 4); bytes(0, 16)                         # counts
        real(0.01); real(0.01); real(0.01); bytes(0, 24)                     # scales and offsets
        real(west + 100); real(west); real(5712300); real(5712000); real(180); real(120)
        bytes(0, 2); printf "LASF_Projection"; bytes(0, 1); bytes(34735, 2); bytes(24, 2); bytes(0, 32)
        split("1 1 0 2  1024 0 1 1  3072 0 1 25832", keys)
        for (i = 1; i <= 12; i++) bytes(keys[i], 2)
    } {
        tree = NR % 3 == 0
        z = 120 + 20 * tree + 40 * exp(-12 * (((strip + $1) / 3 - 0.5) ^ 2 + ($2 - 0.6) ^ 2))
        bytes(int(100 * (west + 100 * $1)), 4); bytes(int(100 * (5712000 + 300 * $2)), 4); bytes(int(100 * z), 4)
        bytes(0, 2); bytes(9, 1); bytes(tree ? 5 : 2, 1); bytes(0, 4)
        print ""
    }' | while read -r escapes; do printf %b "$escapes"; done
