# The two hazards that forwarding cannot hide. The pipeline chart shows both.

        .data
a:      .word   30
b:      .word   12
sum:    .word   0
again:  .word   0

        .text
main:   la      $s0, a

# A loaded word arrives a cycle too late for the instruction just behind, which must wait.
        lw      $t0, 0($s0)
        lw      $t1, 4($s0)
        add     $t2, $t0, $t1           # stalls for $t1
        sw      $t2, 8($s0)

# With other work in between, nothing waits.
        lw      $t0, 0($s0)
        lw      $t1, 4($s0)
        li      $t3, 2
        add     $t2, $t0, $t1
        sw      $t2, 12($s0)

# The pipeline fetches on past a branch. If the branch is taken, that work is flushed.
count:  addi    $t3, $t3, -1
        bnez    $t3, count              # taken once, and then not
        li      $v0, 10                 # exit
        syscall
