# A linked list on the heap. It puts the first five squares in front of one another, and then walks the list.

        .eqv    VALUE 0                 # the offsets of a node's two words
        .eqv    NEXT  4

        .data
arrow:  .asciiz " -> "
end:    .asciiz "nil\n"

        .text
main:   li      $s0, 0                  # the head of the list; 0 is the empty list
        li      $s1, 1
build:  li      $v0, 9                  # sbrk: the address of $a0 fresh bytes comes in $v0
        li      $a0, 8
        syscall
        mul     $t0, $s1, $s1
        sw      $t0, VALUE($v0)
        sw      $s0, NEXT($v0)
        move    $s0, $v0
        addi    $s1, $s1, 1
        ble     $s1, 5, build

walk:   lw      $a0, VALUE($s0)
        li      $v0, 1                  # print a number
        syscall
        la      $a0, arrow
        li      $v0, 4                  # print a string
        syscall
        lw      $s0, NEXT($s0)
        bnez    $s0, walk

        la      $a0, end
        syscall
        li      $v0, 10                 # exit
        syscall
