# The program that `latchwork` opens with: the sum and the largest of six numbers.
# It has a nop after each jump and branch, so it also runs on processors with delay slots.
        .set    noreorder
        .text
        .globl  main
main:   addiu   $a0, $zero, %lo(numbers)
        addiu   $a1, $a0, 24            # one past the last number
        jal     scan
        nop
        sw      $v0, %lo(sum)($zero)
        sw      $v1, %lo(largest)($zero)
done:   j       done
        nop

# Leaves the sum in $v0 and the largest in $v1.
scan:   lw      $t0, 0($a0)
        addiu   $a0, $a0, 4
        add     $v0, $v0, $t0
        slt     $t1, $v1, $t0
        beq     $t1, $zero, next
        nop
        add     $v1, $t0, $zero
next:   bne     $a0, $a1, scan
        nop
        jr      $ra
        nop

        .data
numbers: .word  4, 15, 8, 42, 16, 23
sum:    .word   0
largest: .word  0
