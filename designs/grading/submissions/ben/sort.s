# An insertion sort.
        .text
        .globl  sort
sort:   li      $t0, 1
outer:  bge     $t0, $a1, sorted
        sll     $t1, $t0, 2
        add     $t1, $t1, $a0
        lw      $t2, 0($t1)
inner:  beq     $t1, $a0, place
        lw      $t3, -4($t1)
        ble     $t3, $t2, place
        sw      $t3, 0($t1)
        addi    $t1, $t1, -4
        j       inner
place:  sw      $t2, 0($t1)
        addi    $t0, $t0, 1
        j       outer
sorted: jr      $ra
