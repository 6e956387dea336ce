# Forwarding. A result reaches the register file three cycles after it is computed,
# so the instructions just behind it take it from the pipeline registers instead.

        .set    noreorder
        .text
        .globl  main
main:   addiu   $t0, $zero, 5
        addiu   $t1, $t0, 1             # $t0 comes from the memory stage
        addiu   $t2, $t0, 2             # $t0 comes from the write-back stage
        addiu   $t3, $t0, 3             # $t0 is in the register file by now

        addu    $t4, $t3, $t2           # each operand comes from a stage of its own

        addiu   $s0, $zero, 1
        addiu   $s0, $s0, 10
        addiu   $s0, $s0, 100           # two stages hold a $s0, and the younger one wins

        sw      $s0, %lo(result)($zero) # the data of a store is forwarded too
done:   b       done
        nop

        .data
result: .word   0
