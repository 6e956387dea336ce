# Prints a greeting and a sum, für the manual.
        .macro  print code
        li      $v0, \code
        syscall
        .endm
        .data
text:   .asciiz "sum: "
        .align  2
numbers: .word  3, 0x10, -1, 'a'
        .text
        .globl  main
main:   la      $a0, text
        print   4
        la      $t0, numbers
        li      $a0, 0
        .rept   2
        lw      $t1, 0($t0)
        addu    $a0, $a0, $t1
        addiu   $t0, $t0, (1 << 3) / 2
        .endr
        blt     $a0, 100, 1f
        li      $a0, 100
1:      print   1
        print   10
