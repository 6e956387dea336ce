# For qemu: writes what main returns to standard output, and exits.
        .globl  __start
__start: jal    main
        sw      $v0, 0($sp)
        li      $a0, 1
        move    $a1, $sp
        li      $a2, 4
        li      $v0, 4004
        syscall
        li      $a0, 0
        li      $v0, 4001
        syscall
