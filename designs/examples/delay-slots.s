# Delay slots. This pipeline never stalls or flushes, and leaves two hazards to the programmer:
# the instruction after a branch runs whether or not the branch is taken,
# and the one after a load cannot use the loaded word yet.
# `.set noreorder` stops the assembler from filling those slots with nops.

        .set    noreorder
        .text
        .globl  main
main:   la      $a0, numbers
        jal     total
        addiu   $a1, $a0, 16            # branch slot: runs before `total` does
        sw      $v0, %lo(sum)($zero)    # so the call returns here
done:   b       done
        nop                             # branch slot, with nothing useful to do

# Adds up the words from $a0 to just before $a1.
total:  move    $v0, $zero
loop:   lw      $t0, 0($a0)
        addiu   $a0, $a0, 4             # load slot: must not need $t0
        bne     $a0, $a1, loop
        addu    $v0, $v0, $t0           # branch slot: runs in every round, the last too
        jr      $ra
        nop

        .data
numbers: .word  1, 20, 300, 4000
sum:    .word   0
