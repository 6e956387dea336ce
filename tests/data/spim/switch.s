# A jump table, a call through a register, and a sieve in bytes.
        .data
cases:  .word zero, one, two
names:  .asciiz "zero "
        .asciiz "one  "
        .asciiz "two  "
        .extern found 4
sieve:  .space 60

        .text
        .globl main
main:   move    $s7, $ra
        li      $s0, 2
outer:  lb      $t0, sieve($s0)
        bnez    $t0, skip
        lw      $t0, found
        addiu   $t0, $t0, 1
        sw      $t0, found
        li      $t1, 3
        div     $s0, $t1
        mfhi    $t1
        sll     $t1, $t1, 2
        lw      $t1, cases($t1)
        jalr    $t1
        move    $t2, $s0
inner:  sb      $s0, sieve($t2)
        addu    $t2, $t2, $s0
        bltu    $t2, 60, inner
skip:   addi    $s0, $s0, 1
        blt     $s0, 60, outer
        lw      $a0, found
        li      $v0, 1
        syscall
        jr      $s7

zero:   la      $a0, names
        b       say
one:    la      $a0, names+6
        b       say
two:    la      $a0, names + 12
say:    ori     $v0, $0, 4
        syscall
        jr      $ra
