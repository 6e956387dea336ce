# Bubble sort, as one writes it for MARS. Each pass carries the largest number to the end.
# Watch `array` in the memory view while it runs.

        .data
array:  .word   42, 7, 19, -3, 88, 0, 23, 5
count:  .word   8

        .text
main:   lw      $s0, count              # how many are still unsorted
pass:   addi    $s0, $s0, -1
        blez    $s0, show
        la      $t0, array              # the left one of a pair
        move    $t1, $s0                # the pairs left in this pass
pair:   lw      $t2, 0($t0)
        lw      $t3, 4($t0)
        ble     $t2, $t3, next          # needs $t3 at once, so a pipeline stalls
        sw      $t3, 0($t0)
        sw      $t2, 4($t0)
next:   addi    $t0, $t0, 4
        addi    $t1, $t1, -1
        bgtz    $t1, pair
        j       pass

show:   la      $t0, array
        lw      $t1, count
print:  lw      $a0, 0($t0)
        li      $v0, 1                  # print a number
        syscall
        li      $a0, ' '
        li      $v0, 11                 # print a character
        syscall
        addi    $t0, $t0, 4
        addi    $t1, $t1, -1
        bgtz    $t1, print

        li      $v0, 10                 # exit
        syscall
