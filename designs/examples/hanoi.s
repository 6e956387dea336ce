# Recursion: the towers of Hanoi. Each call keeps what it needs later in a frame on the stack.
# Have the memory view follow $sp to see the frames come and go.

        .eqv    DISCS 3

        .macro  print_character (%which)
        add     $a0, $zero, %which
        li      $v0, 11
        syscall
        .end_macro

        .text
main:   li      $a0, DISCS
        li      $a1, 'A'
        li      $a2, 'C'
        li      $a3, 'B'
        jal     hanoi
        li      $v0, 10                 # exit
        syscall

# Moves $a0 discs from peg $a1 to peg $a2, by way of peg $a3.
hanoi:  beqz    $a0, return             # no discs: nothing to do
        addi    $sp, $sp, -20
        sw      $ra, 16($sp)            # the calls below overwrite $ra and the arguments
        sw      $a0, 12($sp)
        sw      $a1, 8($sp)
        sw      $a2, 4($sp)
        sw      $a3, 0($sp)

        addi    $a0, $a0, -1            # all but the largest go to the spare peg
        lw      $a2, 0($sp)
        lw      $a3, 4($sp)
        jal     hanoi

        lw      $a3, 8($sp)             # the largest goes to its place
        lw      $a2, 4($sp)
        print_character ($a3)
        print_character ('>')
        print_character ($a2)
        print_character ('\n')

        lw      $a0, 12($sp)            # and the others go on top of it
        lw      $a1, 0($sp)
        addi    $a0, $a0, -1
        jal     hanoi

        lw      $ra, 16($sp)
        addi    $sp, $sp, 20
return: jr      $ra
