# Has a slip of the keys.
        .include "course.inc"

        .data
array:  .word   42, 7, 19, 3, 88, 0, 23, 5
count:  .word   8

        .text
main:   la      $a0, array
        lw      $a1, count
        jal     sort
        print_words (array, count)
        exit

sort:   addi    $a1, $a1, -1
        blez    $a1, sorted
        move    $t0, $a0
        move    $t1, $a1
pair:   lw      $t2, 0($t0)
        lw      $t3, 4($t0)
        ble     $t2, $t3, next
        sw      $t3, 0($t0)
        sw      $t2, 4($t0)
next:   addi    $t0, $t0, 4
        addi    $t1, $t1, -1
        bgtz    $t1, piar
        j       sort
sorted: jr      $ra
